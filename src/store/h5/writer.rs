//! Writes one file from every rank of a team.

use std::fs;
use std::path::{Path, PathBuf};

use hdf5::types::VarLenUnicode;
use hdf5::{H5Type, Hyperslab, SliceOrIndex};
use mpi::raw::AsRaw;

use super::Format;
use crate::error::{Context, Result};
use crate::model::Slab;
use crate::parallel::Team;
use crate::store::files;

/// Every call is collective: all ranks give the same names and attributes, and get the same result.
pub struct Writer {
    file: hdf5::File,
    path: PathBuf,
    team: Team,
}

impl Writer {
    /// The file takes its name only in [`Writer::finish`].
    pub fn create(path: &Path, format: Format, team: &Team) -> Result<Self> {
        let mut options = hdf5::File::with_options();
        if let Some(communicator) = team.communicator().filter(|_| team.size() > 1) {
            options.fapl().mpio(communicator.as_raw(), None);
        }
        let file = options.create(files::partial(path));
        let mut writer = Self {
            file: team.agree(file.context(|| files::cannot_write(path)))?,
            path: path.into(),
            team: team.clone(),
        };
        writer.text("format", format.name)?;
        writer.number("format_version", format.version)?;
        Ok(writer)
    }

    /// Adds an attribute.
    pub fn number<T: H5Type>(&mut self, name: &str, value: T) -> Result<()> {
        self.check(attribute(&self.file, name, &value))
    }

    /// Adds an attribute.
    pub fn text(&mut self, name: &str, value: &str) -> Result<()> {
        self.check(text_attribute(&self.file, name, value))
    }

    /// Closes the file, checks it and gives it its name.
    pub fn finish(self) -> Result<()> {
        let Self { file, path, team } = self;
        team.agree(file.close().context(|| files::cannot_write(&path)))?;
        team.on_root(|| {
            fs::rename(files::partial(&path), &path).context(|| files::cannot_write(&path))
        })
    }

    fn check<T>(&self, result: hdf5::Result<T>) -> Result<T> {
        self.team
            .agree(result.context(|| files::cannot_write(&self.path)))
    }
}

impl Writer {
    /// Adds an array, stored as `T`: `f64`, or `f32` where half the size matters more.
    pub fn array<T: Real>(&mut self, slab: Slab<'_>) -> Result<()> {
        let mut shape = slab.rows.shape().to_vec();
        let count = std::mem::replace(&mut shape[0], slab.total_rows);
        let dataset = self.check(
            self.file
                .new_dataset::<T>()
                .shape(&shape[..])
                .create(slab.name),
        )?;
        self.check(text_attribute(&dataset, "description", slab.description))?;
        let mut slices = vec![SliceOrIndex::from(..); shape.len()];
        slices[0] = (slab.first_row..slab.first_row + count).into();
        let written = match slab.rows.is_empty() {
            true => Ok(()),
            false => dataset.write_slice(
                &slab.rows.as_standard_layout().mapv(T::round),
                Hyperslab::from(slices),
            ),
        };
        self.check(written)
    }
}

fn attribute<T: H5Type>(owner: &hdf5::Location, name: &str, value: &T) -> hdf5::Result<()> {
    owner.new_attr::<T>().create(name)?.write_scalar(value)
}

fn text_attribute(owner: &hdf5::Location, name: &str, value: &str) -> hdf5::Result<()> {
    let text: VarLenUnicode = value.parse().map_err(|_| "text with a null character")?;
    attribute(owner, name, &text)
}

/// A type in which an array can be stored.
pub trait Real: H5Type {
    fn round(value: f64) -> Self;
}

impl Real for f64 {
    fn round(value: f64) -> Self {
        value
    }
}

impl Real for f32 {
    fn round(value: f64) -> Self {
        value as f32
    }
}
