//! Brings rows into the cache while the processor is busy with arithmetic, and memory is idle.

use crate::models::viscous::grid::{Field, GHOSTS, LINE};
use crate::simd::Instructions;

/// Where some rows lie. It never reads them, so it need not borrow them.
#[derive(Clone, Copy)]
pub struct Prefetch<const FIELDS: usize> {
    starts: [*const f64; FIELDS],
    stride: isize,
}

impl<const FIELDS: usize> Prefetch<FIELDS> {
    /// Row j of some fields of one width, which they must have.
    pub fn new(fields: [&Field; FIELDS], j: usize) -> Self {
        Self {
            starts: fields.map(|field| field.row(j).as_ptr()),
            stride: fields[0].stride() as isize,
        }
    }

    /// A number of `rows` higher, which they need not have.
    pub fn up(self, rows: isize) -> Self {
        Self {
            starts: self
                .starts
                .map(|start| start.wrapping_offset(rows * self.stride)),
            ..self
        }
    }

    /// Fetches one cache line of each field, counted through the rows.
    #[inline(always)]
    pub fn line(&self, simd: impl Instructions, line: usize) {
        for start in self.starts {
            simd.prefetch(start.wrapping_add(line * LINE));
        }
    }

    /// Fetches the line that holds a row's k-th vector. Where a vector is a whole line, the loop's
    /// own loads fill the queue of misses, and this would only delay them.
    #[inline(always)]
    pub fn vector<S: Instructions>(&self, simd: S, k: usize) {
        if S::LANES == LINE {
            return;
        }
        for start in self.starts {
            simd.prefetch(start.wrapping_add(GHOSTS + k * S::LANES));
        }
    }

    /// Fetches as much as a block holds. Over all of a row's k, that comes to eight rows.
    #[inline(always)]
    pub fn block<S: Instructions>(&self, simd: S, k: usize) {
        for line in 0..S::LANES {
            self.line(simd, k * S::LANES + line);
        }
    }
}
