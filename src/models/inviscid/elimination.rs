//! Gaussian elimination without pivoting, for a dense matrix whose diagonal leads. The operations
//! are the same with any vector instructions, so every rank gets the same bits.

use std::iter::zip;

use super::lists::reset;
use crate::simd::vectorised;

/// Columns taken at once, which saves loading and storing the one that they change.
const BLOCK: usize = 4;

/// A square matrix, by columns; after [`Elimination::factor`], its two triangular factors.
#[derive(Default)]
pub struct Elimination {
    size: usize,
    values: Vec<f64>,
}

impl Elimination {
    pub fn reset(&mut self, size: usize) {
        self.size = size;
        reset(&mut self.values, size * size, 0.0);
    }

    pub fn column(&mut self, index: usize) -> &mut [f64] {
        &mut self.values[index * self.size..][..self.size]
    }

    /// A = LU, where U has a unit diagonal.
    pub fn factor(&mut self) {
        for index in 1..self.size {
            let (done, rest) = self.values.split_at_mut(index * self.size);
            substitute_forwards(done, &mut rest[..self.size]);
        }
    }

    /// Replaces b with A⁻¹b.
    pub fn solve(&self, vector: &mut [f64]) {
        substitute_forwards(&self.values, vector);
        vectorised(
            #[inline(always)]
            || {
                for index in (1..self.size).rev() {
                    let (above, rest) = vector.split_at_mut(index);
                    let (known, column) = (rest[0], &self.values[index * self.size..]);
                    zip(above, column).for_each(|(value, upper)| *value -= known * upper);
                }
            },
        );
    }
}

/// Forward substitution with as many of L's columns as `lower` has.
fn substitute_forwards(lower: &[f64], vector: &mut [f64]) {
    let size = vector.len();
    vectorised(
        #[inline(always)]
        || {
            for (block, columns) in lower.chunks(BLOCK * size.max(1)).enumerate() {
                let (first, is_whole) = (block * BLOCK, columns.len() == BLOCK * size);
                let end = if is_whole { first + BLOCK } else { size };
                for (index, column) in (first..).zip(columns.chunks(size)) {
                    vector[index] /= column[index];
                    (index + 1..end).for_each(|row| vector[row] -= vector[index] * column[row]);
                }
                if is_whole {
                    let (known, rest) = vector[first..].split_at_mut(BLOCK);
                    let known: [f64; BLOCK] = std::array::from_fn(|i| known[i]);
                    let below = |i: usize| &columns[i * size + end..][..rest.len()];
                    let (a, b, c, d) = (below(0), below(1), below(2), below(3));
                    for (row, value) in rest.iter_mut().enumerate() {
                        *value -= (known[0] * a[row] + known[1] * b[row])
                            + (known[2] * c[row] + known[3] * d[row]);
                    }
                }
            }
        },
    );
}
