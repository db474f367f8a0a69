//! The loads of a run against those of another run, or of a table made elsewhere.

mod loads;
mod measured;
mod pairing;
mod picking;
mod request;
mod source;

pub use loads::Labelled;
pub use pairing::Comparison;
pub use request::Request;
