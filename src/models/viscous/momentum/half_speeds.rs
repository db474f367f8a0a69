//! ½τs through the sides of the control volumes in eight rows, as the sweep along x needs it: by columns.

use super::equation::{Equation, XSpeed};
use crate::models::viscous::grid::{EightRows, GHOSTS, LINE, U, V};
use crate::simd::{Block, Eight, Instructions, Wide, block};

pub struct HalfSpeeds<'a, S: Instructions> {
    simd: S,
    /// For each component and row, the shares of two values of û, and a constant.
    rules: [[Eight; 3]; 2],
    /// û east of the nodes: in each row, and in the row below it.
    eastern: [[&'a [Wide<S>]; LINE]; 2],
    /// The same in the column before the next block.
    western: [Eight; 2],
}

impl<'a, S: Instructions> HalfSpeeds<'a, S> {
    #[inline(always)]
    pub fn new(rows: &EightRows<S>, equation: &Equation<'a>) -> Self {
        let (u, vectors, rows) = (&equation.expected[U], rows.vectors, rows.rows);
        let rule = |component| {
            let speeds = rows.map(|j| equation.x_speed(component, j));
            let terms =
                speeds.map(|XSpeed { shares, grid_speed }| [shares[0], shares[1], -grid_speed]);
            [0, 1, 2].map(|term| terms.map(|terms| 0.5 * equation.bdf2.tau * terms[term]))
        };
        Self {
            simd: vectors.simd,
            rules: [U, V].map(rule),
            eastern: [
                block!(|r| vectors.shifted(u.row(rows[r]), 1)),
                block!(|r| vectors.shifted(u.row(rows[r] - 1), 1)),
            ],
            western: [0, 1].map(|down| rows.map(|j| u.row(j - down)[GHOSTS])),
        }
    }

    /// Before any block is taken, a part of the first column's western sides.
    #[inline(always)]
    pub fn western_of_v(&self, part: usize) -> Wide<S> {
        let [here, below] = &self.western;
        self.between(
            V,
            part,
            Wide::slice(self.simd, below)[part],
            Wide::slice(self.simd, here)[part],
        )
    }

    /// The eastern sides of both components' block k. Take the blocks in order.
    #[inline(always)]
    pub fn eastern(&mut self, k: usize) -> [Block<S>; 2] {
        let here = self.simd.transpose(block!(|r| self.eastern[0][r][k]));
        let u = block!(|i| {
            let west = match i % S::LANES {
                0 => Wide::slice(self.simd, &self.western[0])[i / S::LANES],
                _ => here[i.saturating_sub(1)],
            };
            self.between(U, i / S::LANES, west, here[i])
        });
        for part in 0..S::PARTS {
            Wide::slice_mut(self.simd, &mut self.western[0])[part] =
                here[(part + 1) * S::LANES - 1];
        }
        let below = self.simd.transpose(block!(|r| self.eastern[1][r][k]));
        [
            u,
            block!(|i| self.between(V, i / S::LANES, below[i], here[i])),
        ]
    }

    #[inline(always)]
    fn between(&self, component: usize, part: usize, before: Wide<S>, after: Wide<S>) -> Wide<S> {
        let term = |term: usize| Wide::slice(self.simd, &self.rules[component][term])[part];
        before.mul_add(term(0), after.mul_add(term(1), term(2)))
    }
}
