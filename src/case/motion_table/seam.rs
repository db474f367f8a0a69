//! Where one cycle of a table meets the next.

use std::f64::consts::{PI, TAU};

use super::columns::Column;
use super::record::{Rules, range};
use crate::motion::{largest, noise};

/// Whether the cycle ends a row after the table does, and not at its last row.
pub fn lacks_last_row(times: &[f64], columns: &[(Column, Vec<f64>)], rules: Rules) -> bool {
    let last = times.len() - 1;
    // Each sum is for ending at the last row, and for ending a row later.
    let (mut gaps, mut kinks, mut noise_level) = ([0.0; 2], [0.0; 2], 0.0);
    for (column, values) in columns {
        let ends = [values[last], next_value(times, values)];
        let misses = ends.map(|end| mismatch(*column, values, end, rules).abs());
        let weight = match rules {
            Rules::First => range(values).max(1e-9).recip(),
            // A row more or less does not close a column that gains this much.
            _ if misses[0].min(misses[1]) > 2.0 * (ends[1] - ends[0]).abs() => 0.0,
            _ => column.lever(),
        };
        for (k, end) in [times[last], next_time(times)].into_iter().enumerate() {
            gaps[k] += weight * misses[k];
            kinks[k] += column.lever() * kink(times, values, end);
        }
        noise_level += column.lever() * noise(times, values);
    }
    let contrast = |[a, b]: [f64; 2]| a.max(b) / a.min(b);
    let is_closed = gaps[0].min(gaps[1]) <= 6.0 * noise_level;
    // A gain leaves a gap either way, but velocities and accelerations still meet.
    let needed = if contrast(gaps) > 10.0 { 10.0 } else { 2.0 };
    let kinks_tell =
        contrast(kinks) > needed && kinks[0].max(kinks[1]) > 20.0 * noise_level + 1e-12;
    match rules != Rules::First && kinks_tell && !(is_closed && contrast(gaps) > 10.0) {
        true => kinks[1] < kinks[0],
        false => gaps[1] < gaps[0],
    }
}

pub fn next_time(times: &[f64]) -> f64 {
    let last = times.len() - 1;
    times[last] + (times[last] - times[last - 1])
}

/// By the parabola through the last three rows.
pub fn next_value(times: &[f64], values: &[f64]) -> f64 {
    let from = times.len() - 3;
    polynomial(&times[from..], &values[from..], next_time(times))[0]
}

/// How far the velocity and acceleration at `end` are from the first row's, as a distance in a row.
fn kink(times: &[f64], values: &[f64], end: f64) -> f64 {
    let count = times.len().min(5);
    let (from, h) = (times.len() - count, times[1] - times[0]);
    let after = polynomial(&times[..count], &values[..count], times[0]);
    let before = polynomial(&times[from..], &values[from..], end);
    (after[1] - before[1]).abs() * h + (after[2] - before[2]).abs() * h * h
}

/// The polynomial through some points and its first two derivatives, in Newton's form.
fn polynomial(t: &[f64], y: &[f64], time: f64) -> [f64; 3] {
    let mut differences = y.to_vec();
    for order in 1..t.len() {
        for i in (order..t.len()).rev() {
            differences[i] = (differences[i] - differences[i - 1]) / (t[i] - t[i - order]);
        }
    }
    let terms = t.iter().zip(differences).rev();
    terms.fold([0.0; 3], |[p, rate, bend], (knot, difference)| {
        let s = time - knot;
        [difference + s * p, p + s * rate, 2.0 * rate + s * bend]
    })
}

/// How a closed cycle's velocities meet.
pub struct Seam {
    /// At the start and at the end.
    pub velocities: [f64; 2],
    /// Whether they differ by far more than the velocity changes anywhere within the cycle.
    pub is_kinked: bool,
    /// Whether the column goes from rest at one extreme to rest at the other, as half a swing does.
    pub is_stroke: bool,
}

impl Seam {
    pub fn of(times: &[f64], values: &[f64]) -> Self {
        // Slopes over a fortieth of the cycle are little troubled by noise.
        let (last, span) = (times.len() - 1, (times.len() / 40).max(1));
        let slope = |i: usize| (values[i + span] - values[i]) / (times[i + span] - times[i]);
        let slopes: Vec<_> = (0..=last - span).map(slope).collect();
        let bends = slopes
            .iter()
            .zip(&slopes[span..])
            .map(|(a, b)| (b - a).abs());
        let fastest = largest(&slopes);
        let [start, end] = [slopes[0], slopes[last - span]];
        Self {
            velocities: [start, end],
            is_kinked: (end - start).abs() > (3.0 * bends.fold(0.0, f64::max)).max(0.05 * fastest),
            is_stroke: start.abs().max(end.abs()) < 0.25 * fastest
                && (values[last] - values[0]).abs() > 0.95 * range(values),
        }
    }
}

/// How far `end` is from closing the cycle. Forward flight is no mismatch, and nor are half
/// turns, after which a plate is the same.
pub fn mismatch(column: Column, values: &[f64], end: f64, rules: Rules) -> f64 {
    let change = end - values[0];
    let turn = if rules == Rules::First { TAU } else { PI };
    match column {
        Column::X if change.abs() > range(values) / 2.0 => 0.0,
        Column::Angle(_) | Column::Alpha(_) => change - turn * (change / turn).round(),
        _ => change,
    }
}
