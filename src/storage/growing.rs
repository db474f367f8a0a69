//! A table that grows with a run, without growing in memory.
//!
//! Its rows go to a CSV file, for people, and to a private file of raw numbers, for checkpoints.
//! So nothing that is done to the CSV file meanwhile can get into a checkpoint.

use std::fs::{self, File};
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

use super::files;
use crate::error::{Context, Result};

/// About this many values are held, or copied, at a time.
pub const PIECE: usize = 1 << 16;

pub struct GrowingTable {
    pub header: String,
    pub width: usize,
    path: PathBuf,
    /// Until it is published, the CSV file has a temporary name.
    is_published: bool,
    /// It has no name, so it goes when the job does.
    raw: File,
    flushed: usize,
    pending: Vec<f64>,
}

impl GrowingTable {
    /// Any file at `path` stays as it is until [`GrowingTable::publish`].
    pub fn create(path: PathBuf, names: &[impl AsRef<str>]) -> Result<Self> {
        let header = Vec::from_iter(names.iter().map(AsRef::as_ref)).join(",");
        let create = |partial: &Path| -> io::Result<File> {
            let raw = File::options()
                .read(true)
                .write(true)
                .create(true)
                .truncate(true)
                .open(partial)?;
            fs::remove_file(partial)?;
            fs::write(partial, format!("{header}\n")).map(|()| raw)
        };
        Ok(Self {
            raw: create(&files::partial(&path)).context(|| files::cannot_write(&path))?,
            header,
            width: names.len(),
            path,
            is_published: false,
            flushed: 0,
            pending: Vec::with_capacity(PIECE + names.len()),
        })
    }

    /// Adds whole rows, in memory. The caller flushes a table that [`GrowingTable::is_full`].
    pub fn push(&mut self, values: impl IntoIterator<Item = f64>) {
        self.pending.extend(values);
    }

    pub fn is_full(&self) -> bool {
        self.pending.len() >= PIECE
    }

    /// Brings the files up to date. They are not synced: a restart writes them again.
    pub fn flush(&mut self) -> Result<()> {
        if self.pending.is_empty() {
            return Ok(());
        }
        let path = if self.is_published {
            &self.path
        } else {
            &files::partial(&self.path)
        };
        let text = text_of(self.pending.chunks_exact(self.width));
        let csv = File::options().append(true).open(path);
        csv.and_then(|mut file| file.write_all(text.as_bytes()))
            .and_then(|()| self.raw.write_all(bytemuck::cast_slice(&self.pending)))
            .context(|| files::cannot_write(&self.path))?;
        self.flushed += self.pending.len();
        self.pending.clear();
        Ok(())
    }

    /// Gives the CSV file its name.
    pub fn publish(&mut self) -> Result<()> {
        self.flush()?;
        files::adopt_partial(&self.path)?;
        self.is_published = true;
        Ok(())
    }

    /// Those that have been flushed.
    pub fn rows(&self) -> usize {
        self.flushed / self.width
    }

    /// Hands over the flushed rows, several at a time.
    pub fn pieces(&self) -> impl Iterator<Item = io::Result<Vec<f64>>> {
        let length = PIECE.next_multiple_of(self.width);
        (0..self.flushed).step_by(length).map(move |first| {
            let mut piece = vec![0.0; length.min(self.flushed - first)];
            let bytes = bytemuck::cast_slice_mut(&mut piece);
            self.raw
                .read_exact_at(bytes, 8 * first as u64)
                .map(|()| piece)
        })
    }
}

impl Drop for GrowingTable {
    fn drop(&mut self) {
        if !self.is_published {
            fs::remove_file(files::partial(&self.path)).ok();
        }
    }
}

/// Lines of CSV whose numbers read back exactly. NaN is an empty cell.
pub fn text_of(rows: impl Iterator<Item = impl AsRef<[f64]>>) -> String {
    let (mut text, mut digits) = (String::new(), ryu::Buffer::new());
    for row in rows {
        for value in row.as_ref() {
            if !value.is_nan() {
                // Adding zero turns −0 into 0.
                text += digits.format(value + 0.0);
            }
            text.push(',');
        }
        text.pop();
        text.push('\n');
    }
    text
}
