//! The inviscid model: a bound vortex sheet on each plate, and a free one from each shedding edge.
//!
//! Positions are in the body axes of a lone straight plate, and otherwise in the frame of the still
//! fluid. Circulation is anticlockwise. Each rank owns and moves a run of the free points, and knows
//! where all are. Each sum is made in an order that is fixed by the points, so no result depends on
//! the ranks. `solver.rs` has the step, and `docs/inviscid-method.md` the equations.

mod advection;
mod blobs;
mod bound;
mod decay;
mod downwash;
mod edge;
mod elimination;
mod estimate;
mod fence;
mod free;
mod friction;
mod hull;
mod interference;
mod kutta;
mod lists;
mod loads;
mod merging;
mod model;
mod outline;
mod ownership;
mod path_length;
mod plate;
mod response;
mod samples;
mod segment;
mod settings;
mod shedding;
mod solver;
mod storage;
mod summation;
mod surface;
#[cfg(test)]
mod tests;
mod tree;

use crate::geometry::Vector;
pub use estimate::estimate;
use lists::reset;
pub use settings::{Coupling, InviscidSettings, Shedding};
pub use solver::Inviscid;
pub use storage::{migrate_from_format_1, migrate_from_format_2};
