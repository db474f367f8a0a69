//! Whether plates touch, from their outlines.

use super::{Stations, cross, dot, minus, squared_distance};

/// Plates that are closer than this, in units of L, touch.
pub const TOUCHING: f64 = 1e-3;

/// How far apart two outlines will be at least, if they go on as they are for `time`; zero if they
/// cross. It is exact when they are closer than about a chord.
fn gap(a: &Stations, b: &Stations, time: f64) -> f64 {
    let ((first, reach), (second, other_reach)) = (a.enclosing_circle(), b.enclosing_circle());
    let apart = squared_distance(first, second).sqrt() - reach - other_reach;
    match apart > 0.5 * reach.max(other_reach) {
        true => apart,
        false => one_way(a, b, time, 0).min(one_way(b, a, time, 0)),
    }
}

/// Likewise between the parts of one outline; infinite if it has not turned back on itself.
fn gap_within(outline: &Stations, time: f64) -> f64 {
    let turns = outline
        .tangents
        .windows(2)
        .map(|pair| cross(pair[0], pair[1]).abs());
    match turns.sum::<f64>() > 3.0 {
        true => one_way(outline, outline, time, 4),
        false => f64::INFINITY,
    }
}

/// From the points of `a` to the lines of `b` whose places in order differ by `apart` or more.
fn one_way(a: &Stations, b: &Stations, time: f64, apart: usize) -> f64 {
    let mut least = f64::INFINITY;
    for (j, line) in b.positions.windows(2).enumerate() {
        let along = minus(line[1], line[0]);
        for i in (0..a.positions.len()).filter(|i| i.abs_diff(j) >= apart) {
            let point = minus(a.positions[i], line[0]);
            if let Some(next) = a.positions.get(i + 1).map(|&next| minus(next, line[0])) {
                let step = minus(next, point);
                if cross(along, point) * cross(along, next) < -1e-20
                    && cross(step, point) * cross(step, minus(point, along)) < -1e-20
                {
                    return 0.0;
                }
            }
            let share = (dot(point, along) / dot(along, along)).clamp(0.0, 1.0);
            let offset = minus(point, along.map(|part| share * part));
            let [near, far] = [b.velocities[j], b.velocities[j + 1]];
            let velocity =
                [0, 1].map(|k| a.velocities[i][k] - near[k] - share * (far[k] - near[k]));
            let distance = dot(offset, offset).sqrt();
            let closing = (-dot(velocity, offset) / distance).max(0.0);
            least = least.min(distance - closing * time);
        }
    }
    least
}

/// The least gap among `outlines`, and the places of the two that have it, which may be the same.
pub fn closest<'a>(
    outlines: impl Iterator<Item = &'a Stations> + Clone,
    time: f64,
) -> (f64, [usize; 2]) {
    let mut least = (f64::INFINITY, [0; 2]);
    for (i, a) in outlines.clone().enumerate() {
        for (j, b) in outlines.clone().enumerate().skip(i) {
            let gap = if i == j {
                gap_within(a, time)
            } else {
                gap(a, b, time)
            };
            if gap < least.0 {
                least = (gap, [i, j]);
            }
        }
    }
    least
}
