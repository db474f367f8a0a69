//! The eigenvectors of −∂²/∂x² on the stretched axis.
//!
//! The axis is symmetric, so each mode is even or odd, and a transform is two products of half
//! the size. A rank has a share of each kind, and its row of modes holds the even ones and then
//! the odd, each by rising eigenvalue.

use std::ops::Range;

use crate::models::viscous::grid::{Axis, Field, GHOSTS, Grid, Row};
use crate::models::viscous::linear::{PackedMatrix, SymmetricTridiagonal};
use crate::parallel::Team;
use crate::simd::dispatch;

pub struct XModes {
    /// λ for each of this rank's modes. The constant mode's is exactly zero.
    pub eigenvalues: Vec<f64>,
    /// For each parity, the orthonormal modes as columns, over the cells right of the middle.
    vectors: [PackedMatrix; 2],
    transposes: [PackedMatrix; 2],
    /// The rows of those that lie on the plate.
    pub on_plate: [Vec<Vec<f64>>; 2],
    /// √(Δx/2) for those cells, the scaling that makes the operator symmetric; and ½ over that.
    scale: Vec<f64>,
    unscale: Vec<f64>,
    /// The even and odd parts of the rows that are being transformed.
    folded: Field,
    rows: usize,
}

impl XModes {
    /// This rank's share, within its `group`, of a transform of `rows` rows.
    pub fn new(grid: &Grid, team: &Team, group: &Team, rows: usize) -> Self {
        let x = &grid.x;
        let right = x.middle()..x.cells.end;
        let (half, ours) = (right.len(), group.share(right.len()));
        // Ranks exchange modes, so all must use the very same ones.
        let mut packed = [0, 1].map(|parity| match team.rank() == parity % team.size() {
            true => modes_then_eigenvalues(x, parity),
            false => vec![0.0; half * (half + 1)],
        });
        for (parity, packed) in packed.iter_mut().enumerate() {
            team.broadcast(parity % team.size(), packed);
        }
        let eigenvalues = packed
            .iter()
            .flat_map(|packed| &packed[half * half..][ours.clone()]);
        let entry = |parity: usize, cell: usize, mode: usize| {
            packed[parity][half * (ours.start + mode) + cell]
        };
        let count = ours.len();
        let scale: Vec<f64> = right.map(|i| (0.5 * x.centres.extent[i]).sqrt()).collect();
        Self {
            eigenvalues: eigenvalues.copied().collect(),
            transposes: [0, 1].map(|p| PackedMatrix::from_fn(count, half, |k, i| entry(p, i, k))),
            vectors: [0, 1].map(|p| PackedMatrix::from_fn(half, count, |i, k| entry(p, i, k))),
            on_plate: [0, 1].map(|p| {
                let row = |i| (0..count).map(|k| entry(p, i, k)).collect();
                (0..grid.plate.len() / 2).map(row).collect()
            }),
            unscale: scale.iter().map(|scale| 0.5 / scale).collect(),
            scale,
            folded: Field::zeros(0..rows, 2 * half),
            rows,
        }
    }

    /// Transforms all of `rows` but the first, which has no source, to this rank's `modes`.
    pub fn forward(&mut self, rows: &Field, modes: &mut Field) {
        let (half, count) = (self.scale.len(), self.eigenvalues.len() / 2);
        dispatch!(|_simd| for j in 1..self.rows {
            let (left, right) = rows.row(j).here(2 * half).split_at(half);
            let (even, odd) = self.folded.row_mut(j).here_mut(2 * half).split_at_mut(half);
            let (right, odd, scale) = (&right[..half], &mut odd[..half], &self.scale[..half]);
            for i in 0..half {
                let mirrored = left[half - 1 - i];
                (even[i], odd[i]) = (
                    scale[i] * (right[i] + mirrored),
                    scale[i] * (right[i] - mirrored),
                );
            }
        });
        apply(
            &self.transposes,
            1..self.rows,
            (&self.folded, half),
            (modes, count),
        );
    }

    /// Sets `rows` to what this rank's `modes` add to them.
    pub fn backward(&mut self, modes: &Field, rows: &mut Field) {
        let (half, count) = (self.scale.len(), self.eigenvalues.len() / 2);
        apply(
            &self.vectors,
            0..self.rows,
            (modes, count),
            (&mut self.folded, half),
        );
        dispatch!(|_simd| for j in 0..self.rows {
            let (even, odd) = self.folded.row(j).here(2 * half).split_at(half);
            let (left, right) = rows.row_mut(j).here_mut(2 * half).split_at_mut(half);
            let (right, odd, unscale) = (&mut right[..half], &odd[..half], &self.unscale[..half]);
            for i in 0..half {
                left[half - 1 - i] = unscale[i] * (even[i] - odd[i]);
                right[i] = unscale[i] * (even[i] + odd[i]);
            }
        });
    }
}

fn modes_then_eigenvalues(x: &Axis, parity: usize) -> Vec<f64> {
    let mut operator = symmetric_operator(x, x.middle()..x.cells.end);
    let mirror = if parity == 0 { 1.0 } else { -1.0 };
    operator.diagonal[0] -= mirror * x.couplings(x.middle())[0];
    let mut pairs = operator.eigenpairs();
    if parity == 0 {
        pairs[0].value = 0.0;
    }
    let modes = pairs.iter().flat_map(|pair| &pair.vector).copied();
    modes.chain(pairs.iter().map(|pair| pair.value)).collect()
}

/// Multiplies each half of `rows` by its parity's matrix. Each field comes with its halves' length.
fn apply(
    matrices: &[PackedMatrix; 2],
    rows: Range<usize>,
    (from, from_half): (&Field, usize),
    (to, to_half): (&mut Field, usize),
) {
    let (from_stride, to_stride) = (from.stride(), to.stride());
    for (parity, matrix) in matrices.iter().enumerate() {
        let to = &mut to.onwards_mut(rows.start)[GHOSTS + parity * to_half..];
        let from = &from.onwards(rows.start)[GHOSTS + parity * from_half..];
        matrix.multiply(rows.len(), (from, from_stride), (to, to_stride));
    }
}

/// −∂² on `cells` of an axis with zero beyond them, acting on values scaled by √width.
pub fn symmetric_operator(axis: &Axis, cells: Range<usize>) -> SymmetricTridiagonal {
    let joining = |i: usize| -(axis.couplings(i)[0] * axis.couplings(i - 1)[1]).sqrt();
    SymmetricTridiagonal {
        diagonal: (cells.clone().map(|i| axis.couplings(i).iter().sum())).collect(),
        off_diagonal: cells.skip(1).map(joining).collect(),
    }
}
