//! How far two histories of a load differ.

use std::fmt;
use std::path::Path;

use super::series::{L1Norms, Span};
use super::{History, Rows, noise};
use crate::error::Result;
use crate::storage::forces::TableFile;

/// Whether a force is noise is judged on this many rows from the start, and some hundreds after.
const LEADING_ROWS: usize = 4096;

/// Displays as the error and its span, or as the reason why there is none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Agreement {
    /// 2‖a − b‖ / (‖a‖ + ‖b‖) in the L1 norm over `span`: 0 for equal forces, 2 at most.
    Measured { error: f64, span: Span },
    /// Both forces are zero but for noise, so their relative error means nothing.
    Noise { span: Span },
    /// The histories have no time in common.
    Disjoint,
}

impl Agreement {
    /// Compares a `load` over the part of `window` that both histories cover.
    pub fn between(a: &History, b: &History, load: &str, window: Span) -> Self {
        let compare = || {
            let span = a.span()?.overlap(b.span()?)?.overlap(window)?;
            let norms = a.series(load)?.l1_norms(&b.series(load)?, span)?;
            let error = norms.relative_error();
            Some(match noise::are_noise([a, b], load, span) {
                true => Self::Noise { span },
                false => Self::Measured { error, span },
            })
        };
        compare().unwrap_or(Self::Disjoint)
    }

    /// Likewise for the normal force in the whole of two forces.csv files, without holding either.
    pub fn of_files(paths: [&Path; 2]) -> Result<Self> {
        let [a, b] = [TableFile::open(paths[0])?, TableFile::open(paths[1])?];
        let outlines = [
            outline(&a)?.found_at(paths[0]),
            outline(&b)?.found_at(paths[1]),
        ];
        let rough = Self::between(&outlines[0], &outlines[1], "normal_force", Span::ALL);
        let Self::Measured { span, .. } = rough else {
            return Ok(rough);
        };
        // The outlines have shown that every row can be read.
        let rows = [a.rows()?, b.rows()?];
        let points = rows.map(|rows| rows.map_while(Result::ok).map(|row| [row[0], row[1]]));
        let error = L1Norms::of(points, span).relative_error();
        Ok(Self::Measured { error, span })
    }

    /// The time that was compared.
    pub fn span(self) -> Option<Span> {
        match self {
            Self::Measured { span, .. } | Self::Noise { span } => Some(span),
            Self::Disjoint => None,
        }
    }

    /// The relative L1 error, where it is defined.
    pub fn error(self) -> Option<f64> {
        match self {
            Self::Measured { error, .. } => Some(error),
            Self::Noise { .. } | Self::Disjoint => None,
        }
    }
}

impl fmt::Display for Agreement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Measured { error, span } if error > 0.0 && error < 1e-2 => {
                write!(f, "{error:.2e} over {span}")
            }
            Self::Measured { error, span } => write!(f, "{error:.4} over {span}"),
            Self::Noise { span } => {
                write!(
                    f,
                    "undefined: both loads are zero but for noise over {span}"
                )
            }
            Self::Disjoint => f.write_str("undefined: the histories have no time in common"),
        }
    }
}

/// The table's leading rows, ever sparser ones, and its last.
fn outline(file: &TableFile) -> Result<History> {
    let (mut rows, mut next) = (Vec::new(), 0);
    for (index, row) in file.rows()?.enumerate() {
        if index < next {
            rows.pop();
        } else {
            next = index + 1 + index.saturating_sub(LEADING_ROWS) / 64;
        }
        rows.push(row?);
    }
    let columns = (0..).map(|i| rows.iter().map(|row| row[i]).collect());
    Ok(file.names().into_iter().zip(columns).collect())
}
