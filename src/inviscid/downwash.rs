//! The velocity normal to the plate that the free sheets induce, for the no-penetration condition.

use super::blobs::{Blob, induce};
use super::edge::squared_distance_to_plate;
use super::segment::Segment;
use super::{Vector, reset};

/// Gauss rules on 0 to 1, as points and weights. Each errs by under 0.1% for a segment whose
/// middle is at least the given number of its lengths from the plate.
const GAUSS_RULES: [(f64, &[[f64; 2]]); 3] = [
    (12.0, &[[0.5, 1.0]]),
    (
        2.0,
        &[[0.211_324_865_405_187, 0.5], [0.788_675_134_594_813, 0.5]],
    ),
    (
        0.9,
        &[
            [0.069_431_844_202_974, 0.173_927_422_568_727],
            [0.330_009_478_207_572, 0.326_072_577_431_273],
            [0.669_990_521_792_428, 0.326_072_577_431_273],
            [0.930_568_155_797_026, 0.173_927_422_568_727],
        ],
    ),
];

/// Work space for the sum.
#[derive(Default)]
pub struct Downwash {
    blobs: Vec<Blob>,
    velocities: Vec<Vector>,
}

impl Downwash {
    /// The y velocity that `segments` induce at each of `targets`, which lie on the plate.
    /// Near segments are integrated exactly, and the others become blobs.
    pub fn of(
        &mut self,
        segments: impl Iterator<Item = Segment>,
        targets: &[Vector],
    ) -> impl Iterator<Item = f64> {
        reset(&mut self.velocities, targets.len(), [0.0; 2]);
        self.blobs.clear();
        segments.for_each(|segment| {
            // The blob size smooths the integrand just as distance does.
            let clearance =
                squared_distance_to_plate(segment.blob(0.5, 1.0).position) + segment.core;
            let suits = |lengths: f64| clearance >= lengths * lengths * segment.squared_length();
            match GAUSS_RULES.iter().find(|(lengths, _)| suits(*lengths)) {
                Some((_, rule)) => self.blobs.extend(
                    rule.iter()
                        .map(|&[point, weight]| segment.blob(point, weight)),
                ),
                None => segment.add_downwash(targets, &mut self.velocities),
            }
        });
        induce(&self.blobs, targets, &mut self.velocities);
        self.velocities.iter().map(|[_, v]| *v)
    }
}
