//! Room for eight values to a column, which lets a sweep along x solve eight systems at once.

use crate::models::viscous::grid::{LINE, Line, Row};
use crate::simd::{Block, Eight, Instructions, Wide};

pub struct Blocks(Line);

impl Blocks {
    pub fn zeros(columns: usize) -> Self {
        Self(Line::zeros(columns.next_multiple_of(LINE) * LINE))
    }

    /// The first `count` blocks. Their layout depends on the width of the vectors.
    #[inline(always)]
    pub fn of<S: Instructions>(&self, simd: S, count: usize) -> &[Block<S>] {
        let values = self.0.here(count * LINE * S::LANES);
        &Wide::slice(simd, values).as_chunks().0[..count]
    }

    #[inline(always)]
    pub fn of_mut<S: Instructions>(&mut self, simd: S, count: usize) -> &mut [Block<S>] {
        let values = self.0.here_mut(count * LINE * S::LANES);
        &mut Wide::slice_mut(simd, values).as_chunks_mut().0[..count]
    }

    /// Sets one column of blocks that are laid out by columns.
    #[inline(always)]
    pub fn set_column<S: Instructions>(&mut self, simd: S, column: usize, values: &Eight) {
        let (k, c) = (column / S::LANES, column % S::LANES);
        for (part, values) in Wide::slice(simd, values).iter().enumerate() {
            self.of_mut(simd, k + 1)[k][part * S::LANES + c] = *values;
        }
    }
}
