//! Keeps sheet points from passing through a plate, which the smoothed velocity would allow.

use crate::geometry::Vector;

/// How far from the plate a stopped point is left, so that it still knows its side.
const CLEARANCE: f64 = 1e-9;

/// Where a point is stopped if its path from `before` to `after` crosses a plate. All three are
/// coordinates along the plate from its middle, and away from it.
#[inline]
pub fn fence(before: Vector, after: Vector, chord: f64) -> Option<Vector> {
    let ([s0, d0], [s1, d1]) = (before, after);
    // A point on d = 0 has no side yet.
    let changes_side = (d0 > 0.0 && d1 <= 0.0) || (d0 < 0.0 && d1 >= 0.0);
    let crosses = changes_side && (s0 + (s1 - s0) * d0 / (d0 - d1)).abs() <= 0.5 * chord;
    crosses.then_some([s1, CLEARANCE.copysign(d0)])
}
