//! A plate as coordinates and a shape, and the points that follow from them.
//!
//! The shape is the curvature, in Legendre polynomials on each side of the pivot. The plate is the
//! integral of its unit tangent, so it cannot stretch. A straight plate is one with no modes.

mod contact;
mod legendre;
mod plate;
mod stations;
#[cfg(test)]
mod tests;
mod vector;

pub use contact::{TOUCHING, closest};
pub use plate::{Coordinates, PlateGeometry, PlateState, coordinates};
pub use stations::Stations;
pub use vector::{Vector, cross, dot, length, minus, plus, resolve, squared_distance, turn};
