//! One rank's rows of a quantity on the grid.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};

use ndarray::{ArrayView2, ArrayViewMut2, ShapeBuilder};

use super::GHOSTS;

/// Values in a cache line.
pub const LINE: usize = 8;

/// Rows of values, addressed by the grid's own indices, with ghost columns at both ends.
#[derive(Debug)]
pub struct Field {
    values: Vec<f64>,
    /// Where the first row starts, so that rows lie on cache lines.
    offset: usize,
    length: usize,
    first_row: usize,
    stride: usize,
}

impl Field {
    pub fn zeros(rows: Range<usize>, columns: usize) -> Self {
        // An odd number of lines keeps the cells of a column in different cache sets.
        let stride = LINE * ((columns + 2 * GHOSTS).div_ceil(LINE) | 1);
        let length = rows.len() * stride;
        let stagger = if rows.len() > 1 { next_stagger() } else { 0 };
        let values = vec![0.0; length + LINE + stagger];
        let offset = values.as_ptr().addr().wrapping_neg() / size_of::<f64>() % LINE + stagger;
        Self {
            values,
            offset,
            length,
            first_row: rows.start,
            stride,
        }
    }

    /// Row j, ghosts included.
    #[inline(always)]
    pub fn row(&self, j: usize) -> &[f64] {
        &self.onwards(j)[..self.stride]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, j: usize) -> &mut [f64] {
        let stride = self.stride;
        &mut self.onwards_mut(j)[..stride]
    }

    /// Rows j − 1 and j.
    #[inline(always)]
    pub fn row_pair_mut(&mut self, j: usize) -> (&mut [f64], &mut [f64]) {
        let stride = self.stride;
        self.onwards_mut(j - 1)[..2 * stride].split_at_mut(stride)
    }

    /// The values of `rows` as they lie in memory, ghosts included.
    pub fn rows_mut(&mut self, rows: Range<usize>) -> &mut [f64] {
        let length = rows.len() * self.stride;
        &mut self.onwards_mut(rows.start)[..length]
    }

    /// Takes on the values of a field of the same shape.
    pub fn copy_from(&mut self, other: &Self) {
        let (first, length) = (self.first_row, self.length);
        self.onwards_mut(first)[..length].copy_from_slice(&other.onwards(first)[..length]);
    }

    pub fn view(&self, rows: Range<usize>, columns: Range<usize>) -> ArrayView2<'_, f64> {
        let shape = (rows.len(), columns.len()).strides((self.stride, 1));
        ArrayView2::from_shape(shape, &self.onwards(rows.start)[columns.start..])
            .expect("the window lies within the field")
    }

    pub fn view_mut(
        &mut self,
        rows: Range<usize>,
        columns: Range<usize>,
    ) -> ArrayViewMut2<'_, f64> {
        let shape = (rows.len(), columns.len()).strides((self.stride, 1));
        ArrayViewMut2::from_shape(shape, &mut self.onwards_mut(rows.start)[columns.start..])
            .expect("the window lies within the field")
    }

    /// The distance in memory from one row to the next.
    #[inline(always)]
    pub fn stride(&self) -> usize {
        self.stride
    }

    /// All the values from the start of row j on.
    #[inline(always)]
    pub fn onwards(&self, j: usize) -> &[f64] {
        &self.values[self.offset + (j - self.first_row) * self.stride..]
    }

    #[inline(always)]
    pub fn onwards_mut(&mut self, j: usize) -> &mut [f64] {
        let start = self.offset + (j - self.first_row) * self.stride;
        &mut self.values[start..]
    }
}

/// Large allocations all start at the same place in a page. Fields that did so would compete for
/// cache sets, and a load from one would wait for a store to another.
fn next_stagger() -> usize {
    static FIELDS: AtomicUsize = AtomicUsize::new(0);
    FIELDS.fetch_add(1, Ordering::Relaxed) * 5 % 64 * LINE
}

/// A row's `n` real cells, as slices that the compiler knows to be equally
/// long. A loop over `0..n` then needs no bounds checks, and vectorises.
pub trait Row {
    fn here(&self, n: usize) -> &[f64];
    fn here_mut(&mut self, n: usize) -> &mut [f64];
    /// The real cells as `count` cache lines, the last of which may take in some ghosts.
    fn lines(&self, count: usize) -> &[[f64; LINE]];
    fn lines_mut(&mut self, count: usize) -> &mut [[f64; LINE]];
}

impl Row for [f64] {
    #[inline(always)]
    fn here(&self, n: usize) -> &[f64] {
        &self[GHOSTS..][..n]
    }

    #[inline(always)]
    fn here_mut(&mut self, n: usize) -> &mut [f64] {
        &mut self[GHOSTS..][..n]
    }

    #[inline(always)]
    fn lines(&self, count: usize) -> &[[f64; LINE]] {
        &self[GHOSTS..].as_chunks().0[..count]
    }

    #[inline(always)]
    fn lines_mut(&mut self, count: usize) -> &mut [[f64; LINE]] {
        &mut self[GHOSTS..].as_chunks_mut().0[..count]
    }
}

/// A single row that lies on cache lines, ghosts included.
#[derive(Debug)]
pub struct Line {
    field: Field,
    length: usize,
}

impl Line {
    pub fn zeros(columns: usize) -> Self {
        Self::from_fn(columns.next_multiple_of(LINE) + 2 * GHOSTS, |_| 0.0)
    }

    pub fn from_fn(length: usize, value: impl Fn(usize) -> f64) -> Self {
        let mut field = Field::zeros(0..1, length);
        for (i, entry) in field.row_mut(0)[..length].iter_mut().enumerate() {
            *entry = value(i);
        }
        Self { field, length }
    }
}

impl Clone for Line {
    fn clone(&self) -> Self {
        Self::from_fn(self.length, |i| self[i])
    }
}

impl std::ops::Deref for Line {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.field.values[self.field.offset..][..self.length]
    }
}

impl std::ops::DerefMut for Line {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.field.values[self.field.offset..][..self.length]
    }
}
