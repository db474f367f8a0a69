//! Integrals over each whole cycle, by the trapezoid rule. Cycles count from t = 0.

use super::sample::{self, Rows, Sample};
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
            loads: std::array::from_fn(|i| mean(&|cycle| cycle.loads[i])),
            squares: std::array::from_fn(|i| mean(&|cycle| cycle.squares[i])),
            peaks: std::array::from_fn(|i| mean(&|cycle| cycle.peaks[i])),
            drift: [0, 1].map(|i| mean(&|cycle| cycle.drift[i])),
            stream: [0, 1].map(|i| mean(&|cycle| cycle.stream[i])),
            height: mean(&|cycle| cycle.height),
            ..cycles[0]
        }
    }
}

/// A cycle that is under way.
struct Open {
    sums: Cycle,
    first: Sample,
    latest: Sample,
    lowest: f64,
    highest: f64,
}

impl Open {
    fn new(first: Sample) -> Self {
        Self {
            sums: Cycle::default(),
            first,
            latest: first,
            lowest: first.edges[0].min(first.edges[1]),
            highest: first.edges[0].max(first.edges[1]),
        }
    }

    fn extend_to(&mut self, next: Sample) {
        let weight = 0.5 * (next.time - self.latest.time);
        for (i, (a, b)) in self.latest.loads.into_iter().zip(next.loads).enumerate() {
            self.sums.loads[i] += weight * (a + b);
            self.sums.squares[i] += weight * (a * a + b * b);
            self.sums.peaks[i] = self.sums.peaks[i].max(a.abs()).max(b.abs());
        }
        self.lowest = next.edges.into_iter().fold(self.lowest, f64::min);
        self.highest = next.edges.into_iter().fold(self.highest, f64::max);
        self.latest = next;
    }

    fn close(&self) -> Cycle {
        let (first, last) = (self.first, self.latest);
        let period = last.time - first.time;
        Cycle {
            start: first.time,
            end: last.time,
            loads: self.sums.loads.map(|sum| sum / period),
            squares: self.sums.squares.map(|sum| sum / period),
            peaks: self.sums.peaks,
            drift: [0, 1].map(|i| (last.pivot[i] - first.pivot[i]) / period),
            stream: [0, 1].map(|i| (last.carried[i] - first.carried[i]) / period),
            height: self.highest - self.lowest,
        }
    }
}

pub fn over_cycles(case: &Case, rows: &dyn Rows, period: f64) -> Result<Vec<Cycle>> {
    let (mut cycles, mut open) = (Vec::new(), None);
    sample::for_each(case, rows, |sample| {
        // There is no row for t = 0, so the first one's loads are taken back to it.
        let open = open.get_or_insert_with(|| {
            let ([x, y, _], [along, across]) =
                (case.motion.pose(0.0).values(), case.motion.stream.heading);
            let (x, y) = (x + case.body.start[0], y + case.body.start[1]);
            let pivot = [along * x + across * y, along * y - across * x];
            Open::new(Sample {
                time: 0.0,
                pivot,
                carried: [0.0; 2],
                ..sample
            })
        });
        loop {
            let end = (cycles.len() + 1) as f64 * period;
            if sample.time < end - SLACK * period {
                break;
            }
            let seam = open.latest.towards(&sample, end);
            open.extend_to(seam);
            cycles.push(open.close());
            *open = Open::new(seam);
        }
        open.extend_to(sample);
    })?;
    Ok(cycles)
}
