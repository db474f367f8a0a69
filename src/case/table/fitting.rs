//! A table's numbers → smooth curves in the run's time, with warnings about noise.

use std::f64::consts::{PI, TAU};

use super::columns::{Column, Unit};
use super::{FILE, Table, cycle};
use crate::case::values::rounded;
use crate::motion::{Curve, Curves, Samples, Smoothing};

pub struct Fit {
    pub curves: Curves,
    /// The time of the last row, or the period of a cycle.
    pub end: f64,
    cutoffs: Vec<(Column, Option<f64>)>,
}

impl Fit {
    pub fn describe_smoothing(&self) -> String {
        let describe = |(column, cutoff): &(Column, Option<f64>)| {
            let cutoff = cutoff.map_or("none".into(), |cutoff| rounded(cutoff, 3));
            format!("{} {cutoff}", column.word())
        };
        let parts: Vec<_> = self.cutoffs.iter().map(describe).collect();
        format!("chosen: {}", parts.join(", "))
    }
}

/// An error names the key to blame.
pub fn fit(
    written: &Table,
    periodic: bool,
    smoothing: Smoothing,
    stream: f64,
    warnings: &mut Vec<String>,
) -> Result<Fit, (&'static str, String)> {
    let convert =
        |(column, values): &(Column, Vec<f64>)| (*column, in_model_units(*column, values));
    let mut table = Table {
        times: written.times.clone(),
        columns: written.columns.iter().map(convert).collect(),
    };
    let end = match periodic {
        true => cycle::close(&mut table, warnings).map_err(|cause| ("motion.periodic", cause))?,
        false => start_at_zero(&mut table.times, warnings).map_err(|cause| (FILE, cause))?,
    };
    if matches!(smoothing, Smoothing::Cutoff(cutoff) if cutoff > end / 2.0) {
        let cause = format!(
            "this would remove the motion: the limit is half the table, {}",
            end / 2.0
        );
        return Err(("motion.smoothing", cause));
    }

    let (mut curves, mut cutoffs, mut loads) = (Curves::default(), Vec::new(), Vec::new());
    for (column, values) in &table.columns {
        let samples = Samples {
            times: &table.times,
            values,
            order: if *column == Column::Speed { 1 } else { 2 },
            periodic,
        };
        let curve = Curve::fit(samples, smoothing);
        cutoffs.push((*column, curve.cutoff));
        loads.push(Load::of(*column, &curve, samples));
        *match column {
            Column::X => &mut curves.x,
            Column::Y => &mut curves.y,
            Column::Speed => &mut curves.speed,
            _ => &mut curves.angle,
        } = Some(curve);
    }
    warnings.extend(noise_warnings(&loads, stream, smoothing));
    Ok(Fit {
        curves,
        end,
        cutoffs,
    })
}

/// Angles become β in radians, without wraps.
fn in_model_units(column: Column, values: &[f64]) -> Vec<f64> {
    let Some(unit) = column.unit() else {
        return values.to_vec();
    };
    let sign = if column == Column::Alpha(unit) {
        -1.0
    } else {
        1.0
    };
    let in_radians = |&value: &f64| {
        if unit == Unit::Radians {
            value
        } else {
            value.to_radians()
        }
    };
    let mut angles: Vec<f64> = values
        .iter()
        .map(|value| sign * in_radians(value))
        .collect();
    unwrap(&mut angles);
    angles
}

/// Removes jumps of a turn from angles that stay within one turn. A plate looks the same after half
/// a turn, so tracking may give angles within half of one: their jumps go likewise.
fn unwrap(angles: &mut [f64]) {
    let (wrap, least_jump) = match cycle::range(angles) / 1.001 {
        ..=PI => (PI, 0.75 * PI),
        ..=TAU => (TAU, PI),
        _ => return,
    };
    let (mut before, mut offset) = (angles[0], 0.0);
    for angle in angles {
        if (*angle - before).abs() > least_jump {
            offset -= wrap.copysign(*angle - before);
        }
        before = *angle;
        *angle += offset;
    }
}

/// Makes the times cover the start of the run, and gives the last.
fn start_at_zero(times: &mut [f64], warnings: &mut Vec<String>) -> Result<f64, String> {
    let (first, last) = (times[0], times[times.len() - 1]);
    if last <= 0.0 {
        return Err(format!(
            "the table ends at t = {last}, before the run starts"
        ));
    }
    if first < 0.0 {
        warnings.push(format!(
            "the table starts at t = {first}, but the run starts at its t = 0"
        ));
    } else if first > 0.0 {
        warnings.push(format!(
            "the table starts at t = {first}, which is the run's t = 0"
        ));
        times.iter_mut().for_each(|time| *time -= first);
    }
    Ok(times[times.len() - 1])
}

/// One column's rough part in the force: means over the rows, as motions of an edge.
struct Load {
    column: Column,
    speed: f64,
    acceleration: f64,
    /// The part of the acceleration that changes from row to row.
    noise: f64,
}

impl Load {
    fn of(column: Column, curve: &Curve, samples: Samples) -> Self {
        /// Noise in a spline's acceleration stands this far from its neighbours' mean.
        const CONTRAST: f64 = 1.7;
        let lever = if column.unit().is_some() { 0.5 } else { 1.0 };
        let mean = |total: f64| lever * total / samples.times.len() as f64;
        let states: Vec<_> = samples.times.iter().map(|&time| curve.at(time)).collect();
        let size = |order: usize| mean(states.iter().map(|state| state[order].abs()).sum());
        let spike = |s: &[[f64; 3]]| {
            let [before, now, after] = [0, 1, 2].map(|i| s[i][samples.order]);
            (now - (before + after) / 2.0).abs()
        };
        Self {
            column,
            speed: size(samples.order - 1),
            acceleration: size(samples.order),
            noise: mean(states.windows(3).map(spike).sum()) / CONTRAST,
        }
    }
}

/// Added mass gives a force like the acceleration, and the wake one like a part of speed².
fn noise_warnings(loads: &[Load], stream: f64, smoothing: Smoothing) -> Vec<String> {
    const TOLERATED: f64 = 0.2;
    let speed = loads
        .iter()
        .map(|load| load.speed)
        .fold(stream.abs(), f64::max);
    let inertia: f64 = loads
        .iter()
        .map(|load| (load.acceleration - load.noise).max(0.0))
        .sum();
    let force = inertia + 0.1 * speed * speed;
    let cure = match smoothing {
        Smoothing::Off => "set motion.smoothing = on, or give more digits or rows",
        _ => "give motion.smoothing a longer period",
    };
    let noisy = loads
        .iter()
        .filter(|load| load.noise > (TOLERATED * force).max(1e-6));
    let warn = |load: &Load| {
        format!(
            "noise in the table's `{}` would dominate the force: from row to row it accelerates the plate by about {}, \
             against {} for the motion itself; {cure}",
            load.column.word(),
            rounded(load.noise, 2),
            rounded(force, 2)
        )
    };
    noisy.map(warn).collect()
}
