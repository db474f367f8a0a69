//! E P Eᵀ: the velocity at one marker, after projection, for a unit impulse at another.
//!
//! On an even grid the projection is P = 1 + ∇∇G, where G is the Green's function of the discrete
//! Laplacian. That is a fixed table, so the markers need no pressure solve. Lengths are in cells.

use std::f64::consts::{PI, TAU};

use super::kernel::{Marker, WIDTH, Weights};
use crate::models::viscous::grid::{U, V};
use crate::simd::{Instructions, Wide};

/// Markers that are closer than this along both axes use the table. It is not a whole number, so
/// that round-off does not decide for plates that lie a whole number of cells apart.
const NEAR: f64 = 7.03;

/// The offsets between two kernels' nodes; and room for them in whole vectors of any width.
const OFFSETS: usize = 2 * WIDTH - 1;
const PADDED: usize = 16;

/// The table's greatest offset.
const REACH: usize = NEAR as usize + 2 + WIDTH;
const SIDE: usize = 2 * REACH + 1;

/// A 2 × 2 matrix, by rows.
pub type Block = [[f64; 2]; 2];

/// P, by the component felt, the component pushed, and the offsets in y and in x.
pub struct Mobility(Box<[[[[f64; SIDE + PADDED - OFFSETS]; SIDE]; 2]; 2]>);

/// The marker at which the velocity is felt.
pub struct Target<'a, S> {
    simd: S,
    mobility: &'a Mobility,
    marker: &'a Marker,
    /// Its weights, for each component and axis, with zeros on both sides.
    padded: [[[f64; PADDED + WIDTH]; 2]; 2],
}

/// A value for each offset, in the first few vectors.
type ByOffset<S> = [Wide<S>; WIDTH];

impl Mobility {
    pub fn new() -> Self {
        let table = green_function();
        // The padding at the end of a row is only ever multiplied by zero.
        let within = |offset: isize| offset.unsigned_abs().min(REACH + 1);
        let g = |m, n| table[within(m)][within(n)];
        let along = |m, n| f64::from((m, n) == (0, 0)) + g(m + 1, n) - 2.0 * g(m, n) + g(m - 1, n);
        let v_from_u = |m, n| g(m + 1, n) - g(m, n) - g(m + 1, n - 1) + g(m, n - 1);
        let tabulate = |entry: &dyn Fn(isize, isize) -> f64| {
            let offset = |index: usize| index as isize - REACH as isize;
            std::array::from_fn(|n| std::array::from_fn(|m| entry(offset(m), offset(n))))
        };
        Self(Box::new([
            [tabulate(&along), tabulate(&|m, n| v_from_u(-m, -n))],
            [tabulate(&v_from_u), tabulate(&|m, n| along(n, m))],
        ]))
    }

    #[inline(always)]
    pub fn at<'a, S: Instructions>(&'a self, simd: S, marker: &'a Marker) -> Target<'a, S> {
        let mut padded = [[[0.0; PADDED + WIDTH]; 2]; 2];
        let weights = marker.weights.as_flattened();
        for (padded, weights) in padded.as_flattened_mut().iter_mut().zip(weights) {
            padded[WIDTH - 1..][..WIDTH].copy_from_slice(&weights.values);
        }
        Target {
            simd,
            mobility: self,
            marker,
            padded,
        }
    }
}

