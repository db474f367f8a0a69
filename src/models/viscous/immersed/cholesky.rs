//! A symmetric positive definite matrix A, with a border B of right-hand sides.
//!
//! Factoring turns [A | B] into [R | R⁻ᵀB], where A = RᵀR. The sums have a fixed order, so every
//! processor gives the same bits.

use crate::simd::vectorised;

/// The sums that are formed together. A row may be read this far beyond its end.
const BATCH: usize = 16;

pub struct Cholesky {
    size: usize,
    width: usize,
    /// By rows. Only A's upper triangle is read.
    values: Vec<f64>,
}

impl Cholesky {
    /// With room for `size` rows and a `border` of that many columns. It grows if it must.
    pub fn with_capacity(size: usize, border: usize) -> Self {
        Self {
            size: 0,
            width: 0,
            values: Vec::with_capacity(size * (size + border) + BATCH),
        }
    }

    /// Starts again from zeros.
    pub fn reset(&mut self, size: usize, border: usize) {
        (self.size, self.width) = (size, size + border);
        self.values.clear();
        self.values.resize(size * self.width + BATCH, 0.0);
    }

    /// Row i of A and of B.
    #[inline(always)]
    pub fn row_mut(&mut self, i: usize) -> (&mut [f64], &mut [f64]) {
        self.values[i * self.width..][..self.width].split_at_mut(self.size)
    }

    pub fn values_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }

    /// If A is not positive definite, all later results are NaN.
    pub fn factor(&mut self) {
        vectorised(
            #[inline(always)]
            || {
                for i in 0..self.size {
                    for first in (i..self.width).step_by(BATCH) {
                        let sums = self.column_products(i, i, first);
                        let row = &mut self.values[i * self.width..][first..self.width];
                        row.iter_mut().zip(sums).for_each(|(a, sum)| *a -= sum);
                    }
                    let row = &mut self.values[i * self.width..][i..self.width];
                    let scale = 1.0 / row[0].sqrt();
                    row.iter_mut().for_each(|a| *a *= scale);
                }
            },
        );
    }

    /// Calls `take(i, j, entry)` for each entry of BᵀA⁻¹B with i ≤ j.
    pub fn quadratic_form(&self, mut take: impl FnMut(usize, usize, f64)) {
        vectorised(
            #[inline(always)]
            || {
                for i in self.size..self.width {
                    for first in (i..self.width).step_by(BATCH) {
                        let sums = self.column_products(self.size, i, first);
                        for (j, sum) in (first..self.width).zip(sums) {
                            take(i - self.size, j - self.size, sum);
                        }
                    }
                }
            },
        );
    }

    /// `solution` = A⁻¹ B `amounts`.
    pub fn solve(&self, amounts: &[f64], solution: &mut [f64]) {
        for i in (0..self.size).rev() {
            let (matrix, border) = self.values[i * self.width..][..self.width].split_at(self.size);
            let known = dot(&matrix[i + 1..], &solution[i + 1..]);
            solution[i] = (dot(border, amounts) - known) / matrix[i];
        }
    }

    /// Over the first `rows`, the products of a `column` with those from `first` on.
    #[inline(always)]
    fn column_products(&self, rows: usize, column: usize, first: usize) -> [f64; BATCH] {
        let mut sums = [0.0; BATCH];
        for k in 0..rows {
            let row = &self.values[k * self.width..][..first + BATCH];
            for lane in 0..BATCH {
                sums[lane] += row[column] * row[first + lane];
            }
        }
        sums
    }
}

/// With four running sums, which do not wait for each other.
#[inline(always)]
pub fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<4>(), b[..a.len()].as_chunks::<4>());
    let mut sums = [0.0; 4];
    for (a, b) in a.iter().zip(b) {
        (0..4).for_each(|lane| sums[lane] += a[lane] * b[lane]);
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}
