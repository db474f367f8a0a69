//! The convex hull of the plates. A wake within it may yet meet one of them.

use super::lists::refill;
use crate::geometry::{Vector, cross, dot, minus, squared_distance};

#[derive(Default)]
pub struct Hull {
    sorted: Vec<Vector>,
    /// Anticlockwise, and ending with the first again.
    corners: Vec<Vector>,
}

impl Hull {
    /// By Andrew's monotone chain. At least two of the `points` differ.
    pub fn enclose(&mut self, points: impl Iterator<Item = Vector>) {
        refill(&mut self.sorted, points);
        (self.sorted).sort_unstable_by(|a, b| a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1])));
        self.corners.clear();
        for _ in ["lower chain", "upper chain"] {
            self.corners.pop();
            let start = self.corners.len();
            for &point in &self.sorted {
                while let [.., a, b] = self.corners[start..]
                    && cross(minus(b, a), minus(point, a)) <= 0.0
                {
                    self.corners.pop();
                }
                self.corners.push(point);
            }
            self.sorted.reverse();
        }
    }

    /// Zero inside.
    pub fn squared_distance(&self, point: Vector) -> f64 {
        let (mut least, mut is_inside) = (f64::INFINITY, true);
        for ends in self.corners.windows(2) {
            let (side, offset) = (minus(ends[1], ends[0]), minus(point, ends[0]));
            let along = (dot(side, offset) / dot(side, side)).clamp(0.0, 1.0);
            least = least.min(squared_distance(offset, side.map(|part| along * part)));
            is_inside &= cross(side, offset) > 0.0;
        }
        if is_inside { 0.0 } else { least }
    }
}
