//! forces.csv and pressure_jump.csv: rows of numbers that round-trip, under one header line.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::files;
use super::layout::ModelDirectory;
use crate::error::{Context, Error, Result};

/// Named columns of numbers, as in forces.csv and pressure_jump.csv.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Table {
    names: Vec<String>,
    /// Row after row.
    values: Vec<f64>,
}

impl Table {
    pub fn new<'a>(names: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            names: names.into_iter().map(String::from).collect(),
            values: Vec::new(),
        }
    }

    /// Reads a table that platesim wrote, leaving out a last row that is still being written.
    pub fn read(path: &Path) -> Result<Self> {
        let text = fs::read_to_string(path)
            .map_err(|cause| Error::Input(format!("{}: {cause}", files::cannot_read(path))))?;
        let mut lines = text[..text.rfind('\n').unwrap_or(0)].lines();
        let header = lines.next().into_iter().flat_map(|line| line.split(','));
        let mut table = Self::new(header);
        for (index, line) in lines.enumerate() {
            let row: Option<Vec<f64>> = line.split(',').map(|cell| cell.parse().ok()).collect();
            let row = row.filter(|row| row.len() == table.names.len());
            table.push(row.ok_or_else(|| {
                let (path, line, count) = (path.display(), index + 2, table.names.len());
                Error::Input(format!("{path}:{line}: expected {count} numbers"))
            })?);
        }
        Ok(table)
    }

    /// Adds whole rows.
    pub fn push(&mut self, values: impl IntoIterator<Item = f64>) {
        self.values.extend(values);
    }

    pub fn names(&self) -> &[String] {
        &self.names
    }

    pub fn header(&self) -> String {
        self.names.join(",")
    }

    /// Row after row.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.names.len().max(1))
    }

    pub fn column(&self, name: &str) -> Option<Vec<f64>> {
        let index = self.names.iter().position(|other| other == name)?;
        Some(self.rows().map(|row| row[index]).collect())
    }

    fn write(&self, path: &Path) -> Result<()> {
        files::replace(path, self.header() + "\n" + &self.text_from(0))
    }

    /// Adds the rows from `first` on to a file that has those before.
    fn append(&self, path: &Path, first: usize) -> Result<()> {
        if first == self.rows().len() {
            return Ok(());
        }
        let file = fs::File::options().append(true).open(path);
        file.and_then(|mut file| file.write_all(self.text_from(first).as_bytes()))
            .context(|| files::cannot_write(path))
    }

    fn text_from(&self, first: usize) -> String {
        let mut text = String::new();
        let mut digits = ryu::Buffer::new();
        for row in self.rows().skip(first) {
            for value in row {
                // Adding zero turns −0 into 0.
                text += digits.format(value + 0.0);
                text.push(',');
            }
            text.pop();
            text.push('\n');
        }
        text
    }
}

/// A model's two tables.
#[derive(Clone, Debug, Default)]
pub struct Tables {
    pub forces: Table,
    pub pressure_jump: Table,
}

impl Tables {
    pub fn new(columns: &[&str]) -> Self {
        Self {
            forces: Table::new(columns.iter().copied()),
            pressure_jump: Table::new(["time", "position", "pressure_jump"]),
        }
    }

    /// Makes the files hold exactly these rows, and says how many that is.
    pub fn write(&self, directory: &ModelDirectory) -> Result<[usize; 2]> {
        self.forces.write(&directory.forces())?;
        self.pressure_jump.write(&directory.pressure_jump())?;
        Ok(self.lengths())
    }

    /// Brings up to date files that have `written` rows, and says how many they then have.
    pub fn append(&self, directory: &ModelDirectory, written: [usize; 2]) -> Result<[usize; 2]> {
        self.forces.append(&directory.forces(), written[0])?;
        self.pressure_jump
            .append(&directory.pressure_jump(), written[1])?;
        Ok(self.lengths())
    }

    fn lengths(&self) -> [usize; 2] {
        [&self.forces, &self.pressure_jump].map(|table| table.rows().len())
    }
}
