//! The velocity that vortex blobs induce, summed directly. Most of a run is spent here.

use std::f64::consts::TAU;

use super::Vector;
use crate::simd::{Instructions, Wide, dispatch};

/// Sources are taken this many at a time, so that they stay in the first-level cache.
const SOURCE_BLOCK: usize = 512;

/// A smoothed point vortex, which induces Γ (−y, x) / 2π(x² + y² + δ²).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Blob {
    pub position: Vector,
    pub circulation: f64,
    /// δ².
    pub core: f64,
}

/// Adds what `sources` induce at `targets` to `velocities`, with the best instructions at hand.
///
/// Each vector lane holds one target and takes the sources in order. A target's result is
/// therefore the same whatever targets come with it, and however wide the vectors are.
pub fn induce(sources: &[Blob], targets: &[Vector], velocities: &mut [Vector]) {
    assert_eq!(targets.len(), velocities.len());
    dispatch!(|simd| for sources in sources.chunks(SOURCE_BLOCK) {
        add_block(simd, sources, targets, velocities);
    });
}

#[inline(always)]
fn add_block<S: Instructions>(
    simd: S,
    sources: &[Blob],
    targets: &[Vector],
    velocities: &mut [Vector],
) {
    for (targets, velocities) in targets
        .chunks(S::LANES)
        .zip(velocities.chunks_mut(S::LANES))
    {
        let mut at = [simd.splat(0.0); 2];
        let (x, y) = Wide::values_mut(&mut at).split_at_mut(S::LANES);
        for lane in 0..S::LANES {
            [x[lane], y[lane]] = targets[lane.min(targets.len() - 1)];
        }
        let [x, y] = sum(simd, sources, at);
        for (lane, velocity) in velocities.iter_mut().enumerate() {
            velocity[0] -= y.lane(lane) * (1.0 / TAU);
            velocity[1] += x.lane(lane) * (1.0 / TAU);
        }
    }
}

/// Σ Γ r / (r² + δ²). Division is the slowest step, so two sources share one:
/// p/a + q/b = (pb + qa) / ab.
#[inline(always)]
fn sum<S: Instructions>(simd: S, sources: &[Blob], at: [Wide<S>; 2]) -> [Wide<S>; 2] {
    let mut sums = [simd.splat(0.0); 2];
    let (pairs, odd) = sources.as_chunks();
    for [first, second] in pairs {
        let ((to_first, a), (to_second, b)) = (separation(first, at), separation(second, at));
        let (inverse, p, q) = (
            (a * b).recip(),
            b * first.circulation,
            a * second.circulation,
        );
        for axis in 0..2 {
            let both = p.mul_add(to_first[axis], q * to_second[axis]);
            sums[axis] = both.mul_add(inverse, sums[axis]);
        }
    }
    for last in odd {
        let (to_last, a) = separation(last, at);
        let weight = simd.splat(last.circulation) / a;
        for axis in 0..2 {
            sums[axis] = weight.mul_add(to_last[axis], sums[axis]);
        }
    }
    sums
}

/// r and r² + δ².
#[inline(always)]
fn separation<S: Instructions>(source: &Blob, [x, y]: [Wide<S>; 2]) -> ([Wide<S>; 2], Wide<S>) {
    let (dx, dy) = (x - source.position[0], y - source.position[1]);
    ([dx, dy], dy.mul_add(dy, dx.mul_add(dx, source.core)))
}

/// The same sum as one would first write it, to check the tuned one against.
#[cfg(test)]
pub fn induce_plainly(sources: &[Blob], targets: &[Vector], velocities: &mut [Vector]) {
    for ([x, y], velocity) in targets.iter().zip(velocities) {
        let (mut u, mut v) = (0.0, 0.0);
        for source in sources {
            let (dx, dy) = (x - source.position[0], y - source.position[1]);
            let weight = source.circulation / (dx * dx + dy * dy + source.core);
            u -= weight * dy;
            v += weight * dx;
        }
        *velocity = [velocity[0] + u / TAU, velocity[1] + v / TAU];
    }
}
