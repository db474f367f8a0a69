//! The size of a run, before any memory is taken.

use super::grid::{FEWEST_ROWS, Grid};
use super::{ViscousSettings, immersed};
use crate::models::Estimate;

const BYTES_PER_CELL: u64 = 170;
const SECONDS_PER_CELL_AND_STEP: f64 = 1.2e-8;

/// For plates of these `chords`. An immersed grid may grow beyond it.
pub fn estimate(settings: &ViscousSettings, chords: &[f64], end_time: f64) -> Estimate {
    let (grid, (plates_bytes, plates_seconds)) = match settings.region {
        None => (Grid::attached(settings), (0, 0.0)),
        Some(region) => (
            immersed::grid(settings, region),
            immersed::cost(settings, chords),
        ),
    };
    let (nx, ny) = (grid.columns() as u64, grid.y.cells.len() as u64);
    let steps = settings.clock().steps_until(end_time);
    Estimate {
        elements: nx * ny,
        steps,
        // The second term is the pressure solver's modes in x.
        bytes: BYTES_PER_CELL * nx * ny + 8 * nx * nx + plates_bytes,
        seconds: (SECONDS_PER_CELL_AND_STEP * (nx * ny) as f64 + plates_seconds) * steps as f64,
        most_ranks: ny as usize / FEWEST_ROWS,
    }
}
