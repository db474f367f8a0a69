//! The centre: a body, one flow model and a team, stepped together.
//!
//! `stepping` has the step itself. The other files add what callers ask between steps: `record`
//! gives the results, `steering` takes commands, and `state` saves, restores and copies.

mod migration;
mod models;
mod record;
mod state;
mod steering;
mod stepping;

pub use migration::{FORMAT, Saved};
pub use models::{describe_size, estimate};
pub use record::{COLUMNS, Plate};
pub use steering::Coordinate;
pub use stepping::Simulation;
