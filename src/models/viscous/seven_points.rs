//! Differences over a node and three neighbours on each side, which the filter and fifth-order
//! advection share.

use super::grid::{Field, HALO, Vectors};
use crate::simd::{Instructions, Wide, block};

/// The values at a vector of nodes and at their neighbours, in order along an axis.
#[derive(Clone, Copy)]
pub struct SevenPoints<S: Instructions>(pub [Wide<S>; 7]);

impl<S: Instructions> SevenPoints<S> {
    /// Gives the points of each vector of `row`, and must be asked for them in order. Most of the
    /// loads straddle two vectors and are slow, so it keeps what the next vector has in common.
    #[inline(always)]
    pub fn along_x(vectors: Vectors<S>, row: &[f64]) -> impl FnMut(usize) -> Self {
        let rows = block!(|point| vectors.shifted(row, point as isize - 3));
        let mut kept = block!(|point| rows[point.saturating_sub(S::LANES)][0]);
        #[inline(always)]
        move |k| {
            kept = block!(|point| match point + S::LANES < 7 {
                true => kept[(point + S::LANES) % 8],
                false => rows[point][k],
            });
            let [points @ .., _] = kept;
            Self(points)
        }
    }

    /// Gives the points of each vector of row j.
    #[inline(always)]
    pub fn along_y(vectors: Vectors<S>, field: &Field, j: usize) -> impl Fn(usize) -> Self {
        let row = |point: usize| vectors.of(field.row(j + point - HALO));
        let [a, b, c, d, e, f, g] = [row(0), row(1), row(2), row(3), row(4), row(5), row(6)];
        #[inline(always)]
        move |k| Self([a[k], b[k], c[k], d[k], e[k], f[k], g[k]])
    }

    #[inline(always)]
    pub fn centre(&self) -> Wide<S> {
        self.0[3]
    }

    /// q₊ₘ − q₋ₘ, for m = `reach`.
    #[inline(always)]
    pub fn rise(&self, reach: usize) -> Wide<S> {
        self.0[3 + reach] - self.0[3 - reach]
    }

    #[inline(always)]
    fn pair(&self, reach: usize) -> Wide<S> {
        self.0[3 + reach] + self.0[3 - reach]
    }

    /// δ⁶q, which is −64 q for the wave two cells long and zero for polynomials up to degree five.
    #[inline(always)]
    pub fn sixth_difference(&self) -> Wide<S> {
        let outer = self.pair(2).mul_add(-6.0, self.pair(3));
        let inner = self.pair(1).mul_add(15.0, outer);
        self.centre().mul_add(-20.0, inner)
    }
}
