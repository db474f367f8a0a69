//! The viscous model: incompressible Navier-Stokes on a grid fixed to the plate.
//!
//! Start reading at `solver`, which holds the time step. `docs/viscous-method.md` has the reasons.

// A stencil reads best with one index into all its rows.
#![allow(clippy::needless_range_loop)]

mod boundary;
mod convergence;
mod filter;
mod frame;
mod grid;
mod halo;
mod linear;
mod loads;
mod model;
mod momentum;
mod pressure;
mod probe;
mod projection;
mod settings;
mod seven_points;
mod snapshot;
mod solver;
#[cfg(test)]
mod tests;

pub use model::estimate;
pub use settings::{Advection, Resolution, STRIDE_AT_64_CELLS, ViscousSettings};
pub use solver::Viscous;
