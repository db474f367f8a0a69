//! The agreement of two force tables of any length, without holding either.

use std::path::Path;

use super::{Agreement, History, Span};
use crate::error::{Error, Result};
use crate::results::cycles::Rows;
use crate::storage::forces::TableFile;

/// Whether a force is noise is judged on this many rows from the start, and some hundreds after.
const LEADING_ROWS: usize = 4096;

impl Agreement {
    /// As [`Agreement::between`] gives for the whole of two forces.csv files.
    pub fn of_files(paths: [&Path; 2]) -> Result<Self> {
        let [first, second] = [TableFile::open(paths[0])?, TableFile::open(paths[1])?];
        let outlines = [outline(&first, paths[0])?, outline(&second, paths[1])?];
        Ok(match Self::between(&outlines[0], &outlines[1], Span::ALL) {
            Self::Measured { span, .. } => Self::Measured {
                error: error(&first, &second, span)?,
                span,
            },
            undefined => undefined,
        })
    }
}

/// The table's leading rows, ever sparser ones, and its last.
fn outline(file: &TableFile, path: &Path) -> Result<History> {
    let names = file.names();
    let (mut rows, mut next) = (Vec::new(), 0);
    for (index, row) in file.rows()?.enumerate() {
        if index < next {
            rows.pop();
        } else {
            next = index + 1 + index.saturating_sub(LEADING_ROWS) / 64;
        }
        rows.push(row?);
    }
    let columns: Vec<Vec<f64>> = (0..names.len())
        .map(|i| rows.iter().map(|row| row[i]).collect())
        .collect();
    let column = |name: &str| Some(&columns[names.iter().position(|other| *other == name)?][..]);
    let history =
        History::from_columns(column).filter(|_| names.starts_with(&["time", "normal_force"]));
    history.ok_or_else(|| Error::Input(format!("{} is not a force table", path.display())))
}

/// Walks both tables at once, by the trapezoid rule on the times of both.
fn error(first: &TableFile, second: &TableFile, span: Span) -> Result<f64> {
    let mut rows = [first.rows()?, second.rows()?];
    // Each table's time and force on either side of the present.
    let mut brackets = [[[f64::NEG_INFINITY, 0.0]; 2]; 2];
    let (mut time, mut latest, mut sums) = (span.from, None, [0.0; 2]);
    loop {
        for (bracket, rows) in brackets.iter_mut().zip(&mut rows) {
            while bracket[1][0] <= time {
                let row = rows.next().transpose()?;
                let next = row.map_or([f64::INFINITY, bracket[1][1]], |row| [row[0], row[1]]);
                *bracket = [bracket[1], next];
            }
        }
        let [a, b] = brackets.map(|[[t0, f0], [t1, f1]]| f0 + (time - t0) / (t1 - t0) * (f1 - f0));
        let values = [(a - b).abs(), a.abs() + b.abs()];
        if let Some((before, old)) = latest.replace((time, values)) {
            sums = [0, 1].map(|i| sums[i] + (old[i] + values[i]) * (time - before));
        }
        if time >= span.to {
            return Ok(2.0 * sums[0] / sums[1]);
        }
        time = brackets[0][1][0].min(brackets[1][1][0]);
    }
}
