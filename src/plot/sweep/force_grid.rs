//! The study's grid of panels, one for each run's normal force.

use std::collections::BTreeSet;
use std::path::Path;

use super::table::{Family, Run};

use crate::plot::draw::colour::{FAINT, GREY};
use crate::plot::draw::{Area, Canvas, Font, Interval, Labels, Pen, legend};
use crate::plot::forces;
use crate::plot::results::Forces;
use crate::plot::style::{self, ABOVE, LEFT, NORMAL_FORCE, Panels, TIME};
use crate::storage::layout::RunDirectory;

const MOST_COLUMNS: usize = 5;
/// A longer grid goes on to another figure.
const MOST_ROWS: usize = 8;
const GAP: f64 = 52.0;

pub fn figures<'a>(family: &'a Family, sweep: &'a Path) -> impl Iterator<Item = Canvas> + 'a {
    let grid = family.grid();
    let runs: Vec<&Run> = grid.iter().flatten().flatten().copied().collect();
    // A single row, or a grid with gaps, is folded into a block; a long row into even parts.
    let (length, most) = match grid.len() > 1 && runs.len() == grid.len() * grid[0].len() {
        true => (grid[0].len(), MOST_COLUMNS),
        false => (runs.len(), 3),
    };
    let columns = length.div_ceil(length.div_ceil(most));
    let rows: Vec<Vec<&Run>> = runs
        .chunks(length)
        .flat_map(|row| row.chunks(columns))
        .map(<[_]>::to_vec)
        .collect();
    (0..rows.len()).step_by(MOST_ROWS).map(move |first| {
        figure(
            family,
            &rows[first..rows.len().min(first + MOST_ROWS)],
            columns,
            sweep,
        )
    })
}

fn figure(family: &Family, rows: &[Vec<&Run>], columns: usize, sweep: &Path) -> Canvas {
    let width = (style::WIDTH - LEFT + GAP - 20.0) / columns.min(4) as f64 - GAP;
    let panels = Panels {
        origin: [LEFT, ABOVE + 40.0],
        size: [width.round(), (0.65 * width).clamp(130.0, 240.0).round()],
        gap: [GAP, 70.0],
        rows: rows.len(),
        columns,
    };
    let mut page = Canvas::for_print(panels.page_size(20.0));
    let mut models = BTreeSet::new();
    for (row, runs) in rows.iter().enumerate() {
        for (column, run) in runs.iter().enumerate() {
            let read = Forces::read(&RunDirectory::new(sweep.join(&run.folder)));
            let loads = read
                .inspect_err(|error| log::warn!("{error}"))
                .unwrap_or_default();
            panel(&mut page, panels.frame(row, column), family, run, &loads);
            models.extend(loads.0.iter().map(|(model, _)| *model));
        }
    }
    let keys: Vec<_> = models.into_iter().map(style::key).collect();
    legend(&mut page, [LEFT, ABOVE / 2.0], style::WIDTH, &keys);
    let Area { x, y } = panels.extent();
    page.text(TIME, [x.at(0.5), y.high + 35.0], Font::NORMAL);
    page.text(NORMAL_FORCE, [13.0, y.at(0.5)], Font::NORMAL.upwards());
    page
}

fn panel(page: &mut Canvas, frame: Area, family: &Family, run: &Run, loads: &Forces) {
    if loads.0.is_empty() {
        page.outline(frame, Pen::new(FAINT, 1.0));
    } else {
        let curves = forces::curves(loads, "normal_force");
        let time = Interval::new(0.0, loads.end());
        forces::panel(
            page,
            frame,
            time,
            &curves,
            Labels {
                x: Some(""),
                y: Some(""),
            },
        );
    }
    let settings: Vec<String> = family
        .parameters
        .iter()
        .rev()
        .map(|parameter| parameter.setting(run))
        .collect();
    let outcome = match run.error {
        Some(error) => format!("L1 error {error:.3}"),
        None if run.status == "done" && loads.0.len() == 2 => "L1 error undefined".into(),
        None => run.status.clone(),
    };
    let room = frame.x.length() + GAP - 12.0;
    for (text, rise, font) in [
        (settings.join(", "), 27.0, Font::NORMAL),
        (outcome, 11.0, Font::SMALL.coloured(GREY)),
    ] {
        page.text(
            &text,
            [frame.x.at(0.5), frame.y.low - rise],
            font.fitting(&text, room),
        );
    }
}
