//! The only place that calls MPI: a team of ranks and the ways in which they talk.

mod agreement;
mod gather;
mod neighbours;
mod team;

pub use team::{Team, Traffic, share};
