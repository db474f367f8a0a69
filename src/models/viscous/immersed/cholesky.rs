//! A symmetric positive definite matrix A, with a border B of right-hand sides.
//!
//! Factoring turns [A | B] into [R | R⁻ᵀB], where A = RᵀR. The sums have a fixed order, so every
//! processor gives the same bits.

use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};

use crate::models::viscous::grid::LINE;
use crate::simd::{Block, Eight, Instructions, Wide, add_outer_product, dispatch};

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine(Eight);

pub struct Cholesky {
    size: usize,
    width: usize,
    /// The cache lines of a row.
    stride: usize,
    /// By rows. Only A's upper triangle counts.
    lines: Vec<CacheLine>,
}

impl Cholesky {
    /// With room for `size` rows and a `border` of that many columns. It grows if it must.
    pub fn with_capacity(size: usize, border: usize) -> Self {
        Self {
            size: 0,
            width: 0,
            stride: 1,
            lines: Vec::with_capacity(size * (size + border).div_ceil(LINE)),
        }
    }

    /// Starts again from zeros.
    pub fn reset(&mut self, size: usize, border: usize) {
        (self.size, self.width) = (size, size + border);
        self.stride = self.width.div_ceil(LINE).max(1);
        self.lines.clear();
        self.lines.resize(size * self.stride, CacheLine::zeroed());
    }

    /// Row i of A and of B.
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> (&mut [f64], &mut [f64]) {
        cast_slice_mut(&mut self.lines[i * self.stride..])[..self.width].split_at_mut(self.size)
    }

    /// Rows 2i and 2i + 1 of A, as pairs of entries.
    #[inline(always)]
    pub fn pairs_mut(&mut self, i: usize) -> [&mut [[f64; 2]]; 2] {
        let (even, odd) = self.lines[2 * i * self.stride..].split_at_mut(self.stride);
        [cast_slice_mut(even), cast_slice_mut(odd)]
    }

    /// The cache lines of all the rows, and how many each row has.
    pub fn lines_mut(&mut self) -> (&mut [Eight], usize) {
        (cast_slice_mut(&mut self.lines), self.stride)
    }

    /// Eight rows at a time. If A is not positive definite, all later results are NaN.
    pub fn factor(&mut self) {
        dispatch!(|simd| for first in (0..self.size).step_by(LINE) {
            self.subtract_earlier_rows(simd, first);
            for i in first..self.size.min(first + LINE) {
                self.finish_row(simd, first, i);
            }
        });
    }

    #[inline(always)]
    fn subtract_earlier_rows<S: Instructions>(&mut self, simd: S, first: usize) {
        let end = self.size.min(first + LINE);
        for line in first / LINE..self.stride {
            for top in (first..end).step_by(S::LANES) {
                let sums = self.column_products(simd, first, top, line);
                for c in 0..S::LANES {
                    if top + c < end {
                        let CacheLine(entries) = &mut self.lines[(top + c) * self.stride + line];
                        for (part, entry) in Wide::slice_mut(simd, entries).iter_mut().enumerate() {
                            *entry = *entry - sums[part * S::LANES + c];
                        }
                    }
                }
            }
        }
    }

    /// Scales row i, and takes it from the rest of the eight rows that start at `first`.
    #[inline(always)]
    fn finish_row<S: Instructions>(&mut self, simd: S, first: usize, i: usize) {
        let (stride, end) = (self.stride * LINE, self.size.min(first + LINE));
        let values: &mut [f64] = cast_slice_mut(&mut self.lines);
        let (row, later) = values[i * stride..end * stride].split_at_mut(stride);
        let scale = 1.0 / row[i].sqrt();
        for entry in Wide::slice_mut(simd, &mut row[first..]) {
            *entry = *entry * scale;
        }
        for (later, weight) in later.chunks_exact_mut(stride).zip(&row[i + 1..]) {
            let entries = Wide::slice_mut(simd, &mut later[first..]).iter_mut();
            for (entry, above) in entries.zip(Wide::slice(simd, &row[first..])) {
                *entry = above.mul_add(-weight, *entry);
            }
        }
    }

    /// Calls `take(i, j, entry)` for each entry of BᵀA⁻¹B with i ≤ j.
    pub fn quadratic_form(&self, mut take: impl FnMut(usize, usize, f64)) {
        dispatch!(|simd| self.border_products(simd, &mut take));
    }

    #[inline(always)]
    fn border_products<S: Instructions>(&self, simd: S, take: &mut impl FnMut(usize, usize, f64)) {
        let size = self.size;
        for top in (size - size % S::LANES..self.width).step_by(S::LANES) {
            for line in top / LINE..self.stride {
                let mut sums = self.column_products(simd, size, top, line);
                let sums = Wide::values_mut(&mut sums);
                for i in top.max(size)..self.width.min(top + S::LANES) {
                    for j in i.max(line * LINE)..self.width.min((line + 1) * LINE) {
                        let vector = j % LINE / S::LANES * S::LANES + i - top;
                        take(i - size, j - size, sums[vector * S::LANES + j % S::LANES]);
                    }
                }
            }
        }
    }

    /// `solution` = A⁻¹ B `amounts`.
    pub fn solve(&self, amounts: &[f64], solution: &mut [f64]) {
        for i in (0..self.size).rev() {
            let row: &[f64] = cast_slice(&self.lines[i * self.stride..]);
            let (matrix, border) = row[..self.width].split_at(self.size);
            let known = dot(&matrix[i + 1..], &solution[i + 1..]);
            solution[i] = (dot(border, amounts) - known) * matrix[i].recip();
        }
    }

    /// Over the first `rows`, the products of the columns from `top` on with those of a `line`.
    #[inline(always)]
    fn column_products<S: Instructions>(
        &self,
        simd: S,
        rows: usize,
        top: usize,
        line: usize,
    ) -> Block<S> {
        let mut sums = [simd.splat(0.0); LINE];
        for row in self.lines[..rows * self.stride].chunks_exact(self.stride) {
            let weights = &row[top / LINE].0[top % LINE..][..S::LANES];
            add_outer_product(simd, &mut sums, &row[line].0, |c| weights[c]);
        }
        sums
    }
}

/// With four running sums, which do not wait for each other.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    let rest: f64 = a_rest.iter().zip(b_rest).map(|(a, b)| a * b).sum();
    (sums[0] + sums[2]) + (sums[1] + sums[3]) + rest
}
