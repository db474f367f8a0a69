//! Pictures of the vorticity: both models side by side, still and moving.

mod blobs;
mod field;
mod lattice;
mod scale;
#[cfg(test)]
mod tests;
mod view;

use std::path::PathBuf;

use super::draw::colour::{GREY, INK, diverging};
use super::draw::{Animation, Area, Axes, Canvas, Font, Pen, Point, rounded};
use super::results::{OutputsAt, RunResults};
use super::style::{ABOVE, BAR, BELOW, PanelGrid, WIDTH, spread};
use crate::case::ModelKind;
use crate::error::Result;
use crate::storage::snapshot::Snapshot;
use field::{FlowField, Vorticity};
use view::Camera;

const STILL_TIMES: usize = 4;
const MOST_FRAMES: usize = 100;
/// How long the animation plays, and then rests on its last frame, in seconds.
const PLAY: f64 = 4.0;
const REST: f64 = 1.5;
const LEFT: f64 = 64.0;
/// Between panels: room for the numbers at their corners, and for a title.
const GAP: Point = [28.0, 30.0];

/// The still picture, once there is a snapshot, and a GIF once there are several.
pub fn pictures(results: &RunResults) -> Result<(Option<Canvas>, Option<Vec<u8>>)> {
    let (models, snapshots): (Vec<_>, Vec<_>) = (results.case.models.iter())
        .map(|&model| (model, snapshots(results, model)))
        .filter(|(_, snapshots)| !snapshots.is_empty())
        .unzip();
    let instants = results.by_time(&snapshots);
    let scene = |count| Scene::new(results, &models, spread(&instants, count));
    let still = (!instants.is_empty()).then(|| scene(STILL_TIMES)?.still());
    let animation = (instants.len() > 1).then(|| scene(MOST_FRAMES)?.animation());
    Ok((still.transpose()?, animation.transpose()?))
}

/// The time and path of each snapshot that can be read.
fn snapshots(results: &RunResults, model: ModelKind) -> Vec<(f64, PathBuf)> {
    let timed = |(_, path): (u64, PathBuf)| {
        let opened =
            Snapshot::open(&path).inspect_err(|error| log::warn!("{error}; it is left out"));
        Some((opened.ok()?.time, path))
    };
    (results.directory.model(model).snapshots())
        .inspect_err(|error| log::warn!("{error}; its snapshots are left out"))
        .map_or(Vec::new(), |all| {
            all.into_iter().filter_map(timed).collect()
        })
}

struct Scene<'a> {
    /// Those that have snapshots, in the order of an instant's outputs.
    models: &'a [ModelKind],
    instants: Vec<&'a OutputsAt<'a, PathBuf>>,
    camera: Camera,
    /// The radius of the sheets' blobs.
    delta: f64,
}

impl<'a> Scene<'a> {
    /// Fields are read again to be drawn, so that a long run's need not all be in memory at once.
    fn new(
        results: &RunResults,
        models: &'a [ModelKind],
        instants: Vec<&'a OutputsAt<'a, PathBuf>>,
    ) -> Result<Self> {
        let mut extents = Vec::new();
        for instant in &instants {
            extents.extend(fields(models, instant)?.iter().flatten().map(view::extents));
        }
        Ok(Self {
            models,
            instants,
            camera: Camera::covering(&extents),
            delta: results.case.inviscid.delta,
        })
    }

    /// The models side by side and time running down; the other way round if the view is tall.
    fn still(&self) -> Result<Canvas> {
        let (models, times) = (self.models.len(), self.instants.len());
        // A model on its own has two times to the row.
        let across = 1 + usize::from(models == 1 && times == STILL_TIMES);
        let place = |time: usize, model: usize| match self.camera.is_tall() {
            true => [model, time],
            false => [time / across, time % across + model],
        };
        let grid = self.layout(place(times - 1, models - 1), 1180.0);
        let mut page = Canvas::for_print(grid.page_size(BAR));
        for (time, instant) in self.instants.iter().enumerate() {
            self.draw(&mut page, &grid, instant, |model| place(time, model))?;
        }
        scale::bar(&mut page, grid.bar());
        Ok(page)
    }

