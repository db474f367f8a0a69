//! Reads a file on one rank, whatever the others do.

use std::path::{Path, PathBuf};

use hdf5::H5Type;
use hdf5::types::VarLenUnicode;
use ndarray::ArrayD;

use super::Format;
use crate::error::{Context, Error, Result};
use crate::store::files;

pub struct Reader {
    file: hdf5::File,
    path: PathBuf,
}

impl Reader {
    /// A sound HDF5 file of another kind, or of a newer version, is an [`Error::Input`].
    pub fn open(path: &Path, format: Format) -> Result<Self> {
        let reader = Self {
            file: hdf5::File::open(path).context(|| files::cannot_read(path))?,
            path: path.into(),
        };
        if reader.text("format").ok().as_deref() != Some(format.name) {
            return Err(Error::Input(format!(
                "{} is not a {}",
                path.display(),
                format.name
            )));
        }
        Ok(reader)
    }

    /// An attribute.
    pub fn number<T: H5Type>(&self, name: &str) -> Result<T> {
        self.check(
            name,
            self.file.attr(name).and_then(|value| value.read_scalar()),
        )
    }

    /// An attribute.
    pub fn text(&self, name: &str) -> Result<String> {
        self.number::<VarLenUnicode>(name).map(String::from)
    }

    pub fn shape(&self, name: &str) -> Result<Vec<usize>> {
        self.check(name, self.file.dataset(name).map(|array| array.shape()))
    }

    pub fn array(&self, name: &str) -> Result<ArrayD<f64>> {
        self.check(
            name,
            self.file.dataset(name).and_then(|array| array.read_dyn()),
        )
    }

    fn check<T>(&self, name: &str, result: hdf5::Result<T>) -> Result<T> {
        result.context(|| format!("cannot read `{name}` in {}", self.path.display()))
    }
}
