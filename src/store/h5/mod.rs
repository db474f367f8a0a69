//! HDF5 files of named arrays and attributes: written by a whole team, read by any one rank.

mod reader;
mod writer;

pub use reader::Reader;
pub use writer::Writer;

/// What a file holds, as its `format` and `format_version` attributes say.
#[derive(Clone, Copy, Debug)]
pub struct Format {
    /// Such as "platesim snapshot".
    pub name: &'static str,
    /// The version that is written, and the newest that is read.
    pub version: u32,
}

pub fn library_version() -> String {
    let (major, minor, patch) = hdf5::library_version();
    format!("{major}.{minor}.{patch}, parallel")
}