    fn animation(&self) -> Result<Vec<u8>> {
        let stacked = self.camera.is_wide();
        let place = |model| if stacked { [model, 0] } else { [0, model] };
        let grid = self.layout(place(self.models.len() - 1), 600.0);
        let (mut animation, count) = (Animation::new(diverging), self.instants.len());
        let pause = (PLAY / count as f64).min(0.5);
        for (frame, instant) in (1..).zip(&self.instants) {
            let mut page = Canvas::for_screen(grid.page_size(BAR));
            self.draw(&mut page, &grid, instant, place)?;
            scale::bar(&mut page, grid.bar());
            animation.push(&page, if frame == count { REST } else { pause });
        }
        animation.gif()
    }

    /// The largest panels that fit a figure's width and `height`, given the last one's row and column.
    fn layout(&self, last: [usize; 2], height: f64) -> PanelGrid {
        let [rows, columns] = last.map(|index| index + 1);
        let gap = GAP.map(|gap| gap + if self.camera.moves() { 20.0 } else { 0.0 });
        let each = |room: f64, count: usize, gap: f64| (room + gap) / count as f64 - gap;
        let room = [
            each(WIDTH - LEFT - BAR, columns, gap[0]),
            each(height - ABOVE - BELOW, rows, gap[1]),
        ];
        PanelGrid {
            origin: [LEFT, ABOVE - 6.0],
            size: Area::new([0.0; 2], self.camera.size).fitted(room),
            gap,
            rows,
            columns,
        }
    }

    /// Draws each model at one instant, in the row and column that `place` gives it.
    fn draw(
        &self,
        page: &mut Canvas,
        grid: &PanelGrid,
        instant: &OutputsAt<PathBuf>,
        place: impl Fn(usize) -> [usize; 2],
    ) -> Result<()> {
        for (index, field) in fields(self.models, instant)?.iter().enumerate() {
            let [row, column] = place(index);
            let frame = grid.frame(row, column);
            let title = format!(
                "{}, t = {}",
                self.models[index].name(),
                rounded(instant.time, 3)
            );
            let font = Font::NORMAL.left().fitting(&title, frame.x.length());
            page.text(&title, [frame.x.low, frame.y.low - 11.0], font);
            let Some(field) = field else {
                page.text("no snapshot", frame.centre(), Font::NORMAL.coloured(GREY));
                continue;
            };
            let view = self.camera.view(field.around_plates());
            let mut axes = Axes::new(page, frame, view).with_even_ticks();
            self.paint(&mut axes, field, view, view.x.length() / frame.x.length());
            // A view that follows the plates needs its own numbers in each panel.
            let numbers = self.camera.moves().then_some("");
            let x = (row + 1 == grid.rows).then_some("x / L").or(numbers);
            let y = (column == 0).then_some("y / L").or(numbers);
            axes.finish(page, [x, y]);
        }
        Ok(())
    }

    /// `point` is the length in the flow that one point of the page spans.
    fn paint(&self, axes: &mut Axes, field: &FlowField, view: Area, point: f64) {
        match &field.vorticity {
            Vorticity::Cells(cells, frame) => {
                let ([x0, y0], (sin, cos)) = (frame.position, frame.angle.sin_cos());
                let in_grid = |x, y| [cos * x + sin * y, cos * y - sin * x];
                axes.shade(|[x, y]| scale::colour(cells.at(in_grid(x - x0, y - y0))));
            }
            Vorticity::Sheets(sheets) => {
                let smoothed = blobs::vorticity(sheets, self.delta, view, point);
                axes.shade(|at| scale::colour(smoothed.at(at)));
                sheets.iter().for_each(|sheet| blobs::trace(axes, sheet));
            }
        }
        for plate in &field.plates {
            axes.line(plate.iter().copied(), Pen::new(INK, 2.2));
        }
    }
}

/// Each model's field, if it has a snapshot at this instant.
fn fields(models: &[ModelKind], instant: &OutputsAt<PathBuf>) -> Result<Vec<Option<FlowField>>> {
    (models.iter().zip(&instant.outputs))
        .map(|(&model, path)| path.map(|path| FlowField::read(path, model)).transpose())
        .collect()
}
