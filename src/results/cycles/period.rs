//! The period of a run: the case's, else the motion's, else the force's.
//!
//! Both searches look for the shortest delay after which a signal repeats, by its normalised
//! squared difference from itself. Unlike a spectrum's peak, that is the common period of its parts.

use std::collections::VecDeque;
use std::f64::consts::TAU;

use super::{Rows, sample};
use crate::case::Case;
use crate::error::Result;
use crate::motion::Pace;

/// Delays are tried at up to this many evenly spaced values, and compared at this many times.
const DELAYS: usize = 2048;
const PROBES: usize = 96;
/// The mismatch allowed in a formula, whose ramp may not quite have ended, in a measured table,
/// and in a force, which may be growing or a little irregular. Unrelated signals give 1.
const OF_FORMULA: f64 = 1e-4;
const OF_TABLE: f64 = 1e-2;
const OF_FORCE: f64 = 0.3;
const EXACT: f64 = 1e-14;
/// The most rows that are held, from the end of the run.
const MOST_ROWS: usize = 1 << 15;

#[derive(Clone, Copy)]
pub struct Period {
    pub length: f64,
    /// The slip in phase that would explain the mismatch.
    pub relative_error: f64,
    pub source: &'static str,
}

pub fn find(case: &Case, rows: &dyn Rows) -> Result<Option<Period>> {
    let found = |length, mismatch: f64, source| {
        Some(Period {
            length,
            relative_error: (2.0 * mismatch).sqrt() / TAU,
            source,
        })
    };
    if let Some(length) = case.period {
        return Ok(found(length, 0.0, "case"));
    }
    Ok(match of_motion(case) {
        Finding::Period(length, mismatch) => found(length, mismatch, "motion"),
        // The force would only echo a formula that does not repeat.
        Finding::Irregular if case.last_time.is_infinite() && !case.plates[0].body.is_free() => {
            None
        }
        _ => match of_force(case, rows)? {
            Finding::Period(length, mismatch) => found(length, mismatch, "force"),
            _ => None,
        },
    })
}

enum Finding {
    /// And the mismatch at that delay.
    Period(f64, f64),
    Steady,
    Irregular,
}

fn of_motion(case: &Case) -> Finding {
    let signal = |time| {
        let (pose, [u, v]) = (case.plates[0].drive.pose(time), case.stream.carried(time));
        let (sin, cos) = pose.angle.re.sin_cos();
        [
            pose.x.eps,
            pose.y.eps,
            0.5 * pose.angle.eps,
            sin,
            cos,
            u.eps,
            v.eps,
        ]
    };
    let (end, longest) = (case.end_time, DELAYS as f64 * case.pace.period / 16.0);
    let before_end = |tolerance| search(signal, end, longest.min(0.5 * end), tolerance);
    if case.last_time.is_finite() {
        return before_end(OF_TABLE);
    }
    // A formula goes on past the end, which shows the period of a run with a single cycle.
    let longest = longest.min(1.01 * end);
    match search(signal, end + longest, longest, OF_FORMULA) {
        found @ Finding::Period(..) => found,
        _ => before_end(OF_FORMULA),
    }
}

