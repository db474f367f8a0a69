//! Closes the plate's faces in a solution that was found with them open.
//!
//! A row of dipoles on the plate, as strong as the jump of φ across it, cancels the flux through
//! those faces. With ρ the jump that a unit dipole of each mode causes and P the restriction to
//! the plate, the strengths q solve the small capacitance system (1 − PρPᵀ) q = P·(open jump).
//!
//! Buzbee, Dorr, George and Golub (1971), SIAM J. Numer. Anal. 8, 722, doi:10.1137/0708066.

use faer::{Mat, MatMut, MatRef};

use super::separators::Separators;
use super::x_modes::XModes;
use crate::models::viscous::grid::{Field, Grid, Row};
use crate::models::viscous::linear::{eigenpairs, flush, multiply, vectorised};
use crate::parallel::Team;

pub struct Capacitance {
    team: Team,
    /// Where this rank keeps the row above the plate, if that is its group's.
    row_above: Option<usize>,
    /// The separators' answer to a unit dipole of each mode.
    response: Field,
    /// For each parity, this rank's rows of F, where FFᵀ takes the open jump's modes to the dipoles'.
    factors: [Mat<f64>; 2],
    modes: Vec<f64>,
    strengths: Vec<f64>,
}

impl Capacitance {
    pub fn new(grid: &Grid, x_modes: &XModes, separators: &mut Separators, team: &Team) -> Self {
        let above = grid.plate_row;
        let mut dipoles = separators.field();
        for (j, strength) in [
            (above, grid.y.couplings(above)[0]),
            (above - 1, -grid.y.couplings(above - 1)[1]),
        ] {
            if let Some(s) = separators.index_of(j) {
                dipoles.row_mut(s).fill(strength);
            }
        }
        let mut response = separators.field();
        separators.solve(&dipoles, &mut response);
        for value in response.onwards_mut(0) {
            *value = flush(*value);
        }

        let (row_above, cells) = (separators.index_of(above), grid.plate.len() / 2);
        let mut modes = vec![0.0; x_modes.eigenvalues.len()];
        let count = modes.len() / 2;
        if let Some(s) = row_above {
            jump(&response, s, &mut modes);
        }
        let factors = [0, 1].map(|parity| {
            let restriction = Mat::from_fn(cells, count, |i, k| x_modes.vectors[parity].get(i, k));
            // The plate's own group has ρ, and each of its members adds its modes to the matrix.
            let weighted = Mat::from_fn(count, cells, |k, i| {
                f64::from(row_above.is_some())
                    * (1.0 - modes[parity * count + k])
                    * restriction[(i, k)]
            });
            let mut matrix = vec![0.0; cells * cells];
            let part = MatMut::from_column_major_slice_mut(&mut matrix, cells, cells);
            multiply(part, restriction.as_ref(), weighted.as_ref());
            team.sum_in_place(&mut matrix);
            let matrix = MatRef::from_column_major_slice(&matrix, cells, cells);
            product(restriction.transpose(), inverse_root(matrix).as_ref())
        });
        Self {
            team: team.clone(),
            row_above,
            response,
            factors,
            modes,
            strengths: vec![0.0; 2 * cells],
        }
    }

    /// Adds the dipoles' flow to the first `count` rows of `solution`, which are in modes.
    pub fn close_plate(&mut self, solution: &mut Field, count: usize) {
        let (n, cells) = (self.modes.len(), self.strengths.len() / 2);
        self.strengths.fill(0.0);
        if let Some(s) = self.row_above {
            jump(solution, s, &mut self.modes);
            for (parity, factor) in self.factors.iter().enumerate() {
                let strengths = &mut self.strengths[parity * cells..][..cells];
                times(
                    strengths,
                    factor.transpose(),
                    &self.modes[parity * n / 2..][..n / 2],
                );
            }
        }
        self.team.sum_in_place(&mut self.strengths);
        for (parity, factor) in self.factors.iter().enumerate() {
            let dipoles = &mut self.modes[parity * n / 2..][..n / 2];
            times(
                dipoles,
                factor.as_ref(),
                &self.strengths[parity * cells..][..cells],
            );
        }
        vectorised!(for s in 0..count {
            let (response, dipoles) = (self.response.row(s).here(n), &self.modes[..n]);
            for (k, value) in solution.row_mut(s).here_mut(n).iter_mut().enumerate() {
                *value += response[k] * dipoles[k];
            }
        });
    }
}

/// Row s of `solution` less the row below it.
fn jump(solution: &Field, s: usize, jump: &mut [f64]) {
    let n = jump.len();
    let (above, below) = (solution.row(s).here(n), solution.row(s - 1).here(n));
    for k in 0..n {
        jump[k] = above[k] - below[k];
    }
}

/// The symmetric one, which unlike the eigenvectors is the same on every processor.
fn inverse_root(matrix: MatRef<'_, f64>) -> Mat<f64> {
    let (values, vectors) = eigenpairs(&matrix.to_owned());
    let scaled = Mat::from_fn(values.len(), values.len(), |i, k| {
        vectors[(i, k)] / values[k].sqrt()
    });
    product(scaled.as_ref(), vectors.transpose())
}

/// `product` = `matrix` · `vector`.
fn times(product: &mut [f64], matrix: MatRef<'_, f64>, vector: &[f64]) {
    let product = MatMut::from_column_major_slice_mut(product, matrix.nrows(), 1);
    multiply(
        product,
        matrix,
        MatRef::from_column_major_slice(vector, vector.len(), 1),
    );
}

fn product(left: MatRef<'_, f64>, right: MatRef<'_, f64>) -> Mat<f64> {
    let mut product = Mat::zeros(left.nrows(), right.ncols());
    multiply(product.as_mut(), left, right);
    product
}
