//! A tridiagonal system down each column of a band of rows, all solved at once.
//!
//! The values just below and just above the band, B and A, are not known while it is eliminated.
//! Row j is therefore reduced to x_j + ratio_j x_{j+1} + spike_j B = d_j, and a [`ReducedSystem`] finds
//! B and A before the substitution.
//!
//! [`ReducedSystem`]: super::ReducedSystem

use std::ops::Range;

use super::NEGLIGIBLE;
use super::reduced::{BandEnds, Outside};
use crate::models::viscous::grid::{EightRows, Field, GHOSTS, LINE, Line, Row, Vectors};
use crate::simd::{Block, Instructions, Wide, dispatch};

/// A vector of equations: `lower` x_{j−1} + `diagonal` x_j + `upper` x_{j+1} = `source`.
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
    /// The solution in the row above those being substituted.
    above: Line,
}

/// The substitution through eight rows.
pub struct Substitution<'a, S: Instructions> {
    values: [&'a [Wide<S>]; LINE],
    ratios: [&'a [Wide<S>]; LINE],
    above: &'a mut [Wide<S>],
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

    /// Eliminates row j into `values`. Call it for each row, upwards. Outside `columns` the source is zero.
    #[inline(always)]
    pub fn eliminate<S: Instructions>(
        &mut self,
        vectors: Vectors<S>,
        (j, columns): (usize, Range<usize>),
        values: &mut Field,
        equation: impl Fn(usize) -> Tridiagonal<S>,
    ) {
        let (before, value) = values.row_pair_mut(j);
        let is_first = j == self.rows.start;
        let before = vectors.of(if is_first { &self.zeros } else { before });
        let (ratio_before, ratio) = self.ratio.row_pair_mut(j);
        let (ratio_before, ratio) = (vectors.of(ratio_before), vectors.of_mut(ratio));
        let (values, carried) = (vectors.of_mut(value), vectors.of_mut(&mut self.carried));
        let has_spike = self.has_below && (is_first || j < self.spike_end);
        for k in 0..vectors.count {
            let row = equation(k);
            let inverse_pivot = (-row.lower).mul_add(ratio_before[k], row.diagonal).recip();
            values[k] = (-row.lower).mul_add(before[k], row.source) * inverse_pivot;
            ratio[k] = row.upper * inverse_pivot;
            if has_spike {
                carried[k] = row.lower * inverse_pivot;
            }
        }
        value[GHOSTS..columns.start].fill(0.0);
        value[columns.end..GHOSTS + vectors.count * S::LANES].fill(0.0);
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
    fn follow_spike(&mut self, j: usize, value: &[f64]) -> bool {
        dispatch!(|simd| {
            let vectors = Vectors::new(simd, self.count);
            let (value, ratio) = (vectors.of(value), vectors.of(self.ratio.row(j)));
            let (spike_before, spike) = self.spike.row_pair_mut(j);
            let (spike_before, spike) = (vectors.of(spike_before), vectors.of_mut(spike));
            let (carried, weight) = (vectors.of(&self.carried), vectors.of_mut(&mut self.weight));
            let first = vectors.of_mut(&mut self.first);
            let first_spike = vectors.of_mut(&mut self.first_spike);
            let mut left = simd.splat(0.0);
            for k in 0..vectors.count {
                let (share, new_spike) = (weight[k], -carried[k] * spike_before[k]);
                let new_spike = new_spike.zero_below(NEGLIGIBLE);
                let new_weight = (-share * ratio[k]).zero_below(NEGLIGIBLE);
                first[k] = share.mul_add(value[k], first[k]);
                first_spike[k] = share.mul_add(new_spike, first_spike[k]);
                (spike[k], weight[k]) = (new_spike, new_weight);
                left = left.max(new_spike.abs() + new_weight.abs());
            }
            left.largest() > 0.0
        })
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

    /// Takes in B and A, and moves the terms in B into `values`.
    pub fn set_outside(&mut self, outside: &[Outside], values: &mut Field) {
        let (below, above) = (
            self.below.here_mut(self.count),
            self.above.here_mut(self.count),
        );
        for ((below, above), outside) in below.iter_mut().zip(above).zip(outside) {
            [*below, *above] = *outside;
        }
        dispatch!(|simd| for j in self.rows.start..self.spike_end {
            let vectors = Vectors::new(simd, self.count);
            let (spike, below) = (vectors.of(self.spike.row(j)), vectors.of(&self.below));
            let values = vectors.of_mut(values.row_mut(j));
            for k in 0..vectors.count {
                values[k] = (-spike[k]).mul_add(below[k], values[k]);
            }
        });
    }

    /// The solution in the row below the band.
    pub fn below(&self) -> &[f64] {
        &self.below
    }

    /// Call it for each eight `rows`, downwards, and take all their blocks.
    #[inline(always)]
    pub fn substitution<'a, S: Instructions>(
        &'a mut self,
        rows: &EightRows<S>,
        values: &'a Field,
    ) -> Substitution<'a, S> {
        Substitution {
            values: rows.of(values),
            ratios: rows.of(&self.ratio),
            above: rows.vectors.of_mut(&mut self.above),
        }
    }
}

impl<S: Instructions> Substitution<'_, S> {
    /// Block k of the solution, by rows.
    #[inline(always)]
    pub fn block(&mut self, k: usize) -> Block<S> {
        let mut above = self.above[k];
        let mut block = [above; LINE];
        for r in (0..LINE).rev() {
            above = (-self.ratios[r][k]).mul_add(above, self.values[r][k]);
            block[r] = above;
        }
        self.above[k] = above;
        block
    }
}
