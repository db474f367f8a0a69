//! The loads of a run against those of another run, or of a table made elsewhere.

mod comparison;
mod loads;
mod measured;
mod picking;
mod source;

pub use comparison::{Comparison, Request};
pub use loads::{Labelled, Meaning};
