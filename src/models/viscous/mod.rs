//! The viscous model: incompressible Navier-Stokes on a staggered grid.
//!
//! Start reading at `solver`, which holds the time step. It serves two kinds of wall: one straight
//! plate that the grid is `attached` to, and any plates that are `immersed` in it.
//! `docs/viscous-method.md` has the equations and the reasons.

// A stencil reads best with one index into all its rows.
#![allow(clippy::needless_range_loop)]

mod attached;
mod boundary;
mod convergence;
mod estimate;
mod filter;
mod frame;
mod grid;
mod halo;
mod immersed;
mod linear;
mod loads;
mod momentum;
mod pressure;
mod probe;
mod projection;
mod settings;
mod seven_points;
mod snapshot;
mod solver;
mod storage;
#[cfg(test)]
mod tests;

pub use estimate::estimate;
pub use immersed::{Region, centre};
pub use settings::{Advection, Resolution, STRIDE_AT_64_CELLS, ViscousSettings};

use super::Model;
use crate::geometry::PlateState;
use crate::parallel::Team;
use attached::Attached;
use grid::Grid;
use immersed::Immersed;

/// The flow at t = 0, just after the `plates` have started. Their `names` are for messages.
pub fn start(
    settings: &ViscousSettings,
    plates: &[PlateState],
    names: Vec<String>,
    team: Team,
) -> Box<dyn Model> {
    match settings.region {
        None => Box::new(Attached::new(
            Grid::attached(settings),
            settings,
            plates[0].frame,
            team,
        )),
        Some(region) => Box::new(Immersed::new(settings, region, (plates, names), team)),
    }
}
