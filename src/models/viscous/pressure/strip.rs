//! The pressure equation on the few rows between two separators.
//!
//! The strip's own eigenvectors in y, a small product, leave a tridiagonal system along x for
//! each of them. The modes are taken in groups of eight.

use std::ops::Range;

use super::x_modes::symmetric_operator;
use crate::models::viscous::grid::{Field, Grid, LINE, Row};
use crate::models::viscous::linear::{
    Eight, Instructions, Prefetch, Tile, Tiles, Wide, eigenpairs, product,
};

/// A taller strip would leave fewer separators, but its own products would cost more.
pub const MOST_ROWS: usize = 2 * LINE;

/// What all the strips of a band share.
pub struct Workspace {
    /// A strip's source, or its solution, from row 0 on.
    pub rows: Field,
    /// The weights of each cell's western and eastern neighbours.
    x_couplings: Vec<[Eight; 2]>,
    /// For each eight columns, a tile for each group of modes.
    solution: Tiles,
}

impl Workspace {
    pub fn new(grid: &Grid) -> Self {
        let couplings = |first: usize| {
            [0, 1].map(|side| std::array::from_fn(|c| grid.x.couplings(first + c)[side]))
        };
        Self {
            rows: Field::zeros(0..MOST_ROWS, grid.columns()),
            x_couplings: grid.x.cells.clone().step_by(LINE).map(couplings).collect(),
            solution: Tiles::zeros(grid.lines() * MOST_ROWS / LINE),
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
    to_modes: Vec<Eight>,
    /// What each of the strip's modes adds to the eight rows that share this group's number.
    from_modes: Vec<Eight>,
    /// What a unit value on the separator below, or above, adds to each mode's source.
    pull: [Eight; 2],
    /// What each mode adds to the source of the separator below, and above.
    push: [Eight; 2],
    /// For each column. The pivots are zero past the last, which keeps the solution zero there.
    inverse_pivots: Tiles,
    source: Tiles,
}

impl Strip {
    /// A strip of between one and `MOST_ROWS` rows.
    pub fn new(grid: &Grid, rows: Range<usize>) -> Self {
        let (eigenvalues, vectors) = eigenpairs(&symmetric_operator(&grid.y, rows.clone()));
        let (count, last) = (rows.len(), rows.len() - 1);
        let scaled = |row: usize, mode: usize, power: f64| match row.max(mode) < count {
            true => vectors[(row, mode)] * grid.y.centres.extent[rows.start + row].powf(power),
            false => 0.0,
        };
        let coupling = |j: usize, side: usize| grid.y.couplings(j)[side];
        let group = |first: usize| {
            let eight = |value: &dyn Fn(usize) -> f64| std::array::from_fn(|k| value(first + k));
            let mut inverse_pivots = Tiles::zeros(grid.lines());
            let mut ratio = [0.0; LINE];
            for (i, inverse) in grid.x.cells.clone().zip(inverse_pivots.as_flattened_mut()) {
                let [west, east] = grid.x.couplings(i);
                *inverse = eight(&|k| {
                    1.0 / (eigenvalues[k.min(last)] + east + west * (1.0 - ratio[k - first]))
                });
                ratio = inverse.map(|inverse| east * inverse);
            }
            ModeGroup {
                to_modes: ((0..count).map(|row| eight(&|k| scaled(row, k, 0.5)))).collect(),
                from_modes: ((0..count).map(|k| eight(&|row| scaled(row, k, -0.5)))).collect(),
                pull: [
                    eight(&|k| scaled(0, k, 0.5) * coupling(rows.start, 0)),
                    eight(&|k| scaled(last, k, 0.5) * coupling(rows.end - 1, 1)),
                ],
                push: [
                    eight(&|k| scaled(0, k, -0.5) * coupling(rows.start - 1, 1)),
                    eight(&|k| scaled(last, k, -0.5) * coupling(rows.end, 0)),
                ],
                inverse_pivots,
                source: Tiles::zeros(grid.lines()),
            }
        };
        Self {
            groups: (0..count).step_by(LINE).map(group).collect(),
            rows,
        }
    }

    /// Solves for the source in the workspace's rows with zero on both separators, and adds the
    /// flux into those to their sources.
    #[inline(always)]
    pub fn condense<S: Instructions>(
        &mut self,
        simd: S,
        (below, above): (&mut [f64], &mut [f64]),
        work: &mut Workspace,
        read: Prefetch<2>,
    ) {
        let (n, stride) = (work.x_couplings.len(), work.rows.stride() / LINE);
        let rows = work.rows.onwards(0).lines((MOST_ROWS - 1) * stride + n);
        let (below, above) = (below.lines_mut(n), above.lines_mut(n));
        let (couplings, solution) = (&work.x_couplings[..n], &mut work.solution[..n]);
        for (g, group) in self.groups.iter_mut().enumerate() {
            let next = read.at_row(self.rows.end + 1 + g * LINE);
            let (source, pivots) = (&mut group.source[..n], &group.inverse_pivots[..n]);
            let (to_modes, mut known) = (&group.to_modes[..], simd.splat(0.0));
            for k in 0..n {
                let modes = product(simd, to_modes.len(), |r| {
                    (&to_modes[r], &rows[r * stride + k])
                });
                for c in 0..LINE {
                    source[k][c] = modes[c].values();
                }
                solution[k] = eliminate(simd, modes, &pivots[k], &couplings[k][0], &mut known);
            }
            known = simd.splat(0.0);
            for k in (0..n).rev() {
                next.tile(simd, n - 1 - k);
                let modes = &mut solution[k];
                substitute(simd, modes, &pivots[k], &couplings[k][1], &mut known);
                let (mut down, mut up) = (simd.wide(below[k]), simd.wide(above[k]));
                for m in 0..LINE {
                    down = simd.wide(modes[m]).mul_add(group.push[0][m], down);
                    up = simd.wide(modes[m]).mul_add(group.push[1][m], up);
                }
                (below[k], above[k]) = (down.values(), up.values());
            }
        }
    }

    /// Solves for the strip's φ, into the workspace's rows, now that the separators' is known.
    #[inline(always)]
    pub fn expand<S: Instructions>(
        &self,
        simd: S,
        [below, above]: [&[f64]; 2],
        work: &mut Workspace,
        read: Prefetch<3>,
    ) {
        let (n, stride) = (work.x_couplings.len(), work.rows.stride() / LINE);
        let (below, above, couplings) = (below.lines(n), above.lines(n), &work.x_couplings[..n]);
        let solution = &mut work.solution.as_chunks_mut::<{ MOST_ROWS / LINE }>().0[..n];
        for (g, group) in self.groups.iter().enumerate() {
            let (source, pivots) = (&group.source[..n], &group.inverse_pivots[..n]);
            let pull = [simd.wide(group.pull[0]), simd.wide(group.pull[1])];
            let mut known = simd.splat(0.0);
            for k in 0..n {
                let mut modes = [known; LINE];
                for c in 0..LINE {
                    let pulled = pull[0].mul_add(below[k][c], simd.wide(source[k][c]));
                    modes[c] = pull[1].mul_add(above[k][c], pulled);
                }
                solution[k][g] = eliminate(simd, modes, &pivots[k], &couplings[k][0], &mut known);
            }
            known = simd.splat(0.0);
            for k in (0..n).rev() {
                substitute(
                    simd,
                    &mut solution[k][g],
                    &pivots[k],
                    &couplings[k][1],
                    &mut known,
                );
            }
        }
        let rows = work
            .rows
            .onwards_mut(0)
            .lines_mut((MOST_ROWS - 1) * stride + n);
        for (g, ModeGroup { from_modes, .. }) in self.groups.iter().enumerate() {
            let next = read.at_row(self.rows.start + g * LINE);
            for k in 0..n {
                next.tile(simd, k);
                let modes = &solution[k].as_flattened()[..from_modes.len()];
                let phi = product(simd, modes.len(), |m| (&modes[m], &from_modes[m]));
                for r in 0..LINE {
                    rows[(g * LINE + r) * stride + k] = phi[r].values();
                }
            }
        }
    }
}

/// The Thomas algorithm's eastward sweep over eight columns, from the value that is `known` before them.
#[inline(always)]
fn eliminate<S: Instructions>(
    simd: S,
    source: [Wide<S>; LINE],
    inverse_pivots: &Tile,
    west: &Eight,
    known: &mut Wide<S>,
) -> Tile {
    let mut eliminated = Tile::default();
    for c in 0..LINE {
        let inverse = simd.wide(inverse_pivots[c]);
        *known = known.mul_add(inverse * west[c], source[c] * inverse);
        eliminated[c] = known.values();
    }
    eliminated
}

/// Its westward sweep, which leaves a row of eight columns for each mode.
#[inline(always)]
fn substitute<S: Instructions>(
    simd: S,
    tile: &mut Tile,
    inverse_pivots: &Tile,
    east: &Eight,
    known: &mut Wide<S>,
) {
    for c in (0..LINE).rev() {
        *known = known.mul_add(simd.wide(inverse_pivots[c]) * east[c], simd.wide(tile[c]));
        tile[c] = known.values();
    }
    simd.transpose(tile);
}
