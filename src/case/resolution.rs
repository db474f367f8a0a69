//! What each viscous resolution sets.

use super::{Resolution, ViscousSettings};
use crate::motion::Motion;

impl Resolution {
    pub fn plate_cells(self) -> usize {
        match self {
            Self::Draft => 32,
            Self::Standard => 64,
            Self::Fine | Self::Study => 128,
        }
    }

    /// The defaults for a plate of `plate_cells` cells that follows `motion` until `end_time`.
    pub fn settings(
        self,
        reynolds: f64,
        plate_cells: usize,
        _motion: &Motion,
        _end_time: f64,
    ) -> ViscousSettings {
        let study = self == Self::Study;
        ViscousSettings {
            reynolds,
            resolution: self,
            plate_cells,
            dt: if study {
                2e-4
            } else {
                0.128 / plate_cells as f64
            },
            domain: if study { 22.0 } else { 100.0 },
            sponge_radius: if study { 8.0 } else { 0.0 },
            filter: study,
            tolerance: 1e-3,
            max_iterations: 8,
        }
    }
}
