//! Products of a fixed matrix with a few vectors.

use std::ops::Range;

use crate::models::viscous::grid::{LINE, Line, Row};
use crate::simd::{Instructions, Wide, add_outer_product, block, dispatch};

/// Beside the largest entry of the matrix, one below this changes a product only by round-off.
const NEGLIGIBLE: f64 = 0.25 * f64::EPSILON;

/// How far ahead of its use the matrix is fetched.
const LINES_AHEAD: usize = 32;

/// The matrix is cut into panels of eight rows, each stored by columns. A product with few vectors
/// spends its time fetching the matrix, which this makes a single stream.
///
/// Negligible columns at the ends of a panel are left out. That is much of a transform on a stretched
/// axis, as short waves die out in the cells that are too wide for them.
pub struct PackedMatrix {
    entries: Line,
    /// The columns that each panel keeps.
    panels: Vec<Range<usize>>,
}

impl PackedMatrix {
    pub fn from_fn(rows: usize, columns: usize, entry: impl Fn(usize, usize) -> f64) -> Self {
        let eight = |first: usize, column: usize| {
            block!(|r| if first + r < rows {
                entry(first + r, column)
            } else {
                0.0
            })
        };
        let size = |first, column| {
            eight(first, column)
                .iter()
                .fold(0.0, |size, x| x.abs().max(size))
        };
        let firsts = (0..rows).step_by(LINE);
        let sizes = firsts
            .clone()
            .flat_map(|first| (0..columns).map(move |column| size(first, column)));
        let least = NEGLIGIBLE * sizes.fold(0.0, f64::max);
        let kept = |first| {
            let mut kept = (0..columns).filter(|&column| size(first, column) > least);
            let start = kept.next();
            start.map_or(0..0, |start| start..kept.next_back().unwrap_or(start) + 1)
        };
        let panels = Vec::from_iter(firsts.clone().map(kept));
        let count = panels.iter().map(Range::len).sum();
        let mut entries = Line::zeros(count * LINE);
        let lines = firsts
            .zip(&panels)
            .flat_map(|(first, kept)| kept.clone().map(move |column| eight(first, column)));
        for (line, values) in entries.lines_mut(count).iter_mut().zip(lines) {
            *line = values;
        }
        Self { entries, panels }
    }

    /// Multiplies `count` vectors. They, and their products, come as values and the stride from one
    /// to the next. Each product is padded with zeros to a multiple of eight.
    pub fn multiply(&self, count: usize, from: (&[f64], usize), to: (&mut [f64], usize)) {
        dispatch!(|simd| self.multiply_with(simd, count, from, to));
    }

    #[inline(always)]
    fn multiply_with<S: Instructions>(
        &self,
        simd: S,
        count: usize,
        (from, from_stride): (&[f64], usize),
        (to, to_stride): (&mut [f64], usize),
    ) {
        let mut done = 0;
        for (p, columns) in self.panels.iter().enumerate() {
            let (n, from) = (columns.len(), &from[columns.start..]);
            let panel = &self.entries.lines(done + n)[done..][..n];
            done += n;
            for first in (0..count).step_by(S::LANES) {
                let vectors =
                    block!(|c| &from[(first + c % S::LANES).min(count - 1) * from_stride..][..n]);
                let mut sums = [simd.splat(0.0); LINE];
                for i in 0..n {
                    simd.prefetch(panel[i].as_ptr().wrapping_add(LINES_AHEAD * LINE));
                    add_outer_product(simd, &mut sums, &panel[i], |c| vectors[c][i]);
                }
                for c in 0..S::LANES {
                    if first + c < count {
                        let product = &mut to[(first + c) * to_stride + p * LINE..][..LINE];
                        for part in 0..S::PARTS {
                            Wide::slice_mut(simd, product)[part] = sums[part * S::LANES + c];
                        }
                    }
                }
            }
        }
    }
}
