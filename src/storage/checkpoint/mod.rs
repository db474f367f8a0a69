//! Checkpoints: one HDF5 file with all that a model's run needs to go on, on any number of ranks.
//!
//! Two checks guard it. Each array has a checksum of what was meant to be written, which is
//! compared with the file before the file takes its name. A [`file_hash`] then covers every byte.

mod checksum;
mod file_hash;
mod read;
#[cfg(test)]
mod tests;
mod write;

pub use read::{Checkpoint, Damage};
pub use write::{CheckpointContents, write};

use super::h5::Format;

const FORMAT: Format = Format {
    name: "platesim checkpoint",
    version: crate::simulation::FORMAT,
};

/// The group of the model's arrays.
const STATE: &str = "state";
/// The group of the tables so far, from which a restart writes the CSV files anew.
const TABLES: &str = "tables";
const CASE: &str = "case";
const PROBES: &str = "probes";
const SUMMARY: &str = "summary";

/// What a motion table's `file` is called here: `motion_table`, or `motion_rear_table`.
fn motion_table(file: &str) -> String {
    file.replace(".csv", "_table")
}
