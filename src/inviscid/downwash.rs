//! The velocity normal to the plate that the free sheets induce, for the no-penetration condition.

use super::blobs::{Blob, induce};
use super::edge::squared_distance_to_plate;
use super::segment::Segment;
use super::{Vector, reset};

/// A segment whose middle is this many of its lengths from the plate counts as one blob.
const ONE_BLOB_BEYOND: f64 = 12.0;
/// Nearer, down to this many lengths, it counts as two. Either rule errs by under 0.1%.
const TWO_BLOBS_BEYOND: f64 = 2.0;
/// The two Gauss points of the interval from 0 to 1: ½ ∓ 1/√12.
const GAUSS_POINTS: [f64; 2] = [0.211_324_865_405_187_1, 0.788_675_134_594_812_9];

/// Work space for the sum.
#[derive(Default)]
pub struct Downwash {
    blobs: Vec<Blob>,
    velocities: Vec<Vector>,
}

impl Downwash {
    /// The y velocity that `segments` induce at each of `targets`, which lie on the plate.
    pub fn of(
        &mut self,
        segments: impl Iterator<Item = Segment>,
        targets: &[Vector],
    ) -> impl Iterator<Item = f64> {
        reset(&mut self.velocities, targets.len(), [0.0; 2]);
        self.blobs.clear();
        segments.for_each(|segment| {
            let middle = segment.blob(0.5, 1.0);
            // The blob size smooths the integrand just as distance does.
            let clearance = squared_distance_to_plate(middle.position) + segment.core;
            let beyond = |lengths: f64| clearance >= lengths * lengths * segment.squared_length();
            if beyond(ONE_BLOB_BEYOND) {
                self.blobs.push(middle);
            } else if beyond(TWO_BLOBS_BEYOND) {
                self.blobs
                    .extend(GAUSS_POINTS.map(|point| segment.blob(point, 0.5)));
            } else {
                segment.add_downwash(targets, &mut self.velocities);
            }
        });
        induce(&self.blobs, targets, &mut self.velocities);
        self.velocities.iter().map(|[_, v]| *v)
    }
}
