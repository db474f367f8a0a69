//! A field's rows as vectors: one row at a time, or eight.

use std::ops::Range;

use super::{Field, GHOSTS, LINE};
use crate::simd::{Block, Instructions, Wide, block};

/// Cuts rows into the vectors that cover their real cells, and any ghosts in the last cache line.
/// All the slices are known to be equally long, so a loop over them needs no bounds checks.
#[derive(Clone, Copy)]
pub struct Vectors<S> {
    pub simd: S,
    pub count: usize,
}

impl<S: Instructions> Vectors<S> {
    #[inline(always)]
    pub fn new(simd: S, columns: usize) -> Self {
        let count = columns.div_ceil(LINE) * S::PARTS;
        Self { simd, count }
    }

    #[inline(always)]
    pub fn of(self, row: &[f64]) -> &[Wide<S>] {
        self.shifted(row, 0)
    }

    /// The values `shift` columns to the east of those.
    #[inline(always)]
    pub fn shifted(self, row: &[f64], shift: isize) -> &[Wide<S>] {
        &Wide::slice(self.simd, &row[GHOSTS.wrapping_add_signed(shift)..])[..self.count]
    }

    #[inline(always)]
    pub fn of_mut(self, row: &mut [f64]) -> &mut [Wide<S>] {
        &mut Wide::slice_mut(self.simd, &mut row[GHOSTS..])[..self.count]
    }
}

/// Eight rows that are worked on together, as blocks by rows.
#[derive(Clone, Copy)]
pub struct EightRows<S> {
    pub vectors: Vectors<S>,
    /// If there are fewer than eight, the lowest is repeated.
    pub rows: [usize; LINE],
}

impl<S: Instructions> EightRows<S> {
    /// The last eight of `rows`.
    #[inline(always)]
    pub fn new(vectors: Vectors<S>, rows: Range<usize>) -> Self {
        let rows = std::array::from_fn(|r| (rows.end + r).saturating_sub(LINE).max(rows.start));
        Self { vectors, rows }
    }

    #[inline(always)]
    pub fn of<'a>(&self, field: &'a Field) -> [&'a [Wide<S>]; LINE] {
        block!(|r| self.vectors.of(field.row(self.rows[r])))
    }

    /// A function that stores block k in `field`. A repeated row gets the last of its vectors.
    #[inline(always)]
    pub fn writer(&self, field: &mut Field) -> impl FnMut(usize, Block<S>) {
        let stride = field.stride() / S::LANES;
        let offsets = self.rows.map(|j| (j - self.rows[0]) * stride);
        let values = &mut field.onwards_mut(self.rows[0])[GHOSTS..];
        let values = Wide::slice_mut(self.vectors.simd, values);
        #[inline(always)]
        move |k, block| {
            for r in 0..LINE {
                values[offsets[r] + k] = block[r];
            }
        }
    }
}
