//! A tridiagonal system down each column of a band of rows, all solved at once.
//!
//! The values just below and just above the band, B and A, are not known while it is eliminated.
//! Row j is therefore reduced to x_j + ratio_j x_{j+1} + spike_j B = d_j, and a [`Chain`] finds
//! B and A before the substitution.
//!
//! [`Chain`]: super::Chain

use std::ops::Range;

use super::chain::{Link, Outside};
use super::flush;
use crate::viscous::grid::{Field, LINE, Line, Row};

/// One equation: `lower` x_{j−1} + `diagonal` x_j + `upper` x_{j+1} = `source`.
pub struct Tridiagonal {
    pub lower: f64,
    pub diagonal: f64,
    pub upper: f64,
    pub source: f64,
}

pub struct Columns {
    rows: Range<usize>,
    count: usize,
    /// Whether anything lies below the band. If not, B is zero and no spike is kept.
    has_below: bool,
    ratio: Field,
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

impl Columns {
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
    /// `n` is the number of columns. Coming from the caller, it spares `equation` its bounds checks.
    #[inline(always)]
    pub fn eliminate(
        &mut self,
        (j, n): (usize, usize),
        values: &mut Field,
        equation: impl Fn(usize) -> Tridiagonal,
    ) {
        let (before, value) = values.row_pair_mut(j);
        let is_first = j == self.rows.start;
        let before = if is_first { &self.zeros[..] } else { before };
        let (ratio_before, ratio) = self.ratio.row_pair_mut(j);
        reduce(
            equation,
            [ratio_before.here(n), before.here(n)],
            ratio.here_mut(n),
            value.here_mut(n),
            self.carried.here_mut(n),
        );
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
        let n = self.count;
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
    pub fn describe_ends(&self, values: &Field, links: &mut [Link]) {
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
        for (i, link) in links[..n].iter_mut().enumerate() {
            *link = [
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

    /// Writes row j of the solution. Call it for each row, downwards.
    #[inline(always)]
    pub fn substitute(&mut self, j: usize, values: &Field, solution: &mut [f64]) {
        let n = self.count;
        // Cache lines are taken from right to left, so that memory is read in one falling stream
        // that the processor can fetch ahead.
        let lines = n.div_ceil(LINE);
        let (value, ratio) = (values.row(j).lines(lines), self.ratio.row(j).lines(lines));
        let (above, solution_lines) = (self.above.lines_mut(lines), solution.lines_mut(lines));
        for k in (0..lines).rev() {
            let (value, ratio, known) = (value[k], ratio[k], above[k]);
            above[k] = std::array::from_fn(|l| value[l] - ratio[l] * known[l]);
            solution_lines[k] = above[k];
        }
        if j < self.spike_end {
            let (spike, below) = (self.spike.row(j).here(n), self.below.here(n));
            let above = self.above.here_mut(n);
            for i in 0..n {
                above[i] -= spike[i] * below[i];
            }
            solution.here_mut(n).copy_from_slice(above);
        }
    }
}

/// One row of the Thomas algorithm's forward sweep.
#[inline(always)]
fn reduce(
    equation: impl Fn(usize) -> Tridiagonal,
    [ratio_before, before]: [&[f64]; 2],
    ratio: &mut [f64],
    value: &mut [f64],
    carried: &mut [f64],
) {
    for i in 0..value.len() {
        let row = equation(i);
        let inverse_pivot = 1.0 / (row.diagonal - row.lower * ratio_before[i]);
        ratio[i] = row.upper * inverse_pivot;
        value[i] = (row.source - row.lower * before[i]) * inverse_pivot;
        carried[i] = row.lower * inverse_pivot;
    }
}
