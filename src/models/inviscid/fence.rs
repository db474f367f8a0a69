//! Keeps sheet points from passing through the plate, which the smoothed velocity would allow.

use super::Vector;

/// How far from the plate a stopped point is left, so that it still knows its side.
const CLEARANCE: f64 = 1e-9;

/// Where a point that would move from `before` to `after`, both in body axes, may go.
pub fn fence(before: Vector, after: Vector) -> Vector {
    let ([x0, y0], [x1, y1]) = (before, after);
    // A point on y = 0, such as a new one at an edge, has no side yet.
    let changes_side = (y0 > 0.0 && y1 <= 0.0) || (y0 < 0.0 && y1 >= 0.0);
    if changes_side && (x0 + (x1 - x0) * y0 / (y0 - y1)).abs() <= 0.5 {
        [x1, CLEARANCE.copysign(y0)]
    } else {
        after
    }
}
