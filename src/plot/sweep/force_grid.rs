//! The study's grid of panels, one for each run's normal force.

use std::path::Path;

use super::ERROR;
use super::group::{RunGroup, settings};
use crate::plot::draw::Canvas;
use crate::plot::histories;
use crate::plot::panels::{self, Panel};
use crate::plot::results::Histories;
use crate::results::sweep_table::SweepRow;
use crate::storage::layout::RunDirectory;

const MOST_COLUMNS: usize = 5;
/// A longer grid goes on to another figure.
const MOST_ROWS: usize = 8;

pub fn figures(group: &RunGroup, sweep: &Path) -> impl Iterator<Item = Option<Canvas>> {
    let grid = group.grid();
    let runs: Vec<&SweepRow> = grid.iter().flatten().flatten().copied().collect();
    // A single row, or a grid with gaps, is folded into a block; a long row into even parts.
    let (length, most) = match grid.len() > 1 && runs.len() == grid.len() * grid[0].len() {
        true => (grid[0].len(), MOST_COLUMNS),
        false => (runs.len(), 3),
    };
    let columns = length.div_ceil(length.div_ceil(most));
    (0..runs.len())
        .step_by(MOST_ROWS * columns)
        .map(move |first| {
            let shown = runs[first..].iter().take(MOST_ROWS * columns);
            panels::figure(
                &Vec::from_iter(shown.map(|run| panel(group, run, sweep))),
                columns,
            )
        })
}

fn panel(group: &RunGroup, run: &SweepRow, sweep: &Path) -> Panel {
    let forces = Histories::of_first_plate(&RunDirectory::new(sweep.join(run.run())))
        .inspect_err(|error| log::warn!("{error}"))
        .unwrap_or_default();
    let outcome = match (run.number(ERROR), run.cell("status").to_string()) {
        (Some(error), _) => format!("L1 error {error:.3}"),
        (_, status) if status == "done" && forces.models.len() == 2 => "L1 error undefined".into(),
        (_, status) => status,
    };
    let panel = histories::panel(&forces, "normal_force");
    panel
        .headed(&settings(&group.parameters, run))
        .headed(&outcome)
}
