//! Reads back the tables of numbers that platesim writes, such as forces.csv.

use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};

use super::files;
use crate::error::{Error, Result};
use crate::results::cycles::{RowIter, Rows};

/// A table on disk, read a row at a time. A last row that is still being written is left out.
pub struct TableFile {
    path: PathBuf,
    names: Vec<String>,
}

impl TableFile {
    pub fn open(path: &Path) -> Result<Self> {
        let header = whole_lines(path)?.next().transpose()?;
        let names = header.iter().flat_map(|line| line.split(','));
        Ok(Self {
            path: path.into(),
            names: names.map(String::from).collect(),
        })
    }
}

impl Rows for TableFile {
    fn names(&self) -> Vec<&str> {
        self.names.iter().map(String::as_str).collect()
    }

    /// An empty cell is NaN.
    fn rows(&self) -> Result<RowIter<'_>> {
        let number = |cell: &str| {
            if cell.is_empty() {
                Some(f64::NAN)
            } else {
                cell.parse().ok()
            }
        };
        Ok(Box::new((1..).zip(whole_lines(&self.path)?).skip(1).map(
            move |(line, text)| {
                let row: Option<Vec<f64>> = text?.split(',').map(number).collect();
                let (path, count) = (self.path.display(), self.names.len());
                row.filter(|row| row.len() == count)
                    .ok_or_else(|| Error::Input(format!("{path}:{line}: expected {count} numbers")))
            },
        )))
    }
}

fn whole_lines(path: &Path) -> Result<impl Iterator<Item = Result<String>>> {
    let refuse = move |cause| Error::Input(format!("{}: {cause}", files::cannot_read(path)));
    let mut file = BufReader::new(File::open(path).map_err(refuse)?);
    Ok(std::iter::from_fn(move || {
        let mut line = String::new();
        match file.read_line(&mut line) {
            Ok(_) => line.ends_with('\n').then(|| Ok(line.trim_end().into())),
            Err(cause) => Some(Err(refuse(cause))),
        }
    }))
}
