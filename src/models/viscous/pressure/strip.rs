//! The pressure equation on the few rows between two separators.
//!
//! The strip's own eigenvectors in y, a small product, leave a tridiagonal system along x for
//! each of them. The modes are taken in groups of eight.

use std::ops::Range;

use super::x_modes::symmetric_operator;
use crate::models::viscous::grid::{Field, GHOSTS, Grid, LINE, Row, Vectors};
use crate::models::viscous::linear::{Blocks, Prefetch};
use crate::simd::{Aligned, Block, Eight, Instructions, Wide, add_outer_product, dispatch};

/// A taller strip would leave fewer separators, but its own products would cost more.
pub const MOST_ROWS: usize = GROUPS * LINE;
const GROUPS: usize = 2;

/// What all the strips of a band share.
pub struct Workspace {
    /// A strip's source, or its solution, from row 0 on.
    pub rows: Field,
    columns: usize,
    /// The weights of each cell's western neighbour, and of its eastern.
    x_couplings: [Vec<f64>; 2],
    /// For each group of modes, what the eastward sweep leaves.
    eliminated: [Blocks; GROUPS],
}

impl Workspace {
    pub fn new(grid: &Grid) -> Self {
        let cells = GHOSTS..GHOSTS + grid.lines() * LINE;
        let couplings = |side: usize| cells.clone().map(|i| grid.x.couplings(i)[side]).collect();
        Self {
            rows: Field::zeros(0..MOST_ROWS + 1, grid.columns()),
            columns: grid.columns(),
            x_couplings: [0, 1].map(couplings),
            eliminated: [(); GROUPS].map(|()| Blocks::zeros(grid.columns())),
        }
    }
}

pub struct Strip {
    pub rows: Range<usize>,
    groups: Vec<ModeGroup>,
}

/// Eight modes.
struct ModeGroup {
    /// What each row adds to these modes.
    to_modes: Vec<Aligned<Eight>>,
    /// What each of the strip's modes adds to the eight rows that share this group's number.
    from_modes: Vec<Eight>,
    /// What a unit value on the separator below, or above, adds to each mode's source.
    from_separators: [Eight; 2],
    /// What each mode adds to the source of the separator below, and above.
    to_separators: [Eight; 2],
    /// The pivots are zero past the last column, which keeps the solution zero there.
    inverse_pivots: Blocks,
    source: Blocks,
}

impl Strip {
    /// A strip of between one and `MOST_ROWS` rows.
    pub fn new(grid: &Grid, rows: Range<usize>) -> Self {
        let modes = symmetric_operator(&grid.y, rows.clone()).eigenpairs();
        let (count, last) = (rows.len(), rows.len() - 1);
        let scaled = |row: usize, mode: usize, power: i32| match row.max(mode) < count {
            true => {
                modes[mode].vector[row] * grid.y.centres.extent[rows.start + row].sqrt().powi(power)
            }
            false => 0.0,
        };
        let coupling = |j: usize, side: usize| grid.y.couplings(j)[side];
        let group = |first: usize| {
            let eight = |value: &dyn Fn(usize) -> f64| std::array::from_fn(|k| value(first + k));
            let mut inverse_pivots = Blocks::zeros(grid.columns());
            let mut ratio = [0.0; LINE];
            for (column, i) in grid.x.cells.clone().enumerate() {
                let [west, east] = grid.x.couplings(i);
                let inverse: Eight = eight(&|k| {
                    1.0 / (modes[k.min(last)].value + east + west * (1.0 - ratio[k - first]))
                });
                ratio = inverse.map(|inverse| east * inverse);
                dispatch!(|simd| inverse_pivots.set_column(simd, column, &inverse));
            }
            ModeGroup {
                to_modes: ((0..count).map(|row| Aligned(eight(&|k| scaled(row, k, 1))))).collect(),
                from_modes: ((0..count).map(|k| eight(&|row| scaled(row, k, -1)))).collect(),
                from_separators: [
                    eight(&|k| scaled(0, k, 1) * coupling(rows.start, 0)),
                    eight(&|k| scaled(last, k, 1) * coupling(rows.end - 1, 1)),
                ],
                to_separators: [
                    eight(&|k| scaled(0, k, -1) * coupling(rows.start - 1, 1)),
                    eight(&|k| scaled(last, k, -1) * coupling(rows.end, 0)),
                ],
                inverse_pivots,
                source: Blocks::zeros(grid.columns()),
            }
        };
        Self {
            groups: (0..count).step_by(LINE).map(group).collect(),
            rows,
        }
    }

