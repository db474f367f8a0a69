//! Integrals over each whole cycle, by the trapezoid rule. Cycles count from t = 0.

use std::array::from_fn;

use super::Rows;
use super::sample::{self, Sample};
use crate::case::Case;
use crate::error::Result;

/// A cycle counts as whole within this share of a period, which covers an error in the period.
const SLACK: f64 = 1e-6;

/// Means over a cycle, or over several.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cycle {
    pub start: f64,
    pub end: f64,
    /// Of each of a sample's loads: the mean, the mean square, and the greatest size.
    pub loads: [f64; 5],
    pub squares: [f64; 5],
    pub peaks: [f64; 5],
    /// Mean velocities in the tunnel frame, along the stream and across it.
    pub drift: [f64; 2],
    pub stream: [f64; 2],
    /// The height that the plate sweeps, across the stream.
    pub height: f64,
}

impl Cycle {
    /// From the first of `samples` to the last.
    fn of(samples: &[Sample]) -> Self {
        let (first, last) = (samples[0], samples[samples.len() - 1]);
        let period = last.time - first.time;
        let mean = |value: &dyn Fn(&Sample) -> f64| {
            let area = |s: &[Sample]| 0.5 * (s[1].time - s[0].time) * (value(&s[0]) + value(&s[1]));
            samples.windows(2).map(area).sum::<f64>() / period
        };
        let peak = |i: usize| samples.iter().map(|s| s.loads[i].abs()).fold(0.0, f64::max);
        let edges = samples.iter().flat_map(|sample| sample.edges);
        Self {
            start: first.time,
            end: last.time,
            loads: from_fn(|i| mean(&|sample| sample.loads[i])),
            squares: from_fn(|i| mean(&|sample| sample.loads[i].powi(2))),
            peaks: from_fn(peak),
            drift: [0, 1].map(|i| (last.pivot[i] - first.pivot[i]) / period),
            stream: [0, 1].map(|i| (last.carried[i] - first.carried[i]) / period),
            height: edges.clone().fold(f64::MIN, f64::max) - edges.fold(f64::MAX, f64::min),
        }
    }

    pub fn period(&self) -> f64 {
        self.end - self.start
    }

    /// Whether the pivot gets anywhere along the stream, beyond a table's noise.
    pub fn travels(&self) -> bool {
        self.drift[0].abs() > 0.005 * self.stream[0].max(1.0 / self.period())
    }

    /// A typical one of `cycles`, of which there is at least one.
    pub fn mean(cycles: &[Self]) -> Self {
        let mean = |part: &dyn Fn(&Self) -> f64| {
            cycles.iter().map(part).sum::<f64>() / cycles.len() as f64
        };
        Self {
            loads: from_fn(|i| mean(&|cycle| cycle.loads[i])),
            squares: from_fn(|i| mean(&|cycle| cycle.squares[i])),
            peaks: from_fn(|i| mean(&|cycle| cycle.peaks[i])),
            drift: [0, 1].map(|i| mean(&|cycle| cycle.drift[i])),
            stream: [0, 1].map(|i| mean(&|cycle| cycle.stream[i])),
            height: mean(&|cycle| cycle.height),
            ..cycles[0]
        }
    }
}

pub fn over_cycles(case: &Case, rows: &dyn Rows, period: f64) -> Result<Vec<Cycle>> {
    let (mut cycles, mut samples) = (Vec::new(), Vec::new());
    sample::for_each(case, rows, |sample| {
        if samples.is_empty() {
            samples.push(sample.taken_back_to_start(case));
        }
        while sample.time >= ((cycles.len() + 1) as f64 - SLACK) * period {
            let end =
                samples[samples.len() - 1].towards(&sample, (cycles.len() + 1) as f64 * period);
            samples.push(end);
            cycles.push(Cycle::of(&samples));
            samples.drain(..samples.len() - 1);
        }
        samples.push(sample);
    })?;
    Ok(cycles)
}