fn of_force(case: &Case, rows: &dyn Rows) -> Result<Finding> {
    let spacing = (case.end_time / 4096.0).min(0.01);
    let mut kept: VecDeque<sample::Sample> = VecDeque::new();
    sample::for_each(case, rows, |sample| {
        if kept
            .back()
            .is_none_or(|last| sample.time >= last.time + spacing)
        {
            kept.drain(..usize::from(kept.len() == MOST_ROWS));
            kept.push_back(sample);
        }
    })?;
    let Some(end) = kept
        .back()
        .map(|last| last.time)
        .filter(|_| kept.len() >= 16)
    else {
        return Ok(Finding::Irregular);
    };
    let loads = |time: f64| {
        let next = (kept.partition_point(|sample| sample.time < time)).clamp(1, kept.len() - 1);
        let [thrust, lift, moment, ..] = kept[next - 1].towards(&kept[next], time).loads;
        [thrust, lift, moment]
    };
    // The first third is left to the start-up.
    let longest = 0.5 * (end - kept[0].time.max(end / 3.0));
    // Each load that swings at all counts alike: a bluff plate's drag, the largest, repeats with
    // each vortex, and only the others tell its two edges apart.
    let swings = [0, 1, 2].map(|i| {
        let values = Pace::sample_times(longest).map(|before| loads(end - before)[i]);
        values.clone().fold(f64::MIN, f64::max) - values.fold(f64::MAX, f64::min)
    });
    let largest = swings.into_iter().fold(0.0, f64::max);
    let weights = swings.map(|swing| {
        if swing > 0.02 * largest {
            largest / swing
        } else {
            1.0
        }
    });
    let signal = |time| {
        let loads = loads(time);
        [0, 1, 2].map(|i| weights[i] * loads[i])
    };
    Ok(search(signal, end, longest, OF_FORCE))
}

/// Compares the signal over the `longest` period before `end` with itself at every shorter delay.
fn search<const N: usize>(
    signal: impl Fn(f64) -> [f64; N],
    end: f64,
    longest: f64,
    tolerance: f64,
) -> Finding {
    let times = Pace::sample_times(longest)
        .take(PROBES)
        .map(|before| end - before);
    let probes: Vec<_> = times.map(|time| (time, signal(time))).collect();
    let distance = |a: [f64; N], b: [f64; N]| (0..N).map(|i| (a[i] - b[i]).powi(2)).sum::<f64>();
    let spread = |from: &dyn Fn(f64) -> [f64; N]| {
        probes
            .iter()
            .map(|&(time, value)| distance(value, from(time)))
            .sum::<f64>()
    };
    let mean =
        std::array::from_fn(|i| probes.iter().map(|probe| probe.1[i]).sum::<f64>() / PROBES as f64);
    let variance = spread(&|_| mean);
    if variance <= 1e-10 * spread(&|_| [0.0; N]) + 1e-20 {
        return Finding::Steady;
    }
    let mismatch = |delay: f64| spread(&|time| signal(time - delay)) / (2.0 * variance);

    // A dip counts only after the signal has been unlike itself.
    let (step, mut has_risen) = (longest / DELAYS as f64, false);
    let (mut dips, mut latest) = (Vec::new(), [0.0; 3]);
    for delay in (1..=DELAYS).map(|count| count as f64 * step) {
        latest = [latest[1], latest[2], mismatch(delay)];
        has_risen |= latest[0] > 0.7;
        if has_risen && latest[1] < tolerance + 0.1 && latest[1] <= latest[0].min(latest[2]) {
            let period = least(mismatch, delay - 2.0 * step, delay);
            dips.push((period, mismatch(period)));
            if mismatch(period) < EXACT {
                break;
            }
        }
    }
    // A multiple of the period may fit a little better by chance, or because alternate vortices
    // differ slightly. Only an exact repeat counts however slight the part that demands it.
    let has_exact = dips.iter().any(|dip| dip.1 < EXACT);
    let allowed = if has_exact { EXACT } else { tolerance };
    match dips.into_iter().find(|dip| dip.1 <= allowed) {
        Some((period, mismatch)) => {
            Finding::Period(format!("{period:.10e}").parse().unwrap_or(period), mismatch)
        }
        None => Finding::Irregular,
    }
}

/// Where a function with one dip is least, by golden sections.
fn least(function: impl Fn(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    const SHARE: f64 = 0.381_966_011_250_105;
    let mut best = low + SHARE * (high - low);
    let mut value = function(best);
    for _ in 0..52 {
        // `high` is the end further from `best`, whichever side that is on.
        let trial = best + SHARE * (high - best);
        let found = function(trial);
        if found < value {
            (low, best, value) = (best, trial, found);
        } else {
            (high, low) = (low, trial);
        }
    }
    best
}
