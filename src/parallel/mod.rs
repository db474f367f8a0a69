//! The only place that calls MPI: a team of ranks and the ways in which they talk.

mod agreement;
mod gather;
mod neighbours;
mod team;
mod world;

pub use team::{Team, share};
pub use world::{library_version, with_world};
