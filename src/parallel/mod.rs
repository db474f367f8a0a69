//! A team of ranks and the ways in which they talk. Only `over_mpi` and `world` call MPI.

mod agreement;
mod network;
#[cfg(feature = "cli")]
mod over_mpi;
#[cfg(feature = "cli")]
mod site;
mod team;
#[cfg(feature = "cli")]
mod world;

#[cfg(feature = "benchmarks")]
pub use network::Network;
pub use team::{Team, share};
#[cfg(feature = "cli")]
pub use world::{host_name, library_version, with_world};
