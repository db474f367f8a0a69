//! What the package in `python/` needs beyond [`crate::Simulation`]. Not a stable interface.

mod reading;
mod recording;

pub use reading::{ModelFiles, read_case, read_run, read_sweep, read_table};
pub use recording::{Means, Recording, Table};

use crate::case::examples;
use crate::error::Result;

/// The name and text of each built-in case.
pub fn examples() -> Vec<(&'static str, &'static str)> {
    Vec::from_iter(examples::ALL.iter().map(|one| (one.name, one.text)))
}

/// The text of a built-in case.
pub fn example(name: &str) -> Result<&'static str> {
    Ok(examples::find(name)?.text)
}
