//! A team of ranks and the ways in which they talk. Only `over_mpi` and `world` call MPI.

mod agreement;
mod network;
#[cfg(feature = "cli")]
mod over_mpi;
#[cfg(feature = "cli")]
mod site;
#[cfg(feature = "benchmarks")]
mod tape;
mod team;
#[cfg(feature = "cli")]
mod world;

#[cfg(feature = "benchmarks")]
pub use tape::{Tally, Tape};
pub use team::{Team, share};
#[cfg(feature = "cli")]
pub use world::{library_version, with_world};
