//! The shortest delay after which a signal repeats, by its normalised squared difference from
//! itself. Unlike a spectrum's peak, that is the common period of its parts.

use std::f64::consts::TAU;

/// Delays are tried at this many evenly spaced values, and compared at this many times.
pub const DELAYS: usize = 2048;
const PROBES: usize = 96;
/// Unrelated signals have a mismatch of 1, and one that repeats exactly has less than this.
const EXACT: f64 = 1e-14;
/// An exact repeat is looked for up to this multiple of a near one.
const MOST_MULTIPLE: f64 = 32.5;

/// Puts a signal's parts at a time into an empty list.
pub type Signal<'a> = &'a dyn Fn(f64, &mut Vec<f64>);

#[derive(Clone, Copy)]
pub struct Period {
    pub length: f64,
    /// The slip in phase that would explain the mismatch.
    pub relative_error: f64,
    /// "case", "motion" or "force".
    pub source: &'static str,
}

/// How a signal must repeat, and the mismatch that is allowed.
#[derive(Clone, Copy)]
pub enum Repeat {
    Value(f64),
    /// Each part but for an offset and a factor, as under a slow ramp, a drift or a decay.
    Shape(f64),
}

/// Fractions that never fall into step with a periodic signal, being multiples of the golden ratio.
pub fn scattered(count: usize) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(|i| (i as f64 * 0.618_033_988_749_895).fract())
}

/// A signal's values at some times, part by part.
pub struct Probed(pub Vec<Vec<f64>>);

impl Probed {
    pub fn of(signal: Signal, times: impl Iterator<Item = f64>) -> Self {
        let (mut parts, mut values) = (Vec::new(), Vec::new());
        for time in times {
            values.clear();
            signal(time, &mut values);
            parts.resize_with(values.len(), || Vec::with_capacity(PROBES));
            parts
                .iter_mut()
                .zip(&values)
                .for_each(|(part, &value)| part.push(value));
        }
        Self(parts)
    }

    /// The sum over the parts of the mean square.
    pub fn mean_square(&self) -> f64 {
        (self.0.iter())
            .map(|part| mean(part.iter().map(|v| v * v)))
            .sum()
    }

    pub fn variance(&self) -> f64 {
        self.0.iter().map(|part| covariance(part, part)).sum()
    }

    /// The sum over the parts of the mean squared difference.
    pub fn distance(&self, other: &Self) -> f64 {
        let of =
            |(a, b): (&Vec<f64>, &Vec<f64>)| mean(a.iter().zip(b).map(|(a, b)| (a - b).powi(2)));
        self.0.iter().zip(&other.0).map(of).sum()
    }

    pub fn is_constant(&self) -> bool {
        self.variance() <= 1e-10 * self.mean_square() + 1e-20
    }

    /// Whether a part goes to and fro by more than `least`, at times that are in order.
    pub fn oscillates(&self, least: f64) -> bool {
        const CROSSINGS: usize = 5;
        self.0.iter().any(|part| {
            let (centre, deviation) = (mean(part.iter().copied()), covariance(part, part).sqrt());
            let far = part
                .iter()
                .filter(|value| (*value - centre).abs() > 0.5 * deviation);
            let mut sides = Vec::from_iter(far.map(|value| *value > centre));
            sides.dedup();
            deviation > least && sides.len() > CROSSINGS
        })
    }
}

pub fn mean(values: impl ExactSizeIterator<Item = f64>) -> f64 {
    let count = values.len() as f64;
    values.sum::<f64>() / count
}

pub fn covariance(a: &[f64], b: &[f64]) -> f64 {
    let [centre_a, centre_b] = [a, b].map(|values| mean(values.iter().copied()));
    mean(
        a.iter()
            .zip(b)
            .map(|(a, b)| (a - centre_a) * (b - centre_b)),
    )
}

/// Compares the signal over the `longest` period before `end` with itself at every shorter delay.
pub fn period(
    (signal, source): (Signal, &'static str),
    end: f64,
    longest: f64,
    repeat: Repeat,
) -> Option<Period> {
    // The probes and the delays are whole steps, so one table of the signal serves them all.
    let step = longest / DELAYS as f64;
    let probes = Vec::from_iter(scattered(PROBES).map(|share| (share * DELAYS as f64) as usize));
    let table = Probed::of(signal, (0..2 * DELAYS).map(|back| end - back as f64 * step));
    let tabulated = |steps: usize| {
        let pick = |part: &Vec<f64>| probes.iter().map(|back| part[back + steps]).collect();
        Probed(table.0.iter().map(pick).collect())
    };
    let now = Some(tabulated(0)).filter(|now| !now.is_constant())?;
    let variance = now.variance();
    let mismatch = |before: Probed| match repeat {
        Repeat::Value(_) => now.distance(&before) / (2.0 * variance),
        Repeat::Shape(_) => (now.0.iter().zip(&before.0))
            .filter(|(a, _)| covariance(a, a) > 1e-4 * variance)
            .map(|(a, b)| 1.0 - covariance(a, b) / (covariance(a, a) * covariance(b, b)).sqrt())
            .map(|mismatch| if mismatch.is_nan() { 1.0 } else { mismatch })
            .fold(0.0, f64::max),
    };
    let at_delay = |delay: f64| {
        let times = probes.iter().map(|&back| end - back as f64 * step - delay);
        mismatch(Probed::of(signal, times))
    };

    // A multiple of the period may fit a little better by chance, or because alternate vortices
    // differ slightly. Only an exact repeat counts however slight the part that demands it.
    let (Repeat::Value(mut allowed) | Repeat::Shape(mut allowed)) = repeat;
    let (mut found, mut latest, mut has_risen) = (None, [0.0; 3], false);
    for steps in 1..=DELAYS {
        let delay = steps as f64 * step;
        latest = [latest[1], latest[2], mismatch(tabulated(steps))];
        // A dip counts only after the signal has been unlike itself.
        has_risen |= latest[0] > 0.7;
        if has_risen && latest[1] < allowed + 0.1 && latest[1] <= latest[0].min(latest[2]) {
            let dip = least(at_delay, [delay - 2.0 * step, delay], allowed);
            if dip.1 <= allowed {
                (found, allowed) = (Some(dip), EXACT);
            }
        }
        if found
            .is_some_and(|(period, mismatch)| mismatch <= EXACT || delay > MOST_MULTIPLE * period)
        {
            break;
        }
    }
    found.map(|(length, mismatch)| Period {
        length: format!("{length:.10e}").parse().unwrap_or(length),
        relative_error: (2.0 * mismatch).sqrt() / TAU,
        source,
    })
}

/// Where a function with one dip is least, and its value there, by golden sections. The search is
/// cut short if that value is sure to be above what is `wanted`.
fn least(function: impl Fn(f64) -> f64, [mut low, mut high]: [f64; 2], wanted: f64) -> (f64, f64) {
    const SHARE: f64 = 0.381_966_011_250_105;
    let mut best = low + SHARE * (high - low);
    let mut value = function(best);
    // The most by which `value` is above the least. Near a smooth dip, a section more than halves it.
    let mut excess = 1.0;
    for _ in 0..52 {
        if value - excess > wanted {
            break;
        }
        // `high` is the end further from `best`, whichever side that is on.
        let trial = best + SHARE * (high - best);
        let found = function(trial);
        if found < value {
            (low, best, value) = (best, trial, found);
        } else {
            (high, low) = (low, trial);
        }
        excess *= 0.5;
    }
    (best, value)
}
