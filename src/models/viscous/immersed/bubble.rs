//! The length of the bubble behind a lone straight plate that moves normal to itself.

use crate::geometry::{PlateState, Vector};
use crate::models::viscous::frame::Frame;
use crate::models::viscous::solver::Flow;

/// Points along the centre line, each 3% further from the plate than the one before.
const POINTS: usize = 256;

/// As on the attached grid: how far behind the plate the fluid last gives up catching up with it.
/// The middle of the plate is at `middle` on the grid.
pub fn length(flow: &Flow, plates: &[PlateState], middle: Vector) -> f64 {
    let frame = match plates {
        [plate] if plate.geometry.modes() == 0 => plate.frame,
        _ => return 0.0,
    };
    if !Frame::new(frame).is_broadside() {
        return 0.0;
    }
    let [u, v] = frame.velocity;
    let (speed, nearest) = (u.hypot(v), 3.0 / flow.settings.plate_cells as f64);
    let distances: [f64; POINTS] = std::array::from_fn(|k| nearest * 1.03f64.powi(k as i32));
    let points = distances.map(|by| [middle[0] - by * u / speed, middle[1] - by * v / speed]);
    let mut values = [[0.0; 3]; POINTS];
    flow.probe(&points, &mut values);
    let leads = values.map(|[x, y, _]| (x * u + y * v) / speed - speed);
    let last = (1..POINTS).rfind(|&k| leads[k - 1] > 0.0 && leads[k] <= 0.0);
    last.map_or(0.0, |k| {
        let part = leads[k - 1] / (leads[k - 1] - leads[k]);
        distances[k - 1] + part * (distances[k] - distances[k - 1])
    })
}
