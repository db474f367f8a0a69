//! The force table, forces.csv: a row of numbers per step under one header line.

use std::fs;
use std::path::Path;

use super::files;
use crate::error::{Error, Result};

/// The columns that both models have. Each adds its own after them.
pub const COLUMNS: [&str; 10] = [
    "time",
    "normal_force",
    "tangential_force",
    "moment",
    "force_x",
    "force_y",
    "power",
    "x",
    "y",
    "angle",
];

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

    pub fn rows(&self) -> std::slice::ChunksExact<'_, f64> {
        self.values.chunks_exact(self.names.len().max(1))
    }

    pub fn column(&self, name: &str) -> Option<Vec<f64>> {
        let index = self.names.iter().position(|other| other == name)?;
        Some(self.rows().map(|row| row[index]).collect())
    }
}