    /// Solves for the source in the workspace's rows with zero on both separators, and adds the
    /// flux into those to their sources. It fetches the `next` rows meanwhile.
    pub fn condense(
        &mut self,
        (below, above): (&mut [f64], &mut [f64]),
        work: &mut Workspace,
        next: Prefetch<2>,
    ) {
        for (g, group) in self.groups.iter_mut().enumerate() {
            let next = next.up((g * LINE) as isize);
            dispatch!(|simd| group.transform_and_eliminate(simd, work, next));
            dispatch!(|simd| group.add_flux(simd, work, [&mut *below, &mut *above]));
        }
    }

    /// Solves for the strip's φ, into the workspace's rows, now that the separators' is known.
    pub fn expand(&self, separators: [&[f64]; 2], work: &mut Workspace, next: Prefetch<3>) {
        for (g, group) in self.groups.iter().enumerate() {
            dispatch!(|simd| group.eliminate_with_separators(simd, separators, work, g));
        }
        dispatch!(|simd| self.substitute_and_transform(simd, work, next));
    }

    #[inline(always)]
    fn substitute_and_transform<S: Instructions>(
        &self,
        simd: S,
        work: &mut Workspace,
        next: Prefetch<3>,
    ) {
        let (n, stride) = (
            Vectors::new(simd, work.columns).count,
            work.rows.stride() / LINE,
        );
        let rows = (work.rows.onwards_mut(0)).lines_mut((MOST_ROWS - 1) * stride + n / S::PARTS);
        let mut known = [[simd.splat(0.0); LINE]; GROUPS];
        // Each mode's values in eight columns.
        let Aligned(modes) = &mut Aligned([[0.0; LINE]; MOST_ROWS]);
        for line in (0..n / S::PARTS).rev() {
            for (g, group) in (0..GROUPS).zip(&self.groups) {
                let (pivots, eliminated) = (
                    group.inverse_pivots.of(simd, n),
                    work.eliminated[g].of(simd, n),
                );
                for part in (0..S::PARTS).rev() {
                    let k = line * S::PARTS + part;
                    let east = &work.x_couplings[1][k * S::LANES..];
                    let block = substitute(simd, eliminated[k], &pivots[k], east, &mut known[g]);
                    for m in 0..LINE {
                        Wide::slice_mut(simd, &mut modes[g * LINE + m])[part] = block[m];
                    }
                }
            }
            for (g, ModeGroup { from_modes, .. }) in self.groups.iter().enumerate() {
                for first in (0..LINE).step_by(S::LANES) {
                    next.block(
                        simd,
                        g * n + (n / S::PARTS - 1 - line) * S::PARTS + first / S::LANES,
                    );
                    let mut phi = [simd.splat(0.0); LINE];
                    for (mode, weights) in modes.iter().zip(from_modes) {
                        add_outer_product(simd, &mut phi, mode, |r| weights[first + r]);
                    }
                    for r in 0..S::LANES {
                        let row = Wide::slice_mut(
                            simd,
                            &mut rows[(g * LINE + first + r) * stride + line],
                        );
                        for part in 0..S::PARTS {
                            row[part] = phi[part * S::LANES + r];
                        }
                    }
                }
            }
        }
    }
}

