//! Pictures of the vorticity: both models side by side, still and moving.

mod blobs;
mod field;
mod lattice;
mod scale;
mod view;

use std::path::PathBuf;

use super::draw::colour::{GREY, INK, diverging};
use super::draw::{Animation, Area, Axes, Canvas, Font, Labels, Pen, Point, rounded};
use super::results::{Moment, Results};
use super::style::{ABOVE, BAR, BELOW, Panels, WIDTH, spread};
use crate::case::ModelKind;
use crate::error::Result;
use crate::storage::snapshot::Snapshot;
use field::{Field, Vorticity};
use view::Camera;

const STILL_TIMES: usize = 4;
const MOST_FRAMES: usize = 100;
/// How long the animation plays, and then rests on its last frame, in seconds.
const PLAY: f64 = 4.0;
const REST: f64 = 1.5;
const LEFT: f64 = 64.0;
/// Between panels: room for the numbers at their corners, and for a title.
const GAP: Point = [28.0, 30.0];

pub struct Pictures {
    pub still: Canvas,
    /// A GIF, where there is more than one time to show.
    pub animation: Option<Vec<u8>>,
}

/// None until there is a snapshot.
pub fn pictures(results: &Results) -> Result<Option<Pictures>> {
    let (models, snapshots): (Vec<_>, Vec<_>) = (results.case.models.iter())
        .map(|&model| (model, snapshots(results, model)))
        .filter(|(_, snapshots)| !snapshots.is_empty())
        .unzip();
    let moments = results.line_up(&snapshots);
    if moments.is_empty() {
        return Ok(None);
    }
    let scene = Scene { results, models };
    Ok(Some(Pictures {
        still: scene.still(&spread(&moments, STILL_TIMES))?,
        animation: (moments.len() > 1)
            .then(|| scene.animation(&spread(&moments, MOST_FRAMES)))
            .transpose()?,
    }))
}

/// The time and path of each snapshot that can be read.
fn snapshots(results: &Results, model: ModelKind) -> Vec<(f64, PathBuf)> {
    let timed = |(_, path): (u64, PathBuf)| {
        let opened =
            Snapshot::open(&path).inspect_err(|error| log::warn!("{error}; it is left out"));
        Some((opened.ok()?.time, path))
    };
    results
        .directory
        .model(model)
        .snapshots()
        .inspect_err(|error| log::warn!("{error}; its snapshots are left out"))
        .unwrap_or_default()
        .into_iter()
        .filter_map(timed)
        .collect()
}

struct Scene<'a> {
    results: &'a Results,
    /// Those that have snapshots, in the order of a moment's outputs.
    models: Vec<ModelKind>,
}

