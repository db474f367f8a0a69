//! `run.settle`: whether a run may end early, because its means are known well enough.
//!
//! The answer follows from the case and the rows alone, so a restart finds the same step.

use std::ops::Range;

use super::{Analysis, Rows, prescribed};
use crate::case::{Case, ModelKind};
use crate::error::Result;

/// A formula's period is looked for up to this time, and not up to an end that a restart may move.
const HORIZON: f64 = 200.0;
/// Without a period, the interval is this many steps.
const STEPS: f64 = 128.0;
/// Each check reads all the rows, so there are only 2⁴ while the time doubles.
const CHECK_BITS: u32 = 4;
/// A check comes this share of an interval late, so that a cycle is sure to be whole.
const DELAY: f64 = 1e-3;

#[derive(Clone, Copy, Debug)]
pub struct Settling {
    kind: ModelKind,
    /// The checks are at multiples of this; none without `run.settle`.
    interval: Option<f64>,
}

impl Settling {
    pub fn new(case: &Case, kind: ModelKind) -> Self {
        let end = Some(case.last_time).filter(|end| end.is_finite());
        let interval = (case.settle > 0.0).then(|| {
            let period = prescribed::period(case, end.unwrap_or(HORIZON));
            period.map_or(STEPS * case.dt(kind), |period| period.length)
        });
        Self { kind, interval }
    }

    /// Whether to check after a step over `times`.
    pub fn is_due(self, times: Range<f64>) -> bool {
        self.interval.is_some_and(|interval| {
            let [before, count] = [times.start, times.end].map(|t| (t / interval - DELAY) as u64);
            count > before && count.trailing_zeros() + CHECK_BITS >= count.ilog2()
        })
    }

    /// Whether every plate's means, and their total's, are known to `run.settle` at `time`.
    pub fn has_settled(self, case: &Case, time: f64, plates: &[&dyn Rows]) -> Result<bool> {
        let analysis = Analysis::of(case, self.kind, time, plates)?;
        let mut groups = analysis.plates.iter().chain(&analysis.total);
        let means = analysis.plates[0].means.as_ref();
        let period = (means.filter(|means| means.period_from != "force")).map(|means| means.period);
        Ok(
            groups.all(|cycles| cycles.averages().settled() == Some(true))
                && prescribed::goes_on(case, time, period, case.settle),
        )
    }
}
