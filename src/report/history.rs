//! A normal-force history, with what is needed to tell it from noise.

use super::Series;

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
