//! Finds where a formula is undefined, unbounded or not smooth, between samples too.

use num_dual::Dual64;

use super::expression::Formula;

/// Faults are narrowed down to this interval, relative to the time where that is above 1.
const NARROWEST: f64 = 1e-10;
/// A rate above this, in chords or radians per unit of time, counts as infinite.
const FASTEST: f64 = 1e4;
/// A smaller jump, in chords or radians, or in their rates, is let pass.
const SMALLEST_JUMP: f64 = 1e-4;
/// How many of the roughest places are looked into.
const SUSPECTS: usize = 256;
/// A long formula is sampled more sparsely, so that the search takes about this much arithmetic.
const MOST_OPERATIONS: usize = 4_000_000;

/// What is wrong, and when. The gravest comes first.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub enum Fault {
    NotFinite(f64),
    InfiniteRate(f64),
    Jump(f64),
    Corner(f64),
}

#[derive(Clone, Copy)]
struct Sample {
    time: f64,
    value: Dual64,
}

impl Formula {
    /// The earliest of the gravest faults up to `end_time`, in a formula whose values are in
    /// `unit`s of a chord or a radian.
    pub fn fault(&self, end_time: f64, unit: f64) -> Option<Fault> {
        let sample = |time| Sample {
            time,
            value: self.at(time) * unit,
        };
        let count = match self.constant() {
            Some(_) => 1,
            None => ((end_time / 1e-3) as usize)
                .min(MOST_OPERATIONS / self.size())
                .clamp(4096, 200_000),
        };
        let samples: Vec<_> = (0..=count)
            .map(|i| sample(end_time * i as f64 / count as f64))
            .collect();
        let undefined = samples.iter().position(|s| !s.value.re.is_finite());
        if let Some(first) = undefined {
            return Some(Fault::NotFinite(samples[first].time));
        }
        let rough: Vec<_> = samples.windows(2).map(|s| roughness(s[0], s[1])).collect();
        let is_peak =
            |&i: &usize| rough[i] >= rough[i.saturating_sub(1)].max(rough[(i + 1).min(count - 1)]);
        let mut suspects: Vec<_> = (0..count).filter(is_peak).collect();
        suspects.sort_by(|&i, &j| rough[j].total_cmp(&rough[i]));
        let between = suspects
            .iter()
            .take(SUSPECTS.min(MOST_OPERATIONS / 40 / self.size()))
            .filter_map(|&i| narrow_down(samples[i], samples[i + 1], sample));
        match between.reduce(|gravest, next| if next < gravest { next } else { gravest }) {
            // The rate is already high on the way to a pole, but the pole is what to name.
            pole @ Some(Fault::NotFinite(_) | Fault::InfiniteRate(_)) => pole,
            milder => samples.iter().find_map(Sample::fault).or(milder),
        }
    }
}

impl Sample {
    fn fault(&self) -> Option<Fault> {
        let Dual64 { re, eps, .. } = self.value;
        if !re.is_finite() {
            return Some(Fault::NotFinite(self.time));
        }
        (eps.is_nan() || eps.abs() > FASTEST).then_some(Fault::InfiniteRate(self.time))
    }
}

/// How far the change over an interval is from what the rate at each end foretells. It shrinks
/// with the interval's square where the formula is smooth, and more slowly at a fault.
fn roughness(a: Sample, b: Sample) -> f64 {
    let (change, width) = (b.value.re - a.value.re, b.time - a.time);
    (change - width * a.value.eps).abs() + (change - width * b.value.eps).abs()
}

/// Halves an interval again and again, keeping the rougher half, and names what is left.
fn narrow_down(mut a: Sample, mut b: Sample, sample: impl Fn(f64) -> Sample) -> Option<Fault> {
    while b.time - a.time > NARROWEST * b.time.max(1.0) {
        let middle = sample((a.time + b.time) / 2.0);
        if !middle.value.re.is_finite() {
            return middle.fault();
        }
        if roughness(a, middle) > roughness(middle, b) {
            b = middle;
        } else {
            a = middle;
        }
    }
    let step = b.value - a.value;
    a.fault()
        .or(b.fault())
        .or((step.re.abs() > SMALLEST_JUMP).then_some(Fault::Jump(b.time)))
        .or((step.eps.abs() > SMALLEST_JUMP).then_some(Fault::Corner(b.time)))
}
