//! A normal-force history, with what is needed to tell it from noise.

use std::path::Path;

use super::series::Series;
use crate::error::{Error, Result};
use crate::simulation::COLUMNS;
use crate::storage::forces::Table;

/// What counts as no movement, relative to the coordinates: a few roundings.
const STILL: f64 = 1e-14;
/// A solver's tolerance lets a force that should cancel reach this share of the moment.
const CANCELLED: f64 = 1e-4;
/// The start of a run, in samples: too few for an instability to have grown.
const EARLY_SAMPLES: usize = 20;

#[derive(Clone, Debug)]
pub struct History {
    pub normal_force: Series,
    pub moment: Option<Series>,
    pub tangential_force: Option<Series>,
    /// Unknown for a table that does not give the motion.
    pub(super) symmetry: Option<Symmetry>,
}

/// A symmetry of the motion that makes the exact normal force zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Symmetry {
    /// The plate slides along its own line, so the flow is the same above and below.
    Mirror,
    /// The plate turns about its fixed centre, so each half undoes the other's force.
    HalfTurn,
    Absent,
}

impl History {
    /// From a table with the columns of `forces.csv`, of which only `time` and `normal_force`
    /// are needed. The times must increase.
    pub fn from_columns<'a>(column: impl Fn(&str) -> Option<&'a [f64]>) -> Option<Self> {
        let times = column("time")?;
        let series = |name| column(name).map(|values| Series::new(times, values));
        let symmetry = || Some(Symmetry::of(column("x")?, column("y")?, column("angle")?));
        Some(Self {
            normal_force: series("normal_force")?,
            moment: series("moment"),
            tangential_force: series("tangential_force"),
            symmetry: symmetry(),
        })
    }

    /// From a forces.csv, which may be empty or end in a row that is still being written.
    pub fn read(path: &Path) -> Result<Self> {
        let mut table = Table::read(path)?;
        if table.names().iter().all(String::is_empty) {
            table = Table::new(COLUMNS);
        }
        let columns = COLUMNS.map(|name| (name, table.column(name)));
        let column = |name: &str| columns.iter().find(|c| c.0 == name)?.1.as_deref();
        let refuse =
            |line, cause: &str| Error::Input(format!("{}:{line}: {cause}", path.display()));
        for (name, values) in &columns {
            if let Some((row, cause)) = values.as_ref().and_then(|values| first_fault(name, values))
            {
                return Err(refuse(row + 2, &cause));
            }
        }
        Self::from_columns(column).ok_or_else(|| refuse(1, "expected `time` and `normal_force`"))
    }

    /// Another `load`, which takes the normal force's place in a comparison. The normal force of
    /// the `same` plate tells it from round-off.
    pub(super) fn of_load(load: Series, same: Option<&Self>) -> Self {
        Self {
            normal_force: load,
            moment: same.map(|same| same.normal_force.clone()),
            tangential_force: same.and_then(|same| same.tangential_force.clone()),
            symmetry: Some(Symmetry::Absent),
        }
    }

    /// The history at other times, with its loads times a `factor`.
    pub(super) fn mapped(&self, time: impl Fn(f64) -> f64, factor: f64) -> Self {
        let map = |series: &Series| series.clone().mapped(&time, factor);
        Self {
            normal_force: map(&self.normal_force),
            moment: self.moment.as_ref().map(map),
            tangential_force: self.tangential_force.as_ref().map(map),
            symmetry: self.symmetry,
        }
    }

    /// Whether the force is nothing but rounding error, however far an instability has since
    /// amplified it, given that the motion has this symmetry.
    pub(super) fn vanishes_by(&self, symmetry: Symmetry) -> bool {
        match symmetry {
            Symmetry::Mirror => true,
            Symmetry::HalfTurn => self.starts_balanced(),
            Symmetry::Absent => false,
        }
    }

    /// A model that sheds from one edge only breaks the half-turn symmetry from its first steps.
    fn starts_balanced(&self) -> bool {
        let Some(moment) = &self.moment else {
            return false;
        };
        let under_way = CANCELLED * largest(moment.values());
        let (force, moment) = (self.normal_force.values().iter().zip(moment.values()))
            .filter(|(_, moment)| moment.abs() > under_way)
            .take(EARLY_SAMPLES)
            .fold((0.0, 0.0), |sum, (f, m)| (sum.0 + f.abs(), sum.1 + m.abs()));
        force < CANCELLED * moment
    }
}

impl Symmetry {
    fn of(x: &[f64], y: &[f64], degrees: &[f64]) -> Self {
        let constant = |values: &[f64], scale: f64| {
            (values.iter()).all(|value| (value - values[0]).abs() <= STILL * scale)
        };
        let reach = largest(x).max(largest(y));
        let (sin, cos) = degrees.first().unwrap_or(&0.0).to_radians().sin_cos();
        let across: Vec<f64> = x.iter().zip(y).map(|(x, y)| cos * y - sin * x).collect();
        if constant(degrees, largest(degrees)) && constant(&across, reach) {
            Self::Mirror
        } else if constant(x, reach.max(0.5)) && constant(y, reach.max(0.5)) {
            Self::HalfTurn
        } else {
            Self::Absent
        }
    }
}

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// The first row of a column that cannot belong to a history, and why.
fn first_fault(name: &str, values: &[f64]) -> Option<(usize, String)> {
    values.iter().enumerate().find_map(|(row, &value)| {
        if !value.is_finite() {
            Some((row, format!("`{name}` is {value}")))
        } else if name == "time" && row > 0 && value <= values[row - 1] {
            Some((
                row,
                format!(
                    "time must increase, but {value} follows {}",
                    values[row - 1]
                ),
            ))
        } else {
            None
        }
    })
}
