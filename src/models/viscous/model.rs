//! The viscous flow as a simulation sees it.

use std::ops::Range;

use super::frame::Frame;
use super::grid::{FEWEST_ROWS, GHOSTS, Grid, U, V};
use super::{Viscous, probe, snapshot};
use crate::case::ViscousSettings;
use crate::error::Result;
use crate::models::{Estimate, Loads, Model, Profile, Sink, Slab, Source, StepHistory};

/// The names and descriptions of the fields in a checkpoint.
const STATE: [(&str, &str); 5] = [
    (
        "u",
        "lab velocity along the plate, on the cells' left faces; with a ring of boundary values",
    ),
    (
        "v",
        "lab velocity normal to the plate, on the cells' lower faces; with a ring of boundary values",
    ),
    ("u_previous", "u one step earlier"),
    ("v_previous", "v one step earlier"),
    (
        "pressure",
        "pressure at the cell centres; with a ring of zeros",
    ),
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

    fn advance(&mut self, course: &StepHistory) -> Result<Loads> {
        self.take_step(course).map(|()| self.loads)
    }

    /// A Stokes layer of √(ντ) on each face.
    fn added_mass(&self, tau: f64) -> f64 {
        2.0 * (tau / self.settings.reynolds).sqrt()
    }

    fn loads(&self) -> Loads {
        self.loads
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["bubble_length"]
    }

    fn extra_values(&self) -> &[f64] {
        std::slice::from_ref(&self.bubble_length)
    }

    fn pressure_jump(&self) -> Vec<[f64; 2]> {
        let (grid, plate) = (&self.grid, &self.grid.plate);
        let mut jump = vec![0.0; plate.len()];
        if grid.rows.contains(&grid.plate_row) {
            let (below, above) = (
                self.pressure.row(grid.plate_row - 1),
                self.pressure.row(grid.plate_row),
            );
            jump = plate.clone().map(|i| below[i] - above[i]).collect();
        }
        self.team
            .broadcast(grid.band_of_plate(self.team.size()), &mut jump);
        plate
            .clone()
            .zip(jump)
            .map(|(i, jump)| [grid.x.centres.position[i], jump])
            .collect()
    }

    fn probe(&mut self, points: &[[f64; 2]], flow: &mut [[f64; 3]]) {
        for (&point, flow) in points.iter().zip(&mut *flow) {
            *flow = probe::at(&self.grid, &self.current, &self.pressure, point);
        }
        self.team.sum_in_place(flow.as_flattened_mut());
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        let grid = &self.grid;
        let [bottom, top] = grid.touches_boundary().map(usize::from);
        let rows = grid.rows.start - bottom..grid.rows.end + top;
        let fields = [
            &self.current[U],
            &self.current[V],
            &self.previous[U],
            &self.previous[V],
            &self.pressure,
        ];
        for ((name, description), field) in STATE.into_iter().zip(fields) {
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
        sink.put(Slab::of_record(
            RECORD,
            about,
            &self.convergence.record,
            &self.team,
        ))
    }

    fn restore(&mut self, course: &StepHistory, source: &dyn Source) -> Result<()> {
        let (grid, wanted) = (&self.grid, self.grid.rows_with_halo(self.reach()));
        let rows = wanted.start.max(grid.y.cells.start - 1)..wanted.end.min(grid.y.cells.end + 1);
        let columns = saved_columns(grid);
        let fields = self
            .current
            .iter_mut()
            .chain(&mut self.previous)
            .chain([&mut self.pressure]);
        for ((name, _), field) in STATE.into_iter().zip(fields) {
            source.get(
                name,
                rows.start + 1 - GHOSTS,
                field.view_mut(rows.clone(), columns.clone()).into_dyn(),
            )?;
        }
        self.convergence.record = source.record(RECORD)?;
        self.profile.start();
        self.measure_loads(Frame::new(course.plate()));
        Ok(())
    }

    fn snapshot(&mut self, course: &StepHistory, sink: &mut dyn Sink) -> Result<()> {
        let plate = course.plate();
        snapshot::write(&self.grid, &self.current, &self.pressure, plate, sink)
    }

    fn warnings(&self) -> Vec<String> {
        self.convergence.warning().into_iter().collect()
    }

    fn profile(&self) -> &Profile {
        &self.profile
    }
}