impl Scene<'_> {
    /// The models side by side and time running down; the other way round if the view is tall.
    fn still(&self, moments: &[&Moment<PathBuf>]) -> Result<Canvas> {
        let camera = self.camera(moments)?;
        let models = self.models.len();
        // A model on its own has two times to the row.
        let times_across = if models == 1 && moments.len() == STILL_TIMES {
            2
        } else {
            1
        };
        let place = |time: usize, model: usize| match camera.is_tall() {
            true => [model, time],
            false => [time / times_across, time % times_across + model],
        };
        let [rows, columns] = place(moments.len() - 1, models - 1).map(|last| last + 1);
        let panels = layout(&camera, rows, columns, 1180.0);
        let mut page = Canvas::for_print(panels.page_size(BAR));
        for (index, moment) in moments.iter().enumerate() {
            self.draw(&mut page, &panels, &camera, moment, |model| {
                place(index, model)
            })?;
        }
        scale::bar(&mut page, panels.bar());
        Ok(page)
    }

    fn animation(&self, moments: &[&Moment<PathBuf>]) -> Result<Vec<u8>> {
        let camera = self.camera(moments)?;
        let stacked = camera.is_wide();
        let [rows, columns] = if stacked {
            [self.models.len(), 1]
        } else {
            [1, self.models.len()]
        };
        let panels = layout(&camera, rows, columns, 600.0);
        let mut animation = Animation::new(diverging);
        for (index, moment) in moments.iter().enumerate() {
            let mut page = Canvas::for_screen(panels.page_size(BAR));
            self.draw(&mut page, &panels, &camera, moment, |model| {
                if stacked { [model, 0] } else { [0, model] }
            })?;
            scale::bar(&mut page, panels.bar());
            let last = index + 1 == moments.len();
            animation.push(
                &page,
                if last {
                    REST
                } else {
                    (PLAY / moments.len() as f64).min(0.5)
                },
            );
        }
        animation.gif()
    }

    /// Draws each model at one moment, in the row and column that `place` gives it.
    fn draw(
        &self,
        page: &mut Canvas,
        panels: &Panels,
        camera: &Camera,
        moment: &Moment<PathBuf>,
        place: impl Fn(usize) -> [usize; 2],
    ) -> Result<()> {
        for (index, (&model, path)) in self.models.iter().zip(&moment.outputs).enumerate() {
            let [row, column] = place(index);
            let frame = panels.frame(row, column);
            let field = path.map(|path| Field::read(path, model)).transpose()?;
            let prescribed = || self.results.case.motion.at(moment.time);
            let view = camera.view(
                field
                    .as_ref()
                    .map_or_else(prescribed, |field| field.plate)
                    .position,
            );
            let mut axes = Axes::new(page, frame, view).with_even_ticks();
            if let Some(field) = &field {
                self.paint(&mut axes, field, view, view.x.length() / frame.x.length());
            }
            // A view that follows the plate needs its own numbers in each panel.
            let labels = Labels {
                x: (row + 1 == panels.rows)
                    .then_some("x / L")
                    .or(camera.moves().then_some("")),
                y: (column == 0)
                    .then_some("y / L")
                    .or(camera.moves().then_some("")),
            };
            axes.finish(page, labels);
            let title = format!("{}, t = {}", model.name(), rounded(moment.time, 3));
            let font = Font::NORMAL.left().fitting(&title, frame.x.length());
            page.text(&title, [frame.x.low, frame.y.low - 11.0], font);
            if field.is_none() {
                page.text("no snapshot", frame.centre(), Font::NORMAL.coloured(GREY));
            }
        }
        Ok(())
    }

    /// `point` is the length in the flow that one point of the page spans.
    fn paint(&self, axes: &mut Axes, field: &Field, view: Area, point: f64) {
        match &field.vorticity {
            Vorticity::Cells(cells) => {
                let to_body = field.lab_to_body();
                axes.shade(|at| scale::colour(cells.at(to_body(at))));
            }
            Vorticity::Sheets(sheets) => {
                let smoothed =
                    blobs::vorticity(sheets, self.results.case.inviscid.delta, view, point);
                axes.shade(|at| scale::colour(smoothed.at(at)));
                sheets.iter().for_each(|sheet| blobs::trace(axes, sheet));
            }
        }
        axes.line(field.edges(), Pen::new(INK, 2.2));
    }

    /// Fields are read again to be drawn, so that a long run's need not all be in memory at once.
    fn camera(&self, moments: &[&Moment<PathBuf>]) -> Result<Camera> {
        let outputs = moments
            .iter()
            .flat_map(|moment| self.models.iter().zip(&moment.outputs));
        let extents = outputs.filter_map(|(&model, path)| {
            Some(Field::read((*path)?, model).map(|field| view::extent(&field)))
        });
        Ok(Camera::covering(&extents.collect::<Result<Vec<Area>>>()?))
    }
}

/// The largest panels that fit a figure's width and `height`.
fn layout(camera: &Camera, rows: usize, columns: usize, height: f64) -> Panels {
    let numbers = if camera.moves() { [20.0; 2] } else { [0.0; 2] };
    let gap = [0, 1].map(|axis| GAP[axis] + numbers[axis]);
    let each = |room: f64, count: usize, gap: f64| (room + gap) / count as f64 - gap;
    let room = [
        each(WIDTH - LEFT - BAR, columns, gap[0]),
        each(height - ABOVE - BELOW, rows, gap[1]),
    ];
    Panels {
        origin: [LEFT, ABOVE - 6.0],
        size: camera.view([0.0; 2]).fitted(room),
        gap,
        rows,
        columns,
    }
}
