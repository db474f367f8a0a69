//! The flow's part of a checkpoint.

use std::ops::Range;

use super::grid::{GHOSTS, Grid};
use super::solver::Flow;
use crate::error::Result;
use crate::models::{Sink, Slab, Source};

/// The fields, each with a ring of boundary values, and what they are.
const FIELDS: [(&str, &str); 5] = [
    ("u", "lab velocity along the grid's x, on left faces"),
    ("v", "lab velocity along the grid's y, on lower faces"),
    ("u_previous", "u one step earlier"),
    ("v_previous", "v one step earlier"),
    ("pressure", "pressure at the cell centres"),
];

const RECORD: &str = "convergence";

/// A row's cells with the boundary's column at each end.
fn saved_columns(grid: &Grid) -> Range<usize> {
    grid.x.cells.start - 1..grid.x.cells.end + 1
}

impl Flow {
    pub fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        let grid = &self.grid;
        let [bottom, top] = grid.touches_boundary().map(usize::from);
        let rows = grid.rows.start - bottom..grid.rows.end + top;
        let fields = (self.current.iter().chain(&self.previous)).chain([&self.pressure]);
        for ((name, description), field) in FIELDS.into_iter().zip(fields) {
            sink.put(Slab {
                name,
                description,
                total_rows: grid.y.cells.len() + 2,
                first_row: rows.start + 1 - GHOSTS,
                rows: field.view(rows.clone(), saved_columns(grid)).into_dyn(),
            })?;
        }
        let about = "pressure iteration: latest residual after one pass; steps that missed the \
                     tolerance, the time of the first, and their worst residual";
        let record = &self.convergence.record;
        sink.put(Slab::of_record(RECORD, about, record, &self.team))
    }

    pub fn restore(&mut self, source: &dyn Source) -> Result<()> {
        let (grid, wanted) = (&self.grid, self.grid.rows_with_halo(self.halo_depth()));
        let rows = wanted.start.max(grid.y.cells.start - 1)..wanted.end.min(grid.y.cells.end + 1);
        let velocities = self.current.iter_mut().chain(&mut self.previous);
        for (field, (name, _)) in velocities.chain([&mut self.pressure]).zip(FIELDS) {
            let values = field.view_mut(rows.clone(), saved_columns(grid));
            source.get(name, rows.start + 1 - GHOSTS, values.into_dyn())?;
        }
        self.convergence.record = source.record(RECORD)?;
        Ok(())
    }
}
