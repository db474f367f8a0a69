//! The 2D flow round a zero-thickness plate, by Navier-Stokes or by an inviscid vortex sheet.
//!
//! A [`Simulation`] steps one case in one model:
//!
//! ```
//! use platesim::{ModelKind, Simulation};
//!
//! let case = "[motion]\n kind = heave \n strouhal = 0.2 \n kc = 1";
//! let mut simulation = Simulation::from_text(case, ModelKind::Inviscid, &[])?;
//! simulation.advance_to(0.25)?;
//! // At the bottom of its stroke, the plate is accelerating upwards against the fluid.
//! assert!(simulation.loads().normal < 0.0);
//! # Ok::<(), platesim::Error>(())
//! ```
//!
//! The default feature, `cli`, adds the `platesim` command, which needs MPI and HDF5. Without it
//! the library needs neither. `docs/architecture.md` is the guided tour.

#![warn(missing_docs)]
// Much that the command shares with the library has no other caller.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

#[cfg(feature = "benchmarks")]
#[doc(hidden)]
pub mod benchmarks;
mod body;
mod case;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "cli")]
mod console;
mod error;
mod geometry;
mod import;
mod models;
mod motion;
mod output;
mod parallel;
#[cfg(feature = "cli")]
mod plot;
#[cfg(feature = "python")]
#[doc(hidden)]
pub mod python;
mod results;
#[cfg(feature = "cli")]
mod run;
mod simd;
mod simulation;
mod storage;

pub use case::ModelKind;
#[cfg(feature = "cli")]
pub use cli::main;
pub use error::Error;
pub use models::Loads;
pub use results::cycles::{Analysis, CycleMeans, Cycles, TimeMeans};
pub use simulation::{Coordinate, Plate, PlateView, Simulation};

#[cfg(test)]
mod allocations;
