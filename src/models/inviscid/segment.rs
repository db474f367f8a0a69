//! The velocity that one straight piece of a free sheet induces, exactly.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_2, FRAC_PI_4, LN_2, PI, SQRT_2, TAU};

use super::Vector;
use super::blobs::Blob;
use crate::simd::vectorised;

/// A straight piece of sheet with uniform strength and blob size.
#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub start: Vector,
    /// From the start to the end.
    pub span: Vector,
    pub circulation: f64,
    /// δ², which must be positive.
    pub core: f64,
}

impl Segment {
    pub fn squared_length(&self) -> f64 {
        self.span[0] * self.span[0] + self.span[1] * self.span[1]
    }

    /// A blob at `fraction` of the way along, with `weight` of the circulation.
    pub fn blob(&self, fraction: f64, weight: f64) -> Blob {
        Blob {
            position: [0, 1].map(|axis| self.start[axis] + fraction * self.span[axis]),
            circulation: weight * self.circulation,
            core: self.core,
        }
    }

    /// Adds the velocity at `targets`. The length L must not be zero.
    ///
    /// With a target ξ along the segment from its start and η to its left, and h² = η² + δ²,
    /// the velocity is Γ/2πL times ½ ln[(ξ² + h²) / ((ξ − L)² + h²)] to the left, and
    /// −(η/h) [atan(ξ/h) − atan((ξ − L)/h)] along.
    pub fn add_velocity(&self, targets: &[Vector], velocities: &mut [Vector]) {
        let length = self.squared_length().sqrt();
        let [cos, sin] = self.span.map(|component| component / length);
        let strength = self.circulation / (TAU * length);
        let ([x0, y0], core) = (self.start, self.core);
        vectorised(
            #[inline(always)]
            move || {
                for ([x, y], [u, v]) in targets.iter().zip(velocities) {
                    let (xi, eta) = (
                        cos * (x - x0) + sin * (y - y0),
                        cos * (y - y0) - sin * (x - x0),
                    );
                    let (beyond, h2) = (xi - length, eta * eta + core);
                    let h = h2.sqrt();
                    let left = 0.5 * ln((xi * xi + h2) / (beyond * beyond + h2));
                    let along = -eta / h * angle(length * h, xi * beyond + h2);
                    *u += strength * (cos * along - sin * left);
                    *v += strength * (cos * left + sin * along);
                }
            },
        );
    }
}

// The library's logarithm and arctangent are calls, which would keep the loop above from being
// vectorised. These have no branches but selections, and are good to 1e-13.

/// ln x for a positive, normal x.
#[inline(always)]
fn ln(x: f64) -> f64 {
    /// 2⁵²: an integer written into its low bits is added to it.
    const SHIFT: f64 = (1u64 << 52) as f64;
    // x = 2ᵉ m with 1/√2 ≤ m < √2, and ln m = 2 artanh((m − 1) / (m + 1)).
    let one = 1f64.to_bits();
    let biased_exponent = x.to_bits().wrapping_add(one - FRAC_1_SQRT_2.to_bits()) >> 52;
    let m = f64::from_bits(
        x.to_bits()
            .wrapping_add(one)
            .wrapping_sub(biased_exponent << 52),
    );
    let exponent = f64::from_bits(SHIFT.to_bits() | biased_exponent) - (SHIFT + 1023.0);
    let z = (m - 1.0) / (m + 1.0);
    exponent * LN_2 + 2.0 * z * odd_series::<2>(z * z)
}

/// atan2(y, x) for a positive y.
#[inline(always)]
fn angle(y: f64, x: f64) -> f64 {
    let steep = y > x.abs();
    let (small, large) = if steep { (x.abs(), y) } else { (y, x.abs()) };
    // Measure from the nearer of 0 and π/4, so that |z| ≤ tan(π/8).
    let (base, rise, run) = if small > (SQRT_2 - 1.0) * large {
        (FRAC_PI_4, small - large, small + large)
    } else {
        (0.0, small, large)
    };
    let z = rise / run;
    let octant = base + z * odd_series::<4>(-z * z);
    let quadrant = if steep { FRAC_PI_2 - octant } else { octant };
    if x < 0.0 { PI - quadrant } else { quadrant }
}

/// Σ wᵏ / (2k + 1), to `FOURS` groups of four terms, which need not wait for each other.
#[inline(always)]
fn odd_series<const FOURS: usize>(w: f64) -> f64 {
    let w2 = w * w;
    let pair = |k: usize| 1.0 / (2 * k + 1) as f64 + w * (1.0 / (2 * k + 3) as f64);
    let four = |group: usize| pair(4 * group) + w2 * pair(4 * group + 2);
    let mut sum = four(FOURS - 1);
    for group in (0..FOURS - 1).rev() {
        sum = sum * (w2 * w2) + four(group);
    }
    sum
}
