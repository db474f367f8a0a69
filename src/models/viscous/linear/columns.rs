//! A tridiagonal system down each column of a band of rows, all solved at once.
//!
//! The values just below and just above the band, B and A, are not known while it is eliminated.
//! Row j is therefore reduced to x_j + ratio_j x_{j+1} + spike_j B = d_j, and a [`ReducedSystem`] finds
//! B and A before the substitution.
//!
//! [`ReducedSystem`]: super::ReducedSystem

use std::ops::Range;

use super::reduced::{BandEnds, Outside};
use super::{Eight, Instructions, Wide, flush};
use crate::models::viscous::grid::{Field, LINE, Line, Row};

/// Eight equations: `lower` x_{j−1} + `diagonal` x_j + `upper` x_{j+1} = `source`.
pub struct Tridiagonal<S: Instructions> {
    pub lower: Wide<S>,
    pub diagonal: Wide<S>,
    pub upper: Wide<S>,
    pub source: Wide<S>,
}

pub struct ColumnSystems {
    rows: Range<usize>,
    count: usize,
    /// Whether anything lies below the band. If not, B is zero and no spike is kept.
    has_below: bool,
    pub ratio: Field,
    spike: Field,
    /// What the latest row took of the one before it.
    carried: Line,
    /// The spike decays; from this row on it is zero, and is not stored.
    spike_end: usize,
    /// The band's first unknown in terms of the rows so far: `first` − `first_spike` B + `weight` x_{j+1}.
    first: Line,
    first_spike: Line,
    weight: Line,
    zeros: Line,
    below: Line,
    /// The solution in the row above the one being substituted.
    above: Line,
}

impl ColumnSystems {
    pub fn new(rows: Range<usize>, count: usize, has_below: bool) -> Self {
        let field = || Field::zeros(rows.start - 1..rows.end, count);
        let line = || Line::zeros(count);
        let mut spike = field();
        // The row before the band reads x − B = 0.
        spike.row_mut(rows.start - 1).fill(-1.0);
        Self {
            ratio: field(),
            spike,
            carried: line(),
            spike_end: rows.start,
            first: line(),
            first_spike: line(),
            weight: line(),
            zeros: line(),
            below: line(),
            above: line(),
            rows,
            count,
            has_below,
        }
    }

    /// Eliminates row j into `values`. Call it for each row, upwards.
    ///
    /// `n` is the number of eights in a row. Coming from the caller, it spares `equation` its bounds checks.
    #[inline(always)]
    pub fn eliminate<S: Instructions>(
        &mut self,
        simd: S,
        (j, n): (usize, usize),
        values: &mut Field,
        equation: impl Fn(usize) -> Tridiagonal<S>,
    ) {
        let (before, value) = values.row_pair_mut(j);
        let is_first = j == self.rows.start;
        let before = if is_first { &self.zeros[..] } else { before };
        let (ratio_before, ratio) = self.ratio.row_pair_mut(j);
        let (before, ratio_before) = (simd.run(before, 0, n), simd.run(ratio_before, 0, n));
        let (values, ratio, carried) = (
            value.lines_mut(n),
            ratio.lines_mut(n),
            self.carried.lines_mut(n),
        );
        for k in 0..n {
            simd.fetch_beyond(&values[k]);
            simd.fetch_beyond(&ratio[k]);
            let row = equation(k);
            let inverse_pivot = (-row.lower)
                .mul_add(ratio_before.at(k), row.diagonal)
                .recip();
            ratio[k] = (row.upper * inverse_pivot).values();
            values[k] = ((-row.lower).mul_add(before.at(k), row.source) * inverse_pivot).values();
            carried[k] = (row.lower * inverse_pivot).values();
        }
        if is_first {
            self.first.fill(0.0);
            self.first_spike.fill(0.0);
            self.weight.fill(1.0);
            self.spike_end = if self.has_below { self.rows.end } else { j };
        }
        if j < self.spike_end && !self.follow_spike(j, value) {
            self.spike_end = j + 1;
        }
    }

    /// Carries the influence of B through row j. Returns whether any of it goes further.
    #[inline(always)]
    fn follow_spike(&mut self, j: usize, value: &[f64]) -> bool {
        let n = self.count.next_multiple_of(LINE);
        let (value, ratio, carried) = (
            value.here(n),
            self.ratio.row(j).here(n),
            self.carried.here(n),
        );
        let (spike_before, spike) = self.spike.row_pair_mut(j);
        let (spike_before, spike) = (spike_before.here(n), spike.here_mut(n));
        let (first, first_spike) = (self.first.here_mut(n), self.first_spike.here_mut(n));
        let weight = self.weight.here_mut(n);
        let mut alive = false;
        for i in 0..n {
            spike[i] = flush(-carried[i] * spike_before[i]);
            first[i] += weight[i] * value[i];
            first_spike[i] += weight[i] * spike[i];
            weight[i] = flush(-weight[i] * ratio[i]);
            alive |= (weight[i] != 0.0) | (spike[i] != 0.0);
        }
        alive
    }

    /// After the elimination: each column's first and last unknowns in terms of B and A.
    pub fn describe_ends(&self, values: &Field, ends: &mut [BandEnds]) {
        let (n, last) = (self.count, self.rows.end - 1);
        let spike = if last < self.spike_end {
            self.spike.row(last)
        } else {
            &self.zeros
        };
        let [first, first_spike, weight, value, spike, ratio] = [
            &self.first,
            &self.first_spike,
            &self.weight,
            values.row(last),
            spike,
            self.ratio.row(last),
        ]
        .map(|row| row.here(n));
        for (i, ends) in ends[..n].iter_mut().enumerate() {
            *ends = [
                [first[i], -first_spike[i], weight[i]],
                [value[i], -spike[i], -ratio[i]],
            ];
        }
    }

    pub fn set_outside(&mut self, outside: &[Outside]) {
        let (below, above) = (
            self.below.here_mut(self.count),
            self.above.here_mut(self.count),
        );
        for ((below, above), outside) in below.iter_mut().zip(above).zip(outside) {
            [*below, *above] = *outside;
        }
    }

    /// The solution in the row below the band.
    pub fn below(&self) -> &[f64] {
        &self.below
    }

    /// Gives row j of the solution to `take`, by eights. Call it for each row, downwards.
    #[inline(always)]
    pub fn substitute<S: Instructions>(
        &mut self,
        simd: S,
        (j, n): (usize, usize),
        values: &Field,
        mut take: impl FnMut(usize, Eight),
    ) {
        let (value, ratio) = (
            simd.run(values.row(j), 0, n),
            simd.run(self.ratio.row(j), 0, n),
        );
        let spike = if j < self.spike_end {
            self.spike.row(j)
        } else {
            &self.zeros
        };
        let (spike, below) = (simd.run(spike, 0, n), simd.run(&self.below, 0, n));
        let above = self.above.lines_mut(n);
        // From right to left, so that memory is read in one falling stream that can be fetched ahead.
        for k in (0..n).rev() {
            let known = (-spike.at(k)).mul_add(below.at(k), value.at(k));
            above[k] = (-ratio.at(k)).mul_add(simd.wide(above[k]), known).values();
            take(k, above[k]);
        }
    }
}
