//! The eigenvectors of −∂²/∂x² on the stretched axis.
//!
//! The axis is symmetric, so each mode is even or odd, and a transform is two products of half
//! the size. A row of modes holds the even ones and then the odd, each by rising eigenvalue.

use faer::{Mat, MatMut, MatRef};

use crate::parallel::Team;
use crate::viscous::grid::{Axis, Field, GHOSTS, Row};
use crate::viscous::linear::{Panels, eigenpairs};

pub struct XModes {
    /// λ for each mode. The first is the constant mode's zero.
    pub eigenvalues: Vec<f64>,
    /// For each parity, the orthonormal modes as columns, over the cells right of the middle.
    pub vectors: [Panels; 2],
    transposes: [Panels; 2],
    /// √(Δx/2) for those cells, the scaling that makes the operator symmetric.
    scale: Vec<f64>,
}

impl XModes {
    pub fn new(x: &Axis, team: &Team) -> Self {
        let right = x.middle()..x.cells.end;
        let half = right.len();
        let mut eigenvalues = vec![0.0; 2 * half];
        let mut vectors = [Mat::zeros(half, half), Mat::zeros(half, half)];
        for (parity, (values, vectors)) in
            eigenvalues.chunks_mut(half).zip(&mut vectors).enumerate()
        {
            // Ranks trade rows of modes, so all must use the very same ones. On different
            // processors, their own could differ in sign.
            let (owner, mut packed) = (parity % team.size(), vec![0.0; half * (half + 1)]);
            if team.rank() == owner {
                let mut operator = symmetric_operator(x, right.clone());
                let mirror = if parity == 0 { 1.0 } else { -1.0 };
                operator[(0, 0)] -= mirror * x.couplings(right.start)[0];
                let (values, vectors) = eigenpairs(&operator);
                packed = vectors
                    .col_iter()
                    .flat_map(|mode| mode.iter().copied())
                    .chain(values)
                    .collect();
            }
            team.copy_from(owner, &mut packed);
            vectors.copy_from(MatRef::from_column_major_slice(
                &packed[..half * half],
                half,
                half,
            ));
            values.copy_from_slice(&packed[half * half..]);
        }
        eigenvalues[0] = 0.0;
        Self {
            eigenvalues,
            transposes: vectors
                .each_ref()
                .map(|vectors| Panels::new(vectors.transpose())),
            vectors: vectors.map(|vectors| Panels::new(vectors.as_ref())),
            scale: right.map(|i| (0.5 * x.centres.extent[i]).sqrt()).collect(),
        }
    }

    /// Transforms the first `count` rows of `rows` to modes, using `scratch`.
    pub fn forward(&self, rows: &mut Field, count: usize, scratch: &mut Field) {
        let half = self.scale.len();
        for j in 0..count {
            let (left, right) = rows.row(j).here(2 * half).split_at(half);
            let (even, odd) = scratch.row_mut(j).here_mut(2 * half).split_at_mut(half);
            for (i, (left, scale)) in left.iter().rev().zip(&self.scale).enumerate() {
                (even[i], odd[i]) = (scale * (right[i] + left), scale * (right[i] - left));
            }
        }
        apply(&self.transposes, half, scratch, count, rows);
    }

    /// Transforms the first `count` rows of `rows` back from modes, using `scratch`.
    pub fn backward(&self, rows: &mut Field, count: usize, scratch: &mut Field) {
        let half = self.scale.len();
        apply(&self.vectors, half, rows, count, scratch);
        for j in 0..count {
            let (even, odd) = scratch.row(j).here(2 * half).split_at(half);
            let (left, right) = rows.row_mut(j).here_mut(2 * half).split_at_mut(half);
            for (i, (left, scale)) in left.iter_mut().rev().zip(&self.scale).enumerate() {
                let unscale = 0.5 / scale;
                (*left, right[i]) = (unscale * (even[i] - odd[i]), unscale * (even[i] + odd[i]));
            }
        }
    }
}

/// Multiplies each half of the first `count` rows of `from` by its parity's matrix.
fn apply(matrices: &[Panels; 2], half: usize, from: &Field, count: usize, to: &mut Field) {
    let stride = from.stride();
    for (parity, matrix) in matrices.iter().enumerate() {
        let start = GHOSTS + parity * half;
        matrix.multiply(
            MatMut::from_column_major_slice_with_stride_mut(
                &mut to.onwards_mut(0)[start..],
                half,
                count,
                stride,
            ),
            MatRef::from_column_major_slice_with_stride(
                &from.onwards(0)[start..],
                half,
                count,
                stride,
            ),
        );
    }
}

/// −∂² on `cells` of an axis with zero beyond them, acting on values scaled by √width.
pub fn symmetric_operator(axis: &Axis, cells: std::ops::Range<usize>) -> Mat<f64> {
    Mat::from_fn(cells.len(), cells.len(), |row, column| {
        let later = cells.start + row.max(column);
        match row.abs_diff(column) {
            0 => axis.couplings(later).iter().sum(),
            1 => -(axis.couplings(later)[0] * axis.couplings(later - 1)[1]).sqrt(),
            _ => 0.0,
        }
    })
}
