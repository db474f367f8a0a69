//! Reads a file on one rank, whatever the others do.

use std::fmt::Display;
use std::io;
use std::ops::Range;
use std::path::{Path, PathBuf};

use hdf5::H5Type;
use ndarray::ArrayD;

use super::{Format, Text, select_rows};
use crate::error::{Context, Error, Result};
use crate::storage::files;
use crate::storage::growing::PIECE;

pub struct FileReader {
    file: hdf5::File,
    path: PathBuf,
}

impl FileReader {
    /// A sound HDF5 file of another kind, or of a newer version, is an [`Error::Input`].
    pub fn open(path: &Path, format: Format) -> Result<Self> {
        let reader = Self::open_any(path)?;
        if unless_malformed(reader.text("format"))?.as_deref() != Some(format.name) {
            let (path, kind) = (path.display(), format.name);
            return Err(Error::Input(format!("{path} is not a {kind}")));
        }
        reader.check_version(format)?;
        Ok(reader)
    }

    /// As [`FileReader::open`], but a file that was read and makes no sense passes.
    pub fn refuse_foreign(path: &Path, format: Format) -> Result<()> {
        unless_malformed(Self::open(path, format)).map(drop)
    }

    /// Fails if the file, which may be damaged, clearly says that its version is newer, or if it
    /// cannot be read to find out.
    pub fn refuse_newer(path: &Path, format: Format) -> Result<()> {
        let checked = Self::open_any(path).and_then(|reader| reader.check_version(format));
        unless_malformed(checked).map(drop)
    }

    fn open_any(path: &Path) -> Result<Self> {
        Ok(Self {
            file: hdf5::File::open(path)
                .map_err(in_brief)
                .context(|| files::cannot_read(path))?,
            path: path.into(),
        })
    }

    fn check_version(&self, Format { version, .. }: Format) -> Result<()> {
        match self.number::<u32>("format_version")? {
            found if found > version => Err(Error::Input(format!(
                "{} is from a newer platesim: its format version is {found}, and this one reads up \
                 to {version}",
                self.path.display()
            ))),
            _ => Ok(()),
        }
    }

    /// An attribute.
    pub fn number<T: H5Type>(&self, name: &str) -> Result<T> {
        let attribute = self.file.attr(name);
        self.check(name, attribute.and_then(|value| value.read_scalar()))
    }

    /// An attribute.
    pub fn text(&self, name: &str) -> Result<String> {
        self.number::<Text>(name).map(String::from)
    }

    /// An attribute of an array.
    pub fn number_on<T: H5Type>(&self, array: &str, name: &str) -> Result<T> {
        let attribute = self.dataset(array)?.attr(name);
        self.check(array, attribute.and_then(|value| value.read_scalar()))
    }

    pub fn description(&self, array: &str) -> Result<String> {
        self.number_on::<Text>(array, "description")
            .map(String::from)
    }

    /// By listing its group, as the crate's `link_exists` takes a failure to read for a no.
    pub fn has(&self, name: &str) -> Result<bool> {
        let (group, member) = name.rsplit_once('/').unwrap_or((".", name));
        Ok(self.members(group)?.contains(&format!("{group}/{member}")))
    }

    /// The full names of the arrays in a group.
    pub fn members(&self, group: &str) -> Result<Vec<String>> {
        let names = self
            .file
            .group(group)
            .and_then(|group| group.member_names());
        let names = self.check(group, names)?.into_iter();
        Ok(names.map(|name| format!("{group}/{name}")).collect())
    }

    pub fn shape(&self, name: &str) -> Result<Vec<usize>> {
        Ok(self.dataset(name)?.shape())
    }

    pub fn array(&self, name: &str) -> Result<ArrayD<f64>> {
        self.check(name, self.dataset(name)?.read_dyn())
    }

    /// Part of an array, along its first axis.
    pub fn rows(&self, name: &str, rows: Range<usize>) -> Result<ArrayD<f64>> {
        let dataset = self.dataset(name)?;
        let mut shape = dataset.shape();
        if shape.first().is_none_or(|&stored| rows.end > stored) {
            return self.check(name, Err(format!("shape {shape:?} has no rows {rows:?}")));
        }
        shape[0] = rows.len();
        if shape.contains(&0) {
            return Ok(ArrayD::zeros(shape));
        }
        self.check(name, dataset.read_slice(select_rows(rows, shape.len())))
    }

    /// Those rows a few at a time, each piece with the index of its first row.
    pub fn pieces(
        &self,
        name: &str,
        rows: Range<usize>,
    ) -> Result<impl Iterator<Item = Result<(usize, ArrayD<f64>)>>> {
        let count = PIECE.div_ceil(self.shape(name)?.iter().skip(1).product::<usize>().max(1));
        let piece =
            move |first: usize| Ok((first, self.rows(name, first..rows.end.min(first + count))?));
        Ok((rows.start..rows.end).step_by(count).map(piece))
    }

    pub fn document(&self, name: &str) -> Result<String> {
        let bytes = self.check(name, self.dataset(name)?.read_raw())?;
        self.check(name, String::from_utf8(bytes))
    }

    /// Names this file and one of its members in an error.
    pub fn check<T>(&self, name: &str, result: std::result::Result<T, impl Display>) -> Result<T> {
        result
            .map_err(in_brief)
            .context(|| format!("cannot read `{name}` in {}", self.path.display()))
    }

    fn dataset(&self, name: &str) -> Result<hdf5::Dataset> {
        self.check(name, self.file.dataset(name))
    }
}

/// Of the library's long account of a system call that failed, only the system's own words.
fn in_brief(cause: impl Display) -> String {
    let account = cause.to_string();
    let quoted = account.rsplit_once("errno = ");
    let number = quoted.and_then(|(_, rest)| rest.split(',').next()?.parse().ok());
    number.map_or(account, |number| {
        io::Error::from_raw_os_error(number).to_string()
    })
}

/// None if the library read the bytes and could not make sense of them. It tells that from a system
/// call that failed only in its message, which [`in_brief`] turns into an "os error".
fn unless_malformed<T>(result: Result<T>) -> Result<Option<T>> {
    match result {
        Err(Error::Failure(message)) if !message.contains("(os error ") => Ok(None),
        result => result.map(Some),
    }
}
