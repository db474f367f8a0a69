//! The centre: the plates, one flow model and a team, stepped together.
//!
//! `stepping` has the step itself, and `checks` what ends a run or draws a warning. The other files
//! add what callers ask between steps: `record` and `plate_view` give the results, `steering` takes
//! commands, and `state` saves, restores and copies.

mod checks;
mod means;
mod migration;
mod models;
mod plate_view;
mod record;
mod state;
mod steering;
mod stepping;

pub use migration::{FORMAT, Saved};
pub use models::{describe_size, estimate};
pub use plate_view::{Plate, PlateView};
pub use steering::Coordinate;
pub use stepping::Simulation;