impl<S: Instructions> Target<'_, S> {
    const VECTORS: usize = OFFSETS.div_ceil(S::LANES);

    /// The velocity (x, y) here for an impulse (x, y) at `source`.
    #[inline(always)]
    pub fn felt_from(&self, source: &Marker) -> Block {
        let (here, there) = (self.marker.position, source.position);
        let (x, y) = (here[0] - there[0], here[1] - there[1]);
        if x.abs() > NEAR || y.abs() > NEAR {
            return dipole(x, y);
        }
        [
            [self.entry(U, U, source), self.entry(U, V, source)],
            [self.entry(V, U, source), self.entry(V, V, source)],
        ]
    }

    /// Sums the table over both kernels.
    #[inline(always)]
    fn entry(&self, felt: usize, pushed: usize, source: &Marker) -> f64 {
        let (first_column, along_x) = self.correlate(felt, 0, &source.weights[pushed][0]);
        let (first_row, mut along_y) = self.correlate(felt, 1, &source.weights[pushed][1]);
        let rows = &self.mobility.0[felt][pushed][first_row..][..OFFSETS];
        let mut sums: ByOffset<S> = [self.simd.splat(0.0); WIDTH];
        for (row, weight) in rows.iter().zip(Wide::values_mut(&mut along_y)) {
            let row = Wide::slice(self.simd, &row[first_column..][..PADDED]);
            for k in 0..Self::VECTORS {
                sums[k] = row[k].mul_add(*weight, sums[k]);
            }
        }
        for k in 0..Self::VECTORS {
            sums[k] = sums[k] * along_x[k];
        }
        let terms = Wide::values_mut(&mut sums);
        let third = |i: usize| terms[i] + terms[i + 4] + terms[i + 8];
        (third(0) + third(2)) + (third(1) + third(3))
    }

    /// The total weight of each offset from a node of `source` to one of ours, and the table's
    /// index of the first offset.
    #[inline(always)]
    fn correlate(&self, component: usize, axis: usize, source: &Weights) -> (usize, ByOffset<S>) {
        let mut totals = [self.simd.splat(0.0); WIDTH];
        for j in 0..WIDTH {
            let ours = Wide::slice(self.simd, &self.padded[component][axis][j..][..PADDED]);
            for k in 0..Self::VECTORS {
                totals[k] = ours[k].mul_add(source.values[j], totals[k]);
            }
        }
        let first = self.marker.weights[component][axis].first;
        (REACH + first + 1 - WIDTH - source.first, totals)
    }
}

/// A point dipole and the grid's first correction to it: with z = x + iy, an impulse F gives
/// u − iv = F (1/z² + z̄/z⁵)/2π.
#[inline(always)]
pub fn dipole(x: f64, y: f64) -> Block {
    let inverse_square = 1.0 / (x * x + y * y);
    let (cos, sin) = (
        (x * x - y * y) * inverse_square,
        2.0 * x * y * inverse_square,
    );
    // Those are of 2θ, and these of 6θ.
    let (cos_6, sin_6) = (cos * (4.0 * cos * cos - 3.0), sin * (3.0 - 4.0 * sin * sin));
    let scale = inverse_square * (1.0 / TAU);
    let along = scale * (cos + cos_6 * inverse_square);
    let across = scale * (sin + sin_6 * inverse_square);
    [[along, across], [across, -along]]
}

/// G(m, n) − G(0, 0) = ∫₀^π (e^(−nt) cos mk − 1)/(2π sinh t) dk, where sinh(t/2) = sin(k/2), by
/// Simpson's rule.
fn green_function() -> [[f64; REACH + 2]; REACH + 2] {
    const INTERVALS: usize = 1024;
    let third = PI / INTERVALS as f64 / 3.0;
    // At k = 0 the integrand is −n/2π.
    let mut table = [std::array::from_fn(|n| -third * n as f64 / TAU); REACH + 2];
    for i in 1..=INTERVALS {
        let k = PI * i as f64 / INTERVALS as f64;
        let t = 2.0 * (0.5 * k).sin().asinh();
        let weight = if i == INTERVALS { 1 } else { 2 + 2 * (i % 2) };
        let scale = weight as f64 * third / (TAU * t.sinh());
        let decays: [f64; REACH + 2] = std::array::from_fn(|n| (-t * n as f64).exp());
        for (m, row) in table.iter_mut().enumerate() {
            let wave = (k * m as f64).cos();
            for (sum, decay) in row.iter_mut().zip(decays) {
                *sum += scale * (decay * wave - 1.0);
            }
        }
    }
    table
}
