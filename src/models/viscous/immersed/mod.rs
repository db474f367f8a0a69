//! Plates of any number and shape, immersed in a grid that has no wall of its own.
//!
//! The grid follows the plates without turning, and is even round them. Markers on the plates push
//! on the fluid, with forces that are solved for together with the projection, as in Taira and
//! Colonius (2007), J. Comput. Phys. 225, 2118. Start reading at `model`.

mod bubble;
mod cholesky;
mod kernel;
mod markers;
mod mobility;
mod model;
mod nodes;
mod region;
mod regrid;
mod system;
#[cfg(test)]
mod tests;

pub use markers::cost;
pub use model::{Immersed, grid};
pub use region::{Region, centre};
