//! Tells a load from rounding error, whose relative error would mean nothing.

use super::{History, Span};
use crate::motion::largest;

/// A load this far below the others is lost in their rounding.
const ROUND_OFF: f64 = 1e-13;
/// What counts as no movement, relative to the coordinates: a few roundings.
const STILL: f64 = 1e-14;
/// A solver's tolerance lets a force that should cancel reach this share of the moment.
const CANCELLED: f64 = 1e-4;
/// The start of a run, in samples: too few for an instability to have grown.
const EARLY_SAMPLES: usize = 20;

/// A symmetry of the motion that makes the exact normal force zero.
#[derive(Clone, Copy, PartialEq)]
enum Symmetry {
    /// The plate slides along its own line, so the flow is the same above and below.
    Mirror,
    /// The plate turns about its fixed centre, so each half undoes the other's force.
    HalfTurn,
    Absent,
}

/// Whether a `load` is rounding error in both histories, however far an instability amplified it.
pub fn are_noise(histories: [&History; 2], load: &str, span: Span) -> bool {
    let norm = |history: &History, name| {
        let series = history.series(name)?;
        Some(series.l1_norms(&series, span)?.each[0])
    };
    let others = ["normal_force", "tangential_force", "moment"].map(|name| {
        let norms = histories.iter().filter_map(|history| norm(history, name));
        norms.sum::<f64>()
    });
    let floor = ROUND_OFF * others.iter().sum::<f64>();
    let symmetries = histories.map(Symmetry::of);
    [0, 1].into_iter().all(|side| {
        // A table without the motion may be of the same motion as its partner.
        let borrowed = symmetries[1 - side].filter(|&symmetry| symmetry == Symmetry::HalfTurn);
        let cancels = match symmetries[side].or(borrowed) {
            Some(Symmetry::Mirror) => true,
            Some(Symmetry::HalfTurn) => starts_balanced(histories[side]) == Some(true),
            _ => false,
        };
        (cancels && load == "normal_force") || norm(histories[side], load) <= Some(floor)
    })
}

/// A model that sheds from one edge only breaks the half-turn symmetry from its first steps.
fn starts_balanced(history: &History) -> Option<bool> {
    let (force, moment) = (history.column("normal_force")?, history.column("moment")?);
    let under_way = CANCELLED * largest(moment);
    let (force, moment) = (force.iter().zip(moment))
        .filter(|(_, moment)| moment.abs() > under_way)
        .take(EARLY_SAMPLES)
        .fold((0.0, 0.0), |sum, (f, m)| (sum.0 + f.abs(), sum.1 + m.abs()));
    Some(force < CANCELLED * moment)
}

impl Symmetry {
    /// Unknown for a history that does not give the motion.
    fn of(history: &History) -> Option<Self> {
        // A bend or a neighbour loads a plate however it moves.
        if history.has_neighbours || history.column("left_x").is_some() {
            return Some(Self::Absent);
        }
        let [x, y, degrees] = ["x", "y", "angle"].map(|name| history.column(name));
        let (x, y, degrees) = (x?, y?, degrees?);
        let constant = |values: &[f64], scale: f64| {
            (values.iter()).all(|value| (value - values[0]).abs() <= STILL * scale)
        };
        let reach = largest(x).max(largest(y));
        let (sin, cos) = degrees.first()?.to_radians().sin_cos();
        let across: Vec<f64> = x.iter().zip(y).map(|(x, y)| cos * y - sin * x).collect();
        if constant(degrees, largest(degrees)) && constant(&across, reach) {
            Some(Self::Mirror)
        } else if constant(x, reach.max(0.5)) && constant(y, reach.max(0.5)) {
            Some(Self::HalfTurn)
        } else {
            Some(Self::Absent)
        }
    }
}
