//! Differences over a node and three neighbours on each side, which the filter and fifth-order
//! advection share.

use super::grid::{Field, HALO};
use super::linear::{Instructions, Run, Wide};

#[derive(Clone, Copy)]
pub struct SevenPoints<'a, S> {
    values: [Run<'a, S>; 7],
    /// One where the points lie clear of the plate and the boundary, and zero elsewhere.
    pub clear: Run<'a, S>,
}

impl<'a, S: Instructions> SevenPoints<'a, S> {
    #[inline(always)]
    pub fn along_x(simd: S, row: &'a [f64], clear: &'a [f64], n: usize) -> Self {
        let clear = simd.run(clear, 0, n);
        let mut values = [clear; 7];
        for point in 0..7 {
            values[point] = simd.run(row, point as isize - 3, n);
        }
        Self { values, clear }
    }

    #[inline(always)]
    pub fn along_y(simd: S, (field, j): (&'a Field, usize), clear: &'a [f64], n: usize) -> Self {
        let clear = simd.run(clear, 0, n);
        let mut values = [clear; 7];
        for point in 0..7 {
            values[point] = simd.run(field.row(j + point - HALO), 0, n);
        }
        Self { values, clear }
    }

    #[inline(always)]
    pub fn centre(&self, k: usize) -> Wide<S> {
        self.values[3].at(k)
    }

    #[inline(always)]
    pub fn fetch_beyond(&self, k: usize) {
        self.values[6].fetch_beyond(k);
    }

    /// q₊ₘ − q₋ₘ, for m = `reach`.
    #[inline(always)]
    pub fn rise(&self, reach: usize, k: usize) -> Wide<S> {
        self.values[3 + reach].at(k) - self.values[3 - reach].at(k)
    }

    #[inline(always)]
    fn pair(&self, reach: usize, k: usize) -> Wide<S> {
        self.values[3 + reach].at(k) + self.values[3 - reach].at(k)
    }

    /// δ⁶q, which is −64 q for the wave two cells long and zero for polynomials up to degree five.
    #[inline(always)]
    pub fn sixth_difference(&self, k: usize) -> Wide<S> {
        let outer = self.pair(2, k).mul_add(-6.0, self.pair(3, k));
        let inner = self.pair(1, k).mul_add(15.0, outer);
        self.centre(k).mul_add(-20.0, inner)
    }
}