impl ModeGroup {
    #[inline(always)]
    fn transform_and_eliminate<S: Instructions>(
        &mut self,
        simd: S,
        work: &mut Workspace,
        next: Prefetch<2>,
    ) {
        let (n, stride) = (Vectors::new(simd, work.columns).count, work.rows.stride());
        let (source, pivots) = (self.source.of_mut(simd, n), self.inverse_pivots.of(simd, n));
        let (rows, eliminated) = (work.rows.onwards(0), work.eliminated[0].of_mut(simd, n));
        let (to_modes, west) = (&self.to_modes[..], &work.x_couplings[0][..]);
        let mut known = [simd.splat(0.0); LINE];
        for k in 0..n {
            next.block(simd, k);
            let mut modes = [simd.splat(0.0); LINE];
            let rows = rows[GHOSTS + k * S::LANES..].chunks_exact(stride);
            for (Aligned(weights), row) in to_modes.iter().zip(rows) {
                let row = &row[..S::LANES];
                add_outer_product(simd, &mut modes, weights, |c| row[c]);
            }
            source[k] = modes;
            eliminated[k] = eliminate(modes, &pivots[k], &west[k * S::LANES..], &mut known);
        }
    }

    #[inline(always)]
    fn add_flux<S: Instructions>(
        &self,
        simd: S,
        work: &Workspace,
        [below, above]: [&mut [f64]; 2],
    ) {
        let vectors = Vectors::new(simd, work.columns);
        let (n, below, above) = (vectors.count, vectors.of_mut(below), vectors.of_mut(above));
        let (pivots, eliminated) = (
            self.inverse_pivots.of(simd, n),
            work.eliminated[0].of(simd, n),
        );
        let (east, mut known) = (&work.x_couplings[1][..], [simd.splat(0.0); LINE]);
        for k in (0..n).rev() {
            let modes = substitute(
                simd,
                eliminated[k],
                &pivots[k],
                &east[k * S::LANES..],
                &mut known,
            );
            let (mut down, mut up) = (below[k], above[k]);
            for m in 0..LINE {
                down = modes[m].mul_add(self.to_separators[0][m], down);
                up = modes[m].mul_add(self.to_separators[1][m], up);
            }
            (below[k], above[k]) = (down, up);
        }
    }

    #[inline(always)]
    fn eliminate_with_separators<S: Instructions>(
        &self,
        simd: S,
        separators: [&[f64]; 2],
        work: &mut Workspace,
        g: usize,
    ) {
        let n = Vectors::new(simd, work.columns).count;
        let (source, pivots) = (self.source.of(simd, n), self.inverse_pivots.of(simd, n));
        let (eliminated, west) = (work.eliminated[g].of_mut(simd, n), &work.x_couplings[0][..]);
        let (weights, mut known) = (self.from_separators, [simd.splat(0.0); LINE]);
        for k in 0..n {
            let mut modes = source[k];
            for side in 0..2 {
                let values = &separators[side][GHOSTS + k * S::LANES..][..S::LANES];
                add_outer_product(simd, &mut modes, &weights[side], |c| values[c]);
            }
            eliminated[k] = eliminate(modes, &pivots[k], &west[k * S::LANES..], &mut known);
        }
    }
}

/// The Thomas algorithm's eastward sweep through a block by columns, from the parts that are
/// `known` of the column before it.
#[inline(always)]
fn eliminate<S: Instructions>(
    mut block: Block<S>,
    inverse_pivots: &Block<S>,
    west: &[f64],
    known: &mut [Wide<S>; LINE],
) -> Block<S> {
    let west = &west[..S::LANES];
    for c in 0..S::LANES {
        for part in 0..S::PARTS {
            let i = part * S::LANES + c;
            known[part] =
                known[part].mul_add(inverse_pivots[i] * west[c], block[i] * inverse_pivots[i]);
            block[i] = known[part];
        }
    }
    block
}

/// Its westward sweep, which leaves a row for each mode.
#[inline(always)]
fn substitute<S: Instructions>(
    simd: S,
    mut block: Block<S>,
    inverse_pivots: &Block<S>,
    east: &[f64],
    known: &mut [Wide<S>; LINE],
) -> Block<S> {
    let east = &east[..S::LANES];
    for c in (0..S::LANES).rev() {
        for part in 0..S::PARTS {
            let i = part * S::LANES + c;
            known[part] = known[part].mul_add(inverse_pivots[i] * east[c], block[i]);
            block[i] = known[part];
        }
    }
    simd.transpose(block)
}
