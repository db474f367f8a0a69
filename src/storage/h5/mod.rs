//! HDF5 files of named arrays and attributes: written by a whole team, read by any one rank.
//!
//! Files use the 1.8 layout and strings of fixed length, so that the library keeps a checksum on
//! every piece of metadata and refuses a damaged piece before it acts on it.

mod pending;
mod reader;
mod writer;

use ndarray::ArrayViewD;

pub use pending::PendingFile;
pub use reader::FileReader;
pub use writer::FileWriter;

/// The longest text attribute. Longer texts are datasets.
type Text = hdf5::types::FixedUnicode<1024>;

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

/// Selects whole rows of an array with `axes` axes.
fn select_rows(rows: std::ops::Range<usize>, axes: usize) -> hdf5::Hyperslab {
    let mut slices = vec![hdf5::SliceOrIndex::from(..); axes];
    slices[0] = rows.into();
    slices.into()
}

/// Appends an array's values in the order in which HDF5 stores them. It goes by contiguous runs,
/// which is several times faster than an iterator over a dynamic number of axes.
pub fn flatten<T>(
    array: &ArrayViewD<'_, f64>,
    convert: impl Fn(f64) -> T + Copy,
    out: &mut Vec<T>,
) {
    match array.as_slice() {
        Some(run) => out.extend(run.iter().copied().map(convert)),
        None => array
            .outer_iter()
            .for_each(|part| flatten(&part, convert, out)),
    }
}
