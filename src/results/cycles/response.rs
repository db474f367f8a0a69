//! The period of a run whose motion has none, from the loads and from the edges of bending plates.

use std::collections::VecDeque;

use super::sample::{LIFT, MOMENT, Sample, THRUST};
use super::search::{self, Period, Probed, Repeat, scattered};
use crate::geometry::minus;

/// The mismatch allowed in a force, which may be a little irregular; and in its shape, if it
/// grows, dies away or drifts.
const OF_VALUE: f64 = 0.3;
const OF_SHAPE: f64 = 0.05;
/// The most values that are held, from the end of the run.
const MOST_VALUES: usize = 1 << 19;
const MOST_ROWS: usize = 1 << 15;

/// The later rows of a run, thinned.
pub struct RecentLoads {
    spacing: f64,
    /// Which plates bend.
    bends: Vec<bool>,
    rows: VecDeque<(f64, Vec<f64>)>,
}

impl RecentLoads {
    pub fn new(end: f64, bends: Vec<bool>) -> Self {
        Self {
            spacing: (end / 4096.0).min(0.01),
            rows: VecDeque::new(),
            bends,
        }
    }

    pub fn add(&mut self, samples: &[Sample]) {
        let time = samples[0].time;
        if (self.rows.back()).is_some_and(|(latest, _)| time < latest + self.spacing) {
            return;
        }
        let mut parts = Vec::new();
        for (sample, &bends) in samples.iter().zip(&self.bends) {
            parts.extend([THRUST, LIFT, MOMENT].map(|load| sample.loads[load]));
            // A flag's loads may be mostly harmonics, but its edges' paths are not.
            let edges = sample.points[..2].iter().filter(|_| bends);
            parts.extend(edges.map(|&edge| minus(edge, sample.pivot)[1]));
        }
        if self.rows.len() >= MOST_ROWS.min(MOST_VALUES / parts.len()) {
            self.rows.pop_front();
        }
        self.rows.push_back((time, parts));
    }

    /// The first time and the last, if there are enough rows to tell anything.
    pub fn span(&self) -> Option<[f64; 2]> {
        (self.rows.len() >= 16).then(|| [self.rows[0].0, self.rows[self.rows.len() - 1].0])
    }

    fn signal(&self, time: f64, parts: &mut Vec<f64>) {
        let next = (self.rows.partition_point(|row| row.0 < time)).clamp(1, self.rows.len() - 1);
        let ((before, old), (after, new)) = (&self.rows[next - 1], &self.rows[next]);
        let share = (time - before) / (after - before);
        parts.extend(old.iter().zip(new).map(|(a, b)| a + share * (b - a)));
    }

    pub fn period(&self) -> Option<Period> {
        let [start, end] = self.span()?;
        // The first third is left to the start-up.
        let longest = 0.5 * (end - start.max(end / 3.0));
        // Each part that swings at all counts alike: a bluff plate's drag, the largest, repeats with
        // each vortex, and only the others tell its two edges apart.
        let times = scattered(4000).map(|share| end - share * longest);
        let probed = Probed::of(&|time, parts| self.signal(time, parts), times);
        let swings = Vec::from_iter(probed.0.iter().map(|part| {
            let values = part.iter().copied();
            values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
        }));
        let largest = swings.iter().copied().fold(0.0, f64::max);
        let weighted = |time, parts: &mut Vec<f64>| {
            self.signal(time, parts);
            let swinging = (parts.iter_mut().zip(&swings)).filter(|(_, s)| **s > 0.02 * largest);
            swinging.for_each(|(part, swing)| *part *= largest / swing);
        };
        let search = |repeat| search::period((&weighted, "force"), end, longest, repeat);
        search(Repeat::Value(OF_VALUE)).or_else(|| search(Repeat::Shape(OF_SHAPE)))
    }

    /// Whether the loads go to and fro over the later half of the run, and do not just drift.
    pub fn oscillates(&self) -> bool {
        self.span().is_some_and(|[start, end]| {
            let start = start.max(0.5 * end);
            let times = (0..2048).map(|i| start + f64::from(i) / 2047.0 * (end - start));
            let probed = Probed::of(&|time, parts| self.signal(time, parts), times);
            probed.oscillates(0.2 * (probed.variance() / probed.0.len() as f64).sqrt() + 1e-9)
        })
    }
}
