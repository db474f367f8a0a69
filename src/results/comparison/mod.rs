//! The loads of a run against those of another run, or of a table made elsewhere.

mod comparison;
mod loads;
mod measured;
mod picking;
mod request;
mod source;

pub use comparison::Comparison;
pub use loads::Labelled;
pub use request::Request;
