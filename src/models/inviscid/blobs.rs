//! The velocity that vortex blobs induce, summed directly. Most of a run is spent here.

use std::f64::consts::TAU;

use pulp::{Simd, WithSimd};

use super::Vector;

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
    crate::simd::chosen().dispatch(Induce {
        sources,
        targets,
        velocities,
    });
}

/// [`induce`], for any instruction set.
pub struct Induce<'a> {
    pub sources: &'a [Blob],
    pub targets: &'a [Vector],
    pub velocities: &'a mut [Vector],
}

impl WithSimd for Induce<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        assert_eq!(self.targets.len(), self.velocities.len());
        for sources in self.sources.chunks(SOURCE_BLOCK) {
            let velocities = self.velocities.chunks_mut(S::F64_LANES);
            for (targets, velocities) in self.targets.chunks(S::F64_LANES).zip(velocities) {
                let mut at = [simd.splat_f64s(0.0); 2];
                let (x, y) = bytemuck::cast_slice_mut(&mut at).split_at_mut(S::F64_LANES);
                for lane in 0..S::F64_LANES {
                    [x[lane], y[lane]] = targets[lane.min(targets.len() - 1)];
                }
                let sums = sum(simd, sources, at);
                let (x, y) = bytemuck::cast_slice::<_, f64>(&sums).split_at(S::F64_LANES);
                for ((velocity, x), y) in velocities.iter_mut().zip(x).zip(y) {
                    velocity[0] -= y * (1.0 / TAU);
                    velocity[1] += x * (1.0 / TAU);
                }
            }
        }
    }
}

/// Σ Γ r / (r² + δ²). Division is the slowest step, so two sources share one:
/// p/a + q/b = (pb + qa) / ab.
#[inline(always)]
fn sum<S: Simd>(simd: S, sources: &[Blob], at: [S::f64s; 2]) -> [S::f64s; 2] {
    let mut sums = [simd.splat_f64s(0.0); 2];
    let (pairs, odd) = sources.as_chunks();
    for [first, second] in pairs {
        let (to_first, a) = separation(simd, first, at);
        let (to_second, b) = separation(simd, second, at);
        let inverse = simd.div_f64s(simd.splat_f64s(1.0), simd.mul_f64s(a, b));
        let p = simd.mul_f64s(simd.splat_f64s(first.circulation), b);
        let q = simd.mul_f64s(simd.splat_f64s(second.circulation), a);
        for axis in 0..2 {
            let both = simd.mul_add_e_f64s(p, to_first[axis], simd.mul_f64s(q, to_second[axis]));
            sums[axis] = simd.mul_add_e_f64s(both, inverse, sums[axis]);
        }
    }
    for last in odd {
        let (to_last, a) = separation(simd, last, at);
        let weight = simd.div_f64s(simd.splat_f64s(last.circulation), a);
        for axis in 0..2 {
            sums[axis] = simd.mul_add_e_f64s(weight, to_last[axis], sums[axis]);
        }
    }
    sums
}

/// r and r² + δ².
#[inline(always)]
fn separation<S: Simd>(simd: S, source: &Blob, [x, y]: [S::f64s; 2]) -> ([S::f64s; 2], S::f64s) {
    let dx = simd.sub_f64s(x, simd.splat_f64s(source.position[0]));
    let dy = simd.sub_f64s(y, simd.splat_f64s(source.position[1]));
    let partial = simd.mul_add_e_f64s(dx, dx, simd.splat_f64s(source.core));
    ([dx, dy], simd.mul_add_e_f64s(dy, dy, partial))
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
