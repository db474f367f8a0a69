//! Writes one file from every rank of a team.

use std::path::Path;

use hdf5::H5Type;
use hdf5::file::LibraryVersion;
use hdf5::types::TypeDescriptor;
use ndarray::{ArrayViewD, Axis};

use super::{Format, PendingFile, Text, flatten, select_rows};
use crate::error::Result;
use crate::models::Slab;
use crate::parallel::Team;

/// Bounds on the library's own bytes in a file, and for each dataset.
const FILE_OVERHEAD: usize = 12 << 10;
const DATASET_OVERHEAD: usize = 1 << 10;
/// Values converted and written at a time: few enough to stay in cache, and to need no fresh pages.
const PIECE: usize = 1 << 16;

/// Every call is collective: all ranks give the same names and attributes, and get the same result.
pub struct FileWriter {
    file: hdf5::File,
    pending: PendingFile,
    is_root: bool,
}

impl FileWriter {
    /// The file takes its name only in [`FileWriter::finish`].
    pub fn create(path: &Path, format: Format, team: &Team) -> Result<Self> {
        Self::with_user_block(path, format, 0, team)
    }

    /// Leaves the file's first `bytes`, a power of two from 512 up, to the caller.
    pub fn with_user_block(path: &Path, format: Format, bytes: usize, team: &Team) -> Result<Self> {
        let mut options = hdf5::File::with_options();
        options.fcpl().userblock(bytes as u64);
        let access = options.fapl();
        access.libver_bounds(LibraryVersion::V18, LibraryVersion::V18);
        // The sieve would read each stretch of the file before writing it.
        access.sieve_buf_size(0);
        if let Some(communicator) = team.raw_communicator() {
            access.mpio(communicator, None);
        }
        let create = |path: &Path| options.create(path);
        let (pending, file) = PendingFile::create(path, bytes + FILE_OVERHEAD, team, create)?;
        let is_root = team.is_root();
        let mut writer = Self {
            file,
            pending,
            is_root,
        };
        writer.text("format", format.name)?;
        writer.number("format_version", format.version)?;
        Ok(writer)
    }

    /// Adds an attribute.
    pub fn number<T: H5Type>(&mut self, name: &str, value: T) -> Result<()> {
        self.pending
            .check(number_attribute(&self.file, name, value))
    }

    /// Adds an attribute.
    pub fn text(&mut self, name: &str, value: &str) -> Result<()> {
        self.pending.check(text_attribute(&self.file, name, value))
    }

    /// Adds an attribute to an array.
    pub fn number_on<T: H5Type>(&mut self, array: &str, name: &str, value: T) -> Result<()> {
        let array = self.file.dataset(array);
        self.pending
            .check(array.and_then(|array| number_attribute(&array, name, value)))
    }

    /// Adds an array, stored as `T`: `f64`, or `f32` where half the size matters more.
    ///
    /// Each rank writes one contiguous slab of a contiguous dataset, by itself. Open MPI before
    /// 4.1.7 can silently corrupt writes that interleave.
    pub fn array<T: Real>(&mut self, slab: Slab<'_>) -> Result<()> {
        let mut shape = slab.rows.shape().to_vec();
        shape[0] = slab.total_rows;
        let dataset = self.dataset::<T>(slab.name, slab.description, &shape)?;
        self.pending.check(write_rows::<T>(&dataset, &slab))
    }

    /// Adds an array of two axes from `pieces` of whole rows, which only one rank has.
    pub fn table(
        &mut self,
        name: &str,
        description: &str,
        [rows, width]: [usize; 2],
        pieces: impl Iterator<Item = std::io::Result<Vec<f64>>>,
    ) -> Result<()> {
        let dataset = self.dataset::<f64>(name, description, &[rows, width])?;
        let write = || -> hdf5::Result<()> {
            let mut first = 0;
            for piece in pieces {
                let piece = piece.map_err(|cause| cause.to_string())?;
                let rows = first..first + piece.len() / width;
                first = rows.end;
                let values = ArrayViewD::from_shape(vec![rows.len(), width], &piece)?;
                dataset.write_slice(values, select_rows(rows, 2))?;
            }
            Ok(())
        };
        self.pending.check(write())
    }

    /// Adds a text of any length, as an array of UTF-8 bytes.
    pub fn document(&mut self, name: &str, description: &str, text: &str) -> Result<()> {
        let dataset = self.dataset::<u8>(name, description, &[text.len()])?;
        let written = self.is_root.then(|| dataset.write_raw(text.as_bytes()));
        self.pending.check(written.unwrap_or(Ok(())))
    }

    /// Closes the file, checks that it closed, and gives it its name.
    pub fn finish(self) -> Result<()> {
        self.close()?.publish()
    }

    /// Closes the file and checks that it closed, which dropping it would not.
    pub fn close(self) -> Result<PendingFile> {
        self.pending.check(self.file.close())?;
        Ok(self.pending)
    }

    fn dataset<T: H5Type>(
        &mut self,
        name: &str,
        description: &str,
        shape: &[usize],
    ) -> Result<hdf5::Dataset> {
        let bytes = size_of::<T>() * shape.iter().product::<usize>();
        self.pending.reserve(bytes + DATASET_OVERHEAD)?;
        let create = || {
            let dataset = self.file.new_dataset::<T>().shape(shape).create(name)?;
            text_attribute(&dataset, "description", description).map(|()| dataset)
        };
        self.pending.check(create())
    }
}

fn write_rows<T: Real>(dataset: &hdf5::Dataset, slab: &Slab<'_>) -> hdf5::Result<()> {
    let Some(rows_per_piece) = (PIECE * slab.rows.shape()[0]).checked_div(slab.rows.len()) else {
        return Ok(());
    };
    let (mut values, mut first) = (Vec::new(), slab.first_row);
    for piece in slab.rows.axis_chunks_iter(Axis(0), rows_per_piece.max(1)) {
        values.clear();
        flatten(&piece, T::round, &mut values);
        let rows = first..first + piece.shape()[0];
        first = rows.end;
        let converted = ArrayViewD::from_shape(piece.shape(), &values)?;
        dataset.write_slice(converted, select_rows(rows, piece.ndim()))?;
    }
    Ok(())
}

fn number_attribute<T: H5Type>(owner: &hdf5::Location, name: &str, value: T) -> hdf5::Result<()> {
    owner.new_attr::<T>().create(name)?.write_scalar(&value)
}

fn text_attribute(owner: &hdf5::Location, name: &str, value: &str) -> hdf5::Result<()> {
    let text: Text = value.parse().map_err(|cause| format!("{name}: {cause}"))?;
    let exact_length = TypeDescriptor::FixedUnicode(value.len().max(1));
    let attribute = owner.new_attr_builder().empty_as(&exact_length);
    attribute.create(name)?.write_scalar(&text)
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
