//! E P Eᵀ: the velocity at one marker, after projection, for a unit impulse at another.
//!
//! On an even grid the projection is P = 1 + ∇∇G, where G is the Green's function of the discrete
//! Laplacian. That is a fixed table, so the markers need no pressure solve. Lengths are in cells.

use std::f64::consts::{PI, TAU};

use super::cholesky::dot;
use super::kernel::{Marker, WIDTH, Weights};
use crate::models::viscous::grid::{U, V};

/// Markers that are closer than this along both axes use the table. It is not a whole number, so
/// that round-off does not decide for plates that lie a whole number of cells apart.
const NEAR: f64 = 7.03;

/// The offsets between two kernels' nodes, and one more to fill a vector.
const OFFSETS: usize = 2 * WIDTH;

/// The table's greatest offset.
const REACH: usize = NEAR as usize + 2 + WIDTH;
const SIDE: usize = 2 * REACH + 1;

/// A 2 × 2 matrix, by rows.
pub type Block = [[f64; 2]; 2];

/// P, by the component felt, the component pushed, and the offsets in y and in x.
pub struct Mobility(Box<[[[[f64; SIDE]; SIDE]; 2]; 2]>);

impl Mobility {
    pub fn new() -> Self {
        let table = green_function();
        let g = |m: isize, n: isize| table[m.unsigned_abs()][n.unsigned_abs()];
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

    /// The velocity (x, y) at `target` for an impulse (x, y) at `source`.
    #[inline(always)]
    pub fn between(&self, target: &Marker, source: &Marker) -> Block {
        let [x, y] = [U, V].map(|axis| target.position[axis] - source.position[axis]);
        if x.abs().max(y.abs()) > NEAR {
            return dipole(x, y);
        }
        let mut block = Block::default();
        for felt in [U, V] {
            for pushed in [U, V] {
                let (ours, theirs) = (&target.weights[felt], &source.weights[pushed]);
                let (first_column, along_x) = correlate(&ours[0], &theirs[0]);
                let (first_row, along_y) = correlate(&ours[1], &theirs[1]);
                let mut sums = [0.0; OFFSETS];
                for n in 0..OFFSETS - 1 {
                    let row = &self.0[felt][pushed][first_row + n][first_column..][..OFFSETS];
                    for m in 0..OFFSETS {
                        sums[m] += along_y[n] * row[m];
                    }
                }
                block[felt][pushed] = dot(&sums, &along_x);
            }
        }
        block
    }
}

/// The total weight of each offset from a node of `source` to one of `target`, and the table's
/// index of the first offset.
#[inline(always)]
fn correlate(target: &Weights, source: &Weights) -> (usize, [f64; OFFSETS]) {
    let mut totals = [0.0; OFFSETS];
    for j in 0..WIDTH {
        for i in 0..WIDTH {
            totals[i + WIDTH - 1 - j] += target.values[i] * source.values[j];
        }
    }
    (REACH + target.first + 1 - WIDTH - source.first, totals)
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
