//! Brings rows into the cache while the processor is busy with arithmetic, and memory is idle.

use super::wide::{Eight, Instructions};
use crate::models::viscous::grid::{Field, LINE};

/// Where some fields of one width lie. It never reads them, so it need not borrow them.
#[derive(Clone, Copy)]
pub struct Prefetch<const FIELDS: usize> {
    starts: [*const Eight; FIELDS],
    lines_in_row: usize,
    row: usize,
}

impl<const FIELDS: usize> Prefetch<FIELDS> {
    /// From row j on, which all the fields must have.
    #[inline(always)]
    pub fn new(fields: [&Field; FIELDS], j: usize) -> Self {
        Self {
            starts: fields.map(|field| field.row(j).as_ptr().cast()),
            lines_in_row: fields[0].stride() / LINE,
            row: j,
        }
    }

    /// From row j on, which they need not have.
    #[inline(always)]
    pub fn at_row(self, j: usize) -> Self {
        let lines = j.wrapping_sub(self.row).wrapping_mul(self.lines_in_row);
        Self {
            starts: self.starts.map(|start| start.wrapping_add(lines)),
            row: j,
            ..self
        }
    }

    /// Fetches one cache line of each field, counted through the rows.
    #[inline(always)]
    pub fn line(&self, simd: impl Instructions, line: usize) {
        for start in self.starts {
            simd.fetch(start.wrapping_add(line));
        }
    }

    /// Fetches the k-th eight lines. Over all of a row's k, that comes to eight rows.
    #[inline(always)]
    pub fn tile(&self, simd: impl Instructions, k: usize) {
        for line in 0..LINE {
            self.line(simd, k * LINE + line);
        }
    }
}
