//! Means over the later half of a run's cycles, and how far each may be from its long-run value.

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value};

use super::integrals::Cycle;
use super::period::Period;
use super::quantities::Quantity;

/// A quantity is steady if its uncertainty is within this share of its mean,
const OF_MEAN: f64 = 0.05;
/// or this share of its scale.
const OF_SCALE: f64 = 0.02;

/// `cycle_means` in summary.json.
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
    /// Each quantity and its `_uncertainty`; null where undefined.
    #[serde(flatten)]
    values: Map<String, Value>,
}

impl CycleMeans {
    pub(super) fn of(period: Period, cycles: &[Cycle], quantities: &[&Quantity]) -> Option<Self> {
        let first = cycles.len() / 2;
        let typical = Cycle::mean(cycles.get(first..).filter(|kept| !kept.is_empty())?);
        // One cycle says nothing of its own uncertainty, so then the start-up has to.
        let judged = &cycles[first.min(cycles.len().saturating_sub(2))..];
        let (mut values, mut unsteady) = (Map::new(), Vec::new());
        for quantity in quantities {
            let mean = quantity.of(&typical);
            // What an error in the period would do to it.
            let end = typical.end + period.relative_error * period.length;
            let stretched = (quantity.value)(&Cycle { end, ..typical });
            let error = mean.and_then(|mean| {
                Some(uncertainty(judged, quantity.value)? + (stretched - mean).abs())
            });
            if let (Some(mean), Some(error), Some(scale)) = (mean, error, quantity.scale)
                && error
                    > (OF_MEAN * mean.abs())
                        .max(OF_SCALE * scale(&typical))
                        .max(1e-9)
            {
                unsteady.push(quantity.name);
            }
            values.insert(quantity.name.into(), mean.into());
            values.insert(format!("{}_uncertainty", quantity.name), error.into());
        }
        let reason = match cycles.len() {
            1 => Some("its only cycle holds the start-up".into()),
            2 => Some("it has only one cycle after the start-up".into()),
            _ if unsteady.is_empty() => None,
            _ => Some(format!(
                "{} changed too much from cycle to cycle",
                unsteady.join(", ")
            )),
        };
        Some(Self {
            period: period.length,
            period_from: period.source.into(),
            first_cycle: first + 1,
            cycles: cycles.len() - first,
            settled: reason.is_none(),
            note: reason
                .map(|reason| format!("the run has not settled: {reason}; extend run.end_time")),
            values,
        })
    }

    /// The name, mean and uncertainty of each headline quantity that is defined.
    pub(crate) fn headlines(&self) -> impl Iterator<Item = (&'static str, f64, Option<f64>)> {
        let uncertainty = |name| self.get(&format!("{name}_uncertainty"));
        super::Cycles::headlines(true)
            .filter_map(move |name| Some((name, self.get(name)?, uncertainty(name))))
    }

    /// A quantity's mean, or with `_uncertainty` after its name that; none where it is undefined.
    pub fn get(&self, name: &str) -> Option<f64> {
        self.values.get(name)?.as_f64()
    }
}

/// The larger of two errors in the mean of a quantity over `cycles`.
///
/// Scatter gives Student's 95% interval. A drift may go on, and the slowest to die is that from
/// the starting vortex, as 1/t, which has still to cover its slope times t.
fn uncertainty(cycles: &[Cycle], quantity: fn(&Cycle) -> f64) -> Option<f64> {
    let count = cycles.len() as f64;
    let mean = |of: &dyn Fn(&Cycle) -> f64| cycles.iter().map(of).sum::<f64>() / count;
    let time = |cycle: &Cycle| 0.5 * (cycle.start + cycle.end);
    let (middle, average) = (mean(&time), mean(&quantity));
    let slope = mean(&|cycle| (time(cycle) - middle) * (quantity(cycle) - average))
        / mean(&|cycle| (time(cycle) - middle).powi(2));
    let scatter = (mean(&|cycle| (quantity(cycle) - average).powi(2)) / (count - 1.0)).sqrt();
    // Within 5% of Student's t from three cycles on. For two it is less, and the drift rules.
    let student = 1.96 + 2.4 / (count - 1.0) + 3.5 / (count - 1.0).powi(2);
    let error = (slope * middle).abs().max(student * scatter);
    (cycles.len() > 1 && error.is_finite()).then_some(error)
}
