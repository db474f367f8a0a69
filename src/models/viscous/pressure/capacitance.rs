//! Closes the plate's faces in a solution that was found with them open.
//!
//! A row of dipoles on the plate, as strong as the jump of φ across it, cancels the flux through
//! those faces. With ρ the jump that a unit dipole of each mode causes and P the restriction to
//! the plate, the strengths q solve the small capacitance system (1 − PρPᵀ) q = P·(open jump).
//!
//! Buzbee, Dorr, George and Golub (1971), SIAM J. Numer. Anal. 8, 722, doi:10.1137/0708066.

use super::separators::Separators;
use super::x_modes::XModes;
use crate::models::viscous::grid::{Field, Grid, LINE, Row};
use crate::models::viscous::linear::{PackedMatrix, flush};
use crate::parallel::Team;
use crate::simd::dispatch;

pub struct Capacitance {
    team: Team,
    /// Where this rank keeps the row above the plate, if that is its group's.
    row_above: Option<usize>,
    /// The separators' answer to a unit dipole of each mode.
    response: Field,
    /// For each parity, this rank's columns of F and rows of Fᵀ, where FᵀF takes the open jump's
    /// modes to the dipoles'.
    factors: [[PackedMatrix; 2]; 2],
    /// Each has both parities, and then room for the padding of a product.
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
        let count = x_modes.eigenvalues.len() / 2;
        let mut modes = vec![0.0; 2 * count + LINE];
        if let Some(s) = row_above {
            jump(&response, s, &mut modes[..2 * count]);
        }
        let factors = [0, 1].map(|parity| {
            let mut rows = x_modes.on_plate[parity].clone();
            // The plate's own group has ρ, and each of its members adds its modes to the matrix.
            let mut matrix = vec![0.0; cells * cells];
            if row_above.is_some() {
                let rho = &modes[parity * count..];
                for (i, j) in (0..cells).flat_map(|i| (0..=i).map(move |j| (i, j))) {
                    let terms = rows[i].iter().zip(&rows[j]).zip(rho);
                    matrix[i * cells + j] = terms.map(|((a, b), rho)| a * b * (1.0 - rho)).sum();
                }
            }
            team.sum_in_place(&mut matrix);
            divide_by_cholesky_factor(&mut rows, matrix);
            [
                PackedMatrix::from_fn(cells, count, |i, k| rows[i][k]),
                PackedMatrix::from_fn(count, cells, |k, i| rows[i][k]),
            ]
        });
        Self {
            team: team.clone(),
            row_above,
            response,
            factors,
            modes,
            strengths: vec![0.0; 2 * cells + LINE],
        }
    }

    /// Adds the dipoles' flow to the first `count` rows of `solution`, which are in modes.
    pub fn close_plate(&mut self, solution: &mut Field, count: usize) {
        let (n, cells) = (self.modes.len() - LINE, (self.strengths.len() - LINE) / 2);
        self.strengths.fill(0.0);
        if let Some(s) = self.row_above {
            jump(solution, s, &mut self.modes[..n]);
            for (parity, [factor, _]) in self.factors.iter().enumerate() {
                let strengths = &mut self.strengths[parity * cells..];
                factor.multiply(1, (&self.modes[parity * n / 2..], 0), (strengths, 0));
            }
        }
        self.team.sum_in_place(&mut self.strengths);
        for (parity, [_, transpose]) in self.factors.iter().enumerate() {
            let dipoles = &mut self.modes[parity * n / 2..];
            transpose.multiply(1, (&self.strengths[parity * cells..], 0), (dipoles, 0));
        }
        dispatch!(|_simd| for s in 0..count {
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

/// Replaces `rows` with L⁻¹ `rows`, where LLᵀ is the symmetric `matrix`, of which the lower
/// triangle is given.
fn divide_by_cholesky_factor(rows: &mut [Vec<f64>], mut matrix: Vec<f64>) {
    let size = rows.len();
    for i in 0..size {
        for j in 0..=i {
            let known: f64 = (0..j)
                .map(|k| matrix[i * size + k] * matrix[j * size + k])
                .sum();
            let rest = matrix[i * size + j] - known;
            matrix[i * size + j] = if j < i {
                rest / matrix[j * size + j]
            } else {
                rest.sqrt()
            };
        }
        let (earlier, row) = rows.split_at_mut(i);
        for (earlier, factor) in earlier.iter().zip(&matrix[i * size..]) {
            for (value, earlier) in row[0].iter_mut().zip(earlier) {
                *value -= factor * earlier;
            }
        }
        for value in &mut row[0] {
            *value /= matrix[i * size + i];
        }
    }
}
