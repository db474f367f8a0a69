//! Where a plate is: each coordinate of its pivot and its shape is prescribed, free or steered.
//!
//! `dynamics` steps one plate, and `newton` solves for all that the flow moves. All is in the
//! tunnel frame. `docs/free-motion.md` and `docs/bending.md` have the equations.

mod accuracy;
mod beam;
mod dynamics;
mod energy;
mod inertia;
mod linear;
mod mounting;
mod newton;
mod scheme;
mod settings;
#[cfg(test)]
mod tests;
mod time_scales;

pub use dynamics::{Body, BodyState};
pub use newton::Newton;
pub use settings::{Bending, BodySettings, COORDINATES, PlateSettings};
