//! What the means need to know of the prescribed motion: its period, and any steady travel in it.

use std::array::from_fn;
use std::f64::consts::TAU;

use super::sample::{dot, length, minus};
use super::search::{self, DELAYS, Period, Probed, Repeat, mean, scattered};
use super::window::LEAST_TRAVEL;
use crate::body::{BodySettings, PlateSettings};
use crate::case::Case;
use crate::geometry::Vector;

/// The mismatch allowed in a formula, whose ramp may not quite have ended, and in a measured table.
const OF_FORMULA: f64 = 1e-4;
const OF_TABLE: f64 = 1e-2;
/// Travel counts as towing if its speed is constant, and common to the plates, within this share.
const EVENNESS: f64 = 0.01;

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
    let future = scattered(4096).map(|f| now + f * (case.end_time - now).max(0.0));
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

/// Whether a coordinate is free and has no spring, so that nothing holds it to its motion.
pub fn is_unrestrained(body: &BodySettings, coordinate: usize) -> bool {
    body.free[coordinate] && body.stiffness[coordinate] == 0.0
}

/// The position and the velocity at which a plate's pivot is held.
fn held(plate: &PlateSettings, time: f64) -> [Vector; 2] {
    let pose = plate.drive.pose(time);
    [pose.values(), pose.rates()].map(|parts| {
        from_fn(|i| {
            if is_unrestrained(&plate.body, i) {
                0.0
            } else {
                parts[i]
            }
        })
    })
}

/// The prescribed travel that all the plates share. To tow them is to put them in a stream.
#[derive(Clone, Copy)]
pub enum Towing {
    None,
    /// At a constant speed in the end, along this unit vector.
    Even(Vector),
    /// With this mean velocity. Its changes of speed could be a stroke or a surging stream.
    Uneven(Vector),
}

impl Towing {
    /// As it is towards the `end` of a run.
    pub fn of(case: &Case, end: f64, period: Option<f64>) -> Self {
        const POINTS: u32 = 64;
        let shift = period.unwrap_or(0.25 * end).min(end);
        let start = (end - 2.0 * shift).max(0.0);
        // The shift of the mean position, unlike that of one point, is blind to a growing stroke.
        let velocity = |plate: &PlateSettings| -> Vector {
            let times =
                (0..POINTS).map(|k| f64::from(k) / f64::from(POINTS) * (end - shift - start));
            let travel =
                |t: f64| minus(held(plate, start + t + shift)[0], held(plate, start + t)[0]);
            from_fn(|i| mean(times.clone().map(|t| travel(t)[i])) / shift)
        };
        let (first, common) = (&case.plates[0], velocity(&case.plates[0]));
        let (speed, axis) = (length(common), common.map(|part| part / length(common)));
        let is_shared = |plate| length(minus(velocity(plate), common)) <= EVENNESS * speed;
        let is_even = scattered(256).all(|share| {
            let along = dot(axis, held(first, start + share * (end - start))[1]);
            (along - speed).abs() <= EVENNESS * speed
        });
        match speed > 1e-9 && case.plates.iter().all(is_shared) {
            true if is_even => Self::Even(axis),
            true if period.is_some() && speed * shift > 10.0 * LEAST_TRAVEL => Self::Uneven(common),
            _ => Self::None,
        }
    }

    /// How far the plates have been towed, and how fast.
    pub fn at(self, case: &Case, time: f64) -> [Vector; 2] {
        match self {
            Self::None => [[0.0; 2]; 2],
            Self::Even(axis) => held(&case.plates[0], time).map(|v| axis.map(|a| a * dot(axis, v))),
            Self::Uneven(velocity) => [velocity.map(|part| part * time), velocity],
        }
    }

    /// The part of the drives' power that is known to tow a plate against a `resistance`.
    pub fn power(self, case: &Case, time: f64, resistance: Vector) -> f64 {
        match self {
            Self::Even(_) => dot(resistance, self.at(case, time)[1]),
            _ => 0.0,
        }
    }
}
