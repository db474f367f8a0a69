//! What the means need to know of the prescribed motion: its period, and whether it goes on as it is.

use std::f64::consts::TAU;

use super::search::{self, DELAYS, Period, Probed, Repeat, scattered};
use crate::case::Case;

/// The mismatch allowed in a formula, whose ramp may not quite have ended, and in a measured table.
const OF_FORMULA: f64 = 1e-4;
const OF_TABLE: f64 = 1e-2;

/// All that is prescribed, in a form that repeats even if a plate travels or spins.
fn signal(case: &Case, time: f64, parts: &mut Vec<f64>) {
    parts.extend(case.stream.velocity(time));
    for plate in &case.plates {
        let pose = plate.drive.pose(time);
        let (sin, cos) = pose.angle.re.sin_cos();
        parts.extend([pose.x.eps, pose.y.eps, 0.5 * pose.angle.eps, sin, cos]);
        if let Some(curvature) = (plate.drive.curvature.as_ref()).filter(|shape| shape.has_time()) {
            parts.extend(scattered(5).map(|s| curvature.at_along(s, time).re));
        }
    }
}

/// The signal at times in order, from `start` to `end`, whose spacing is too uneven to alias.
fn probe(case: &Case, start: f64, end: f64) -> Probed {
    const COUNT: usize = 512;
    let shares = (0..)
        .zip(scattered(COUNT))
        .map(|(i, f)| (f64::from(i) + f) / COUNT as f64);
    let times = shares.map(|share| start + share * (end - start));
    Probed::of(&|time, parts| signal(case, time, parts), times)
}

/// The case's own period, or else the one that all the plates and the stream share about `end`.
pub fn period(case: &Case, end: f64) -> Option<Period> {
    if let Some(length) = case.period {
        return Some(Period {
            length,
            relative_error: 0.0,
            source: "case",
        });
    }
    // The delays must resolve a sine wave with the signal's variance and rate of change.
    let nudge = 1e-6 * end;
    let [now, before] = [0.0, nudge].map(|by| probe(case, 0.5 * end - by, end - by));
    if now.is_constant() {
        return None;
    }
    let wave = TAU * nudge * (now.variance() / now.distance(&before)).sqrt();
    let longest = DELAYS as f64 * wave / 16.0;

    let signal = |time, parts: &mut _| signal(case, time, parts);
    let search = |end, longest, repeat| search::period((&signal, "motion"), end, longest, repeat);
    let before_end = |repeat| search(end, longest.min(0.5 * end), repeat);
    if case.last_time.is_finite() {
        return before_end(Repeat::Value(OF_TABLE));
    }
    // A formula goes on past the end, which shows the period of a run with a single cycle.
    let ahead = longest.min(1.01 * end);
    search(end + ahead, ahead, Repeat::Value(OF_FORMULA))
        .or_else(|| before_end(Repeat::Value(OF_FORMULA)))
        .or_else(|| {
            search(
                end,
                longest.min(end / 3.0),
                Repeat::Shape(10.0 * OF_FORMULA),
            )
        })
}

/// Whether anything prescribed goes to and fro in the later half of a run to `end`.
pub fn oscillates(case: &Case, end: f64) -> bool {
    let probed = probe(case, 0.5 * end, end);
    probed.oscillates(1e-3 * probed.mean_square().sqrt())
}

/// Whether the motion goes on from `now` to the end time as it has lately, within a `share` of its
/// size. A gust or a ramp that is still to come makes the means so far worthless.
pub fn goes_on(case: &Case, now: f64, period: Option<f64>, share: f64) -> bool {
    let signal = |time, parts: &mut _| signal(case, time, parts);
    let left = (case.end_time - now).max(0.0);
    // Close enough to find a brief gust.
    let count = (50.0 * left).clamp(4096.0, 1e5);
    let future = scattered(count as _).map(|f| now + f * left);
    let (past, to_come) = (
        probe(case, 0.5 * now, now),
        Probed::of(&signal, future.clone()),
    );
    let allowed = share * past.mean_square().sqrt();
    if let Some(period) = period {
        let in_phase = future.map(|time| time - period * ((time - now) / period).ceil());
        let latest = Probed::of(&signal, in_phase);
        let values = latest.0.iter().flatten().zip(to_come.0.iter().flatten());
        return values.into_iter().all(|(a, b)| (a - b).abs() <= allowed);
    }
    past.0.iter().zip(&to_come.0).all(|(past, to_come)| {
        let low = past.iter().copied().fold(f64::MAX, f64::min);
        let high = past.iter().copied().fold(f64::MIN, f64::max);
        // An irregular motion has not shown quite all of its range.
        let margin = allowed + 0.1 * (high - low);
        (to_come.iter()).all(|value| (low - margin..=high + margin).contains(value))
    })
}
