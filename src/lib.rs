//! The 2D flow round a zero-thickness plate in prescribed motion, computed two ways.
//!
//! The product is the `platesim` command; the library's one public item, [`main`], runs it.
//! Data flows one way through the modules: `case` → `motion` → `viscous` or `inviscid`, stepped by
//! `run` → `store` → `report` and `plot`. `docs/architecture.md` is the guided tour.

mod body;
mod campaign;
mod case;
mod cli;
mod console;
mod error;
mod inviscid;
mod model;
mod motion;
mod parallel;
mod plot;
mod report;
mod run;
mod simd;
mod simulation;
mod store;
mod viscous;

pub use case::ModelKind;
pub use cli::main;
pub use error::Error;
pub use model::Loads;
pub use simulation::{Coordinate, Plate, Simulation};

/// Kernels for `benches/`. Not a stable interface.
#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub mod benchmarks {
    pub use crate::inviscid::benchmarks as inviscid;
    pub use crate::viscous::benchmarks as viscous;
}

#[cfg(test)]
mod allocations;
