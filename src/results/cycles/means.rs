//! The three kinds of mean: over cycles, of a steady flow, and over time for an irregular one.

use serde::{Deserialize, Serialize};

use super::quantities::{Needs, reported};
use super::sample::{LIFT, MOMENT, THRUST};
use super::search::Period;
use super::values::{Basis, Values};
use super::window::Window;
use crate::case::rounded;

/// A run without cycles is cut into this many windows.
pub const WINDOWS: usize = 16;
/// The fewest cycles to be averaged in a run that has settled; and in one that `run.settle` ends,
/// which is looked at often enough for two to agree by chance.
const FEWEST_CYCLES: [usize; 2] = [2, 3];

/// Means over the later half of a run's cycles: `cycle_means` in summary.json.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct CycleMeans {
    /// The length of a cycle.
    pub period: f64,
    /// "case", "motion" or "force".
    pub period_from: String,
    /// Counting from 1. The cycles before it are the start-up.
    pub first_cycle: usize,
    /// How many are averaged.
    pub cycles: usize,
    /// Whether the loads have stopped changing from cycle to cycle.
    pub settled: bool,
    /// What is still changing, and what to do, if the run has not settled.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(flatten)]
    pub(super) values: Values,
}

/// Means at the end of a run without cycles: `steady_values` or `time_means` in summary.json.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct TimeMeans {
    /// The time at which the average starts.
    pub start: f64,
    /// The time at which it ends.
    pub end: f64,
    /// Whether the means are known well enough.
    pub settled: bool,
    /// What is still changing, and what to do, if they are not.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub note: Option<String>,
    #[serde(flatten)]
    pub(super) values: Values,
}

/// What is to be reported, and how well it must be known.
#[derive(Clone, Copy)]
pub struct Demand {
    pub is_free: bool,
    /// `run.settle`.
    pub settle: f64,
}

impl Demand {
    /// The values that a flow which `has` so much gives a meaning, and why they have not settled.
    fn values(self, basis: &Basis, has: Needs) -> (Values, Option<String>) {
        let quantities = reported(self.is_free).filter(|quantity| quantity.needs <= has);
        let (values, unsettled) = Values::of(basis, quantities, self.settle);
        let names = match &unsettled[..] {
            [] => return (values, None),
            [one] => format!("{one} is"),
            [first, second] => format!("{first} and {second} are"),
            [first, second, ..] => format!("{first}, {second} and more are"),
        };
        let reason = match self.settle > 0.0 {
            true => format!("{names} not yet known to run.settle = {}", self.settle),
            false => format!("{names} still changing"),
        };
        (values, Some(reason))
    }
}

fn note(reason: String) -> String {
    format!("the run has not settled: {reason}; extend run.end_time")
}

impl CycleMeans {
    /// There is at least one of the `cycles`.
    pub(super) fn of(period: Period, cycles: &[Window], demand: Demand) -> Self {
        let first = cycles.len() / 2;
        let basis = Basis {
            averaged: &cycles[first..],
            // One cycle says nothing of its own uncertainty, so then the start-up has to.
            judged: &cycles[first.min(cycles.len().saturating_sub(2))..],
            period_error: period.relative_error,
        };
        let (values, unsettled) = demand.values(&basis, Needs::Period);
        let reason = match basis.averaged.len() {
            _ if first == 0 => Some("its only cycle holds the start-up".into()),
            1 => Some("it has only one cycle after the start-up".into()),
            few if few < FEWEST_CYCLES[usize::from(demand.settle > 0.0)] => {
                unsettled.or(Some("run.settle needs five cycles".into()))
            }
            _ => unsettled.map(|reason| reason + &trend(basis.averaged)),
        };
        Self {
            period: period.length,
            period_from: period.source.into(),
            first_cycle: first + 1,
            cycles: basis.averaged.len(),
            settled: reason.is_none(),
            note: reason.map(note),
            values,
        }
    }

    /// A quantity's mean, or with `_uncertainty` after its name that; none where it is undefined.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.values.get(name)
    }

    /// Why a quantity has no mean, if it means nothing for this flow.
    pub fn withheld(&self, name: &str) -> Option<&str> {
        self.values.withheld.get(name).map(String::as_str)
    }
}

/// Which way an oscillation is going, if it goes the same way in every cycle: flutter, or none.
fn trend(cycles: &[Window]) -> String {
    let swings = Vec::from_iter(cycles.iter().map(|cycle| cycle.deviation(LIFT)));
    let last = swings.len() - 1;
    let trend = match swings[last] / swings[0] {
        1.05.. if last > 1 && swings.is_sorted() => "growing",
        ..0.95 if last > 1 && swings.iter().rev().is_sorted() => "dying away",
        _ => return String::new(),
    };
    let rate = (swings[last] / swings[0]).ln() / (cycles[last].start - cycles[0].start);
    format!(
        ", and the oscillation is {trend} as exp({} t)",
        rounded(rate, 2)
    )
}

impl TimeMeans {
    /// The last of a run's [`WINDOWS`], if its loads have all but stopped changing.
    pub(super) fn of_steady_flow(windows: &[Window], demand: Demand) -> Option<Self> {
        let [_, _, before, last] = windows.as_chunks::<{ WINDOWS / 4 }>().0 else {
            return None;
        };
        let [before, typical] = [before, last].map(|quarter| Window::mean(quarter));
        let change = |window: &Window| {
            let squares = [THRUST, LIFT, MOMENT].map(|load| window.deviation(load).powi(2));
            squares.iter().sum::<f64>().sqrt()
        };
        // An oscillation that is slight but lasting is not steady.
        let dying = (0.01 * typical.force()).min(0.8 * change(&before));
        let basis = Basis {
            averaged: &last[last.len() - 1..],
            // Loads that are only passing through an extreme have no slope in the last quarter.
            judged: &windows[WINDOWS / 2..],
            period_error: 0.0,
        };
        let is_steady = change(&typical) <= dying.max(1e-5 * typical.force()).max(1e-12);
        // A heavy plate in a slow swing has nearly constant loads at its top speed.
        let is_at_rest = (last.iter()).all(|window| window.creep <= 1e-3 * typical.speed() + 1e-9);
        (is_steady && is_at_rest).then(|| Self::of(&basis, Needs::Nothing, demand))
    }

    /// The later half of them, each of which counts as one measurement.
    pub(super) fn of_irregular_flow(windows: &[Window], demand: Demand) -> Self {
        let later = &windows[WINDOWS / 2..];
        let basis = Basis {
            averaged: later,
            judged: later,
            period_error: 0.0,
        };
        Self::of(&basis, Needs::Unsteadiness, demand)
    }

    fn of(basis: &Basis, has: Needs, demand: Demand) -> Self {
        let (values, unsettled) = demand.values(basis, has);
        Self {
            start: basis.averaged[0].start,
            end: basis.averaged[basis.averaged.len() - 1].end,
            settled: unsettled.is_none(),
            note: unsettled.map(note),
            values,
        }
    }

    /// As [`CycleMeans::get`].
    pub fn get(&self, name: &str) -> Option<f64> {
        self.values.get(name)
    }
}
