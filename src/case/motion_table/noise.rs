//! Whether the noise in a table would show in the force.

use super::columns::Column;
use crate::case::values::rounded;
use crate::motion::{Curve, Samples, Smoothing};

/// One column's rough part in the force: means over the rows, as motions of an edge.
pub struct ForceShare {
    column: Column,
    speed: f64,
    acceleration: f64,
    /// The part of the acceleration that changes from row to row.
    noise: f64,
}

impl ForceShare {
    pub fn of(column: Column, curve: &Curve, samples: Samples) -> Self {
        /// Noise in a spline's acceleration stands this far from its neighbours' mean.
        const CONTRAST: f64 = 1.7;
        let lever = column.lever();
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
pub fn warnings(shares: &[ForceShare], stream: f64, smoothing: Smoothing) -> Vec<String> {
    const TOLERATED: f64 = 0.2;
    let speed = shares
        .iter()
        .map(|share| share.speed)
        .fold(stream.abs(), f64::max);
    let inertia: f64 = shares
        .iter()
        .map(|share| (share.acceleration - share.noise).max(0.0))
        .sum();
    let force = inertia + 0.1 * speed * speed;
    let cure = match smoothing {
        Smoothing::Off => "set motion.smoothing = on, or give more digits or rows",
        _ => "give motion.smoothing a longer period",
    };
    let noisy = shares
        .iter()
        .filter(|share| share.noise > (TOLERATED * force).max(1e-6));
    let warn = |share: &ForceShare| {
        format!(
            "noise in the table's `{}` would dominate the force: from row to row it accelerates the plate by about {}, \
             against {} for the motion itself; {cure}",
            share.column.word(),
            rounded(share.noise, 2),
            rounded(force, 2)
        )
    };
    noisy.map(warn).collect()
}
