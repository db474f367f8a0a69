//! The viscous flow as a simulation sees it.

use std::ops::Range;

use super::ViscousSettings;
use super::frame::Frame;
use super::grid::{FEWEST_ROWS, GHOSTS, Grid};
use super::{Viscous, loads, probe, snapshot};
use crate::error::Result;
use crate::models::{Estimate, Loads, Model, Profile, Response, Sink, Slab, Source, StepHistory};

/// The fields in a checkpoint, each with a ring of boundary values, and what they are.
const STATE: [(&str, &str); 5] = [
    ("u", "lab velocity along the grid's x, on left faces"),
    ("v", "lab velocity along the grid's y, on lower faces"),
    ("u_previous", "u one step earlier"),
    ("v_previous", "v one step earlier"),
    ("pressure", "pressure at the cell centres"),
];

const RECORD: &str = "convergence";

pub fn estimate(settings: &ViscousSettings, end_time: f64) -> Estimate {
    const BYTES_PER_CELL: u64 = 170;
    const SECONDS_PER_CELL_AND_STEP: f64 = 1.2e-8;
    let grid = Grid::new(settings);
    let (nx, ny) = (grid.columns() as u64, grid.y.cells.len() as u64);
    let steps = settings.clock().steps_until(end_time);
    Estimate {
        elements: nx * ny,
        steps,
        // The second term is the pressure solver's modes in x.
        bytes: BYTES_PER_CELL * nx * ny + 8 * nx * nx,
        seconds: SECONDS_PER_CELL_AND_STEP * (nx * ny) as f64 * steps as f64,
        most_ranks: ny as usize / FEWEST_ROWS,
    }
}

/// A row's cells with the boundary's column at each end.
fn saved_columns(grid: &Grid) -> Range<usize> {
    grid.x.cells.start - 1..grid.x.cells.end + 1
}

impl Model for Viscous {
    fn work_until(&self, step: u64) -> f64 {
        step as f64
    }

    fn predict(&mut self, history: &StepHistory, response: &mut Response) -> Result<()> {
        // A Stokes layer of √(ντ) on each face.
        let layer = 2.0 * (history.bdf2().tau / self.settings.reynolds).sqrt();
        self.added_mass.predict(history, layer, response);
        Ok(())
    }

    fn correct(&mut self, history: &StepHistory, _: &Response) -> Result<()> {
        self.take_step(history)?;
        self.added_mass.record(history, self.loads);
        Ok(())
    }

    fn loads(&self, _: usize) -> Loads {
        self.loads
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["bubble_length"]
    }

    fn extra_values(&self, _: usize) -> &[f64] {
        std::slice::from_ref(&self.bubble_length)
    }

    fn pressure_jump(&self, _: usize) -> Vec<[f64; 2]> {
        loads::pressure_jump(&self.grid, &self.pressure, &self.team)
    }

    fn probe(&mut self, history: &StepHistory, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]) {
        let plate = history.plate();
        for (&point, flow) in points.iter().zip(&mut *flow) {
            let [u, v, p] = probe::at(
                &self.grid,
                &self.current,
                &self.pressure,
                plate.within(point),
            );
            let [u, v] = plate.to_lab([u, v]);
            *flow = [u, v, p];
        }
        self.team.sum_in_place(flow.as_flattened_mut());
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        let grid = &self.grid;
        let [bottom, top] = grid.touches_boundary().map(usize::from);
        let rows = grid.rows.start - bottom..grid.rows.end + top;
        let fields = (self.current.iter().chain(&self.previous)).chain([&self.pressure]);
        for ((name, description), field) in STATE.into_iter().zip(fields) {
            sink.put(Slab {
                name,
                description,
                total_rows: grid.y.cells.len() + 2,
                first_row: rows.start + 1 - GHOSTS,
                rows: field.view(rows.clone(), saved_columns(grid)).into_dyn(),
            })?;
        }
        self.added_mass.save(sink, &self.team)?;
        let about = "pressure iteration: latest residual after one pass; steps that missed the \
                     tolerance, the time of the first, and their worst residual";
        let record = &self.convergence.record;
        sink.put(Slab::of_record(RECORD, about, record, &self.team))
    }

    fn restore(&mut self, history: &StepHistory, source: &dyn Source) -> Result<()> {
        let (grid, wanted) = (&self.grid, self.grid.rows_with_halo(self.halo_depth()));
        let rows = wanted.start.max(grid.y.cells.start - 1)..wanted.end.min(grid.y.cells.end + 1);
        let columns = saved_columns(grid);
        let velocities = self.current.iter_mut().chain(&mut self.previous);
        for ((name, _), field) in STATE
            .into_iter()
            .zip(velocities.chain([&mut self.pressure]))
        {
            let values = field.view_mut(rows.clone(), columns.clone());
            source.get(name, rows.start + 1 - GHOSTS, values.into_dyn())?;
        }
        self.convergence.record = source.record(RECORD)?;
        self.added_mass.restore(history, source)?;
        self.profile.start();
        self.measure_loads(Frame::new(history.plate()));
        Ok(())
    }

    fn snapshot(&mut self, history: &StepHistory, sink: &mut dyn Sink) -> Result<()> {
        let flow = (&self.current, &self.pressure);
        snapshot::write(&self.grid, flow, history.plate(), sink)
    }

    fn warnings(&self) -> Vec<String> {
        (self.convergence.warning().into_iter())
            .chain(self.added_mass.warning())
            .collect()
    }

    fn profile(&self) -> &Profile {
        &self.profile
    }
}
