//! A run's columns against time, their integrals, and how far two histories agree.

mod agreement;
mod noise;
mod series;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use super::cycles::{RowIter, Rows};
use crate::error::{Error, Result};
use crate::storage::forces::TableFile;
pub use agreement::Agreement;
pub use series::{Series, Span, Trapezoid};

/// Named columns of equal length, as in forces.csv. A clone shares the numbers.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct History {
    columns: Vec<(String, Arc<[f64]>)>,
    /// Whether it is known to be of one plate among several.
    has_neighbours: bool,
}

impl History {
    /// All of some `rows`, which may be those of any table that a run writes.
    pub fn of(rows: &dyn Rows) -> Result<Self> {
        let mut columns = vec![Vec::new(); rows.names().len()];
        rows.for_each(&mut |row| columns.iter_mut().zip(row).for_each(|(c, &v)| c.push(v)))?;
        Ok(rows.names().into_iter().zip(columns).collect())
    }

    /// A forces.csv, which may be empty or end in a row that is still being written.
    pub fn read(path: &Path) -> Result<Self> {
        let history = Self::of(&TableFile::open(path)?)?.found_at(path);
        match history.first_fault() {
            Some((line, cause)) => Err(Error::Input(format!("{}:{line}: {cause}", path.display()))),
            None => Ok(history),
        }
    }

    /// Several plates' tables have a folder `plates` beside them, or are in one.
    fn found_at(mut self, path: &Path) -> Self {
        let is_within = path
            .ancestors()
            .nth(2)
            .is_some_and(|folder| folder.ends_with("plates"));
        self.has_neighbours = path.with_file_name("plates").is_dir() || is_within;
        self
    }

    /// The first line that cannot belong to a forces.csv, and why.
    fn first_fault(&self) -> Option<(usize, String)> {
        let is_blank = self.columns.iter().all(|(name, _)| name.is_empty());
        if !is_blank && self.series("normal_force").is_none() {
            return Some((1, "expected `time` and `normal_force`".into()));
        }
        for (name, values) in &self.columns {
            if let Some(row) = values.iter().position(|value| !value.is_finite()) {
                return Some((row + 2, format!("`{name}` is {}", values[row])));
            }
        }
        let times = self.column("time")?;
        let row = times.windows(2).position(|pair| pair[1] <= pair[0])?;
        let (before, time) = (times[row], times[row + 1]);
        let cause = format!("time must increase, but {time} follows {before}");
        Some((row + 3, cause))
    }

    /// With a column added on the right, or replaced.
    pub fn with(mut self, name: &str, values: impl IntoIterator<Item = f64>) -> Self {
        let values = values.into_iter().collect();
        match self.columns.iter_mut().find(|column| column.0 == name) {
            Some(column) => column.1 = values,
            None => self.columns.push((name.into(), values)),
        }
        self
    }

    fn shared(&self, name: &str) -> Option<&Arc<[f64]>> {
        Some(&self.columns.iter().find(|column| column.0 == name)?.1)
    }

    pub fn column(&self, name: &str) -> Option<&[f64]> {
        Some(self.shared(name)?)
    }

    /// A column against time.
    pub fn series(&self, name: &str) -> Option<Series> {
        let (times, values) = (self.shared("time")?.clone(), self.shared(name)?.clone());
        Some(Series { times, values })
    }

    /// From the first row to the last; none with fewer than two.
    pub fn span(&self) -> Option<Span> {
        self.series("time")?.span()
    }
}

impl<'a> FromIterator<(&'a str, Vec<f64>)> for History {
    fn from_iter<T: IntoIterator<Item = (&'a str, Vec<f64>)>>(columns: T) -> Self {
        let owned = |(name, values): (&str, Vec<f64>)| (name.into(), values.into());
        let columns = columns.into_iter().map(owned).collect();
        Self {
            columns,
            has_neighbours: false,
        }
    }
}

impl Rows for History {
    fn names(&self) -> Vec<&str> {
        self.columns.iter().map(|(name, _)| &name[..]).collect()
    }

    fn rows(&self) -> Result<RowIter<'_>> {
        let count = self.columns.first().map_or(0, |column| column.1.len());
        let row = |index| Ok(self.columns.iter().map(|column| column.1[index]).collect());
        Ok(Box::new((0..count).map(row)))
    }
}
