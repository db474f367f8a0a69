//! A table that grows with a run, without growing in memory.
//!
//! Its rows are stored as raw numbers in a private file, from which checkpoints and the CSV files
//! are written. So nothing that is done to a CSV file meanwhile can lose a row or alter one.

use std::fs::{self, File};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::PathBuf;

use super::files;
use crate::error::{Context, Result};

/// About this many values are held, or copied, at a time.
pub const PIECE: usize = 1 << 16;

pub struct GrowingTable {
    pub header: String,
    pub width: usize,
    copies: Vec<CsvCopy>,
    /// It has no name, so it goes when the job does.
    raw: File,
    /// The number of values in `raw`, and those still to go there.
    stored: usize,
    pending: Vec<f64>,
}

struct CsvCopy {
    path: PathBuf,
    /// A factor for each column.
    scales: Vec<f64>,
    /// The number of values that it was left with, and its length in bytes then.
    written: Option<(usize, u64)>,
}

impl GrowingTable {
    /// Any file at `path` stays as it is until the first [`GrowingTable::flush`].
    pub fn create(path: PathBuf, names: &[&str]) -> Result<Self> {
        path.parent().map_or(Ok(()), files::create_directory)?;
        let (partial, mut options) = (files::partial(&path), File::options());
        let raw = (options.read(true).write(true).create(true).truncate(true)).open(&partial);
        let raw = raw.and_then(|raw| fs::remove_file(&partial).map(|()| raw));
        let mut table = Self {
            raw: raw.context(|| files::cannot_write(&path))?,
            header: names.join(","),
            width: names.len(),
            copies: Vec::new(),
            stored: 0,
            pending: Vec::new(),
        };
        table.add_scaled_copy(path, vec![1.0; names.len()]);
        Ok(table)
    }

    pub fn add_scaled_copy(&mut self, path: PathBuf, scales: Vec<f64>) {
        let written = None;
        self.copies.push(CsvCopy {
            path,
            scales,
            written,
        });
    }

    /// Adds whole rows, in memory, until they are stored or flushed.
    pub fn push(&mut self, values: &[f64]) {
        self.pending.extend_from_slice(values);
    }

    pub fn store_if_full(&mut self) -> Result<()> {
        match self.pending.len() >= PIECE {
            true => self.store(),
            false => Ok(()),
        }
    }

    pub fn store(&mut self) -> Result<()> {
        (self.raw.seek(SeekFrom::Start(8 * self.stored as u64)))
            .and_then(|_| self.raw.write_all(bytemuck::cast_slice(&self.pending)))
            .context(|| files::cannot_write(&self.copies[0].path))?;
        self.stored += self.pending.len();
        self.pending.clear();
        Ok(())
    }

    /// Brings the CSV files up to date. They are not synced: a restart writes them again.
    pub fn flush(&mut self) -> Result<()> {
        self.store()?;
        for index in 0..self.copies.len() {
            self.copies[index].written = Some((self.stored, self.update(&self.copies[index])?));
        }
        Ok(())
    }

    /// Appends to a file that is as it was left, and replaces any other. Gives its new length.
    fn update(&self, copy: &CsvCopy) -> Result<u64> {
        let (path, doing) = (&copy.path, || files::cannot_write(&copy.path));
        if let Some((first, length)) = copy.written {
            match File::options().append(true).open(path) {
                Ok(file) if file.metadata().context(doing)?.len() == length => {
                    return self.append(file, first, &copy.scales).context(doing);
                }
                Err(cause) if cause.kind() != io::ErrorKind::NotFound => {
                    return Err(cause).context(doing);
                }
                _ => log::warn!("{} was moved or changed; writing it again", path.display()),
            }
        }
        path.parent().map_or(Ok(()), files::create_directory)?;
        files::replace_with(path, |mut file| {
            writeln!(file, "{}", self.header)?;
            self.append(file, 0, &copy.scales)
        })
    }

    fn append(&self, mut file: File, first: usize, scales: &[f64]) -> io::Result<u64> {
        for piece in self.pieces(first) {
            let mut values = piece?;
            (values.iter_mut().zip(scales.iter().cycle())).for_each(|(value, by)| *value *= by);
            file.write_all(text_of(values.chunks_exact(self.width)).as_bytes())?;
        }
        Ok(file.metadata()?.len())
    }

    /// Those that have been stored.
    pub fn rows(&self) -> usize {
        self.stored / self.width
    }

    /// The stored values from the `first`, several rows at a time.
    pub fn pieces(&self, first: usize) -> impl Iterator<Item = io::Result<Vec<f64>>> {
        let (length, mut raw) = (PIECE.next_multiple_of(self.width), &self.raw);
        (first..self.stored).step_by(length).map(move |first| {
            let mut piece = vec![0.0; length.min(self.stored - first)];
            raw.seek(SeekFrom::Start(8 * first as u64))?;
            raw.read_exact(bytemuck::cast_slice_mut(&mut piece))?;
            Ok(piece)
        })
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
