//! Closes the plate's faces in a solution that was found with them open.
//!
//! A row of dipoles on the plate, as strong as the jump of φ across it, cancels the flux through
//! those faces. With ρ the jump that a unit dipole of each mode causes and P the restriction to
//! the plate, the strengths q solve the small capacitance system (1 − PρPᵀ) q = P·(open jump).

use faer::{Mat, MatMut, MatRef};

use super::separators::Separators;
use super::x_modes::XModes;
use crate::parallel::Team;
use crate::viscous::grid::{Field, Grid, Row};
use crate::viscous::linear::{eigenpairs, flush, multiply, vectorised};

pub struct Plate {
    team: Team,
    /// The rank that holds the row above the plate, and where this rank keeps that row.
    owner: usize,
    row_above: Option<usize>,
    /// The separators' answer to a unit dipole of each mode.
    response: Field,
    /// For each parity, F such that FFᵀ takes the open jump's modes to the dipoles' modes.
    factors: [Mat<f64>; 2],
    modes: Vec<f64>,
    strengths: Vec<f64>,
}

impl Plate {
    pub fn new(grid: &Grid, x_modes: &XModes, separators: &mut Separators, team: &Team) -> Self {
        let (n, above) = (grid.columns(), grid.plate_row);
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
        response
            .onwards_mut(0)
            .iter_mut()
            .for_each(|value| *value = flush(*value));

        let (half, half_plate) = (n / 2, grid.plate.len() / 2);
        let mut plate = Self {
            team: team.clone(),
            owner: grid.band_of_plate(team.size()),
            row_above: separators.index_of(above),
            response: separators.field(),
            factors: [Mat::new(), Mat::new()],
            modes: vec![0.0; n],
            strengths: vec![0.0; half_plate],
        };
        plate.share_jump(&response);
        plate.response = response;
        for (parity, rho) in plate.modes.chunks(half).enumerate() {
            let restriction =
                Mat::from_fn(half_plate, half, |i, k| x_modes.vectors[parity].get(i, k));
            let weighted = Mat::from_fn(half, half_plate, |k, i| {
                (1.0 - rho[k]) * restriction[(i, k)]
            });
            let (values, vectors) = eigenpairs(&product(restriction.as_ref(), weighted.as_ref()));
            let root = Mat::from_fn(half_plate, half_plate, |i, k| {
                vectors[(i, k)] / values[k].sqrt()
            });
            plate.factors[parity] = product(restriction.transpose(), root.as_ref());
        }
        plate
    }

    /// Adds the dipoles' flow to the first `count` rows of `solution`, which are in modes.
    pub fn close(&mut self, solution: &mut Field, count: usize) {
        self.share_jump(solution);
        let (n, plate_cells) = (self.modes.len(), self.strengths.len());
        for (modes, factor) in self.modes.chunks_mut(n / 2).zip(&self.factors) {
            let mut modes = MatMut::from_column_major_slice_mut(modes, n / 2, 1);
            let strengths =
                MatMut::from_column_major_slice_mut(&mut self.strengths, plate_cells, 1);
            multiply(strengths, factor.transpose(), modes.as_ref());
            let strengths = MatRef::from_column_major_slice(&self.strengths, plate_cells, 1);
            multiply(modes.as_mut(), factor.as_ref(), strengths);
        }
        vectorised!(for s in 0..count {
            let (response, dipoles) = (self.response.row(s).here(n), &self.modes[..n]);
            for (k, value) in solution.row_mut(s).here_mut(n).iter_mut().enumerate() {
                *value += response[k] * dipoles[k];
            }
        });
    }

    /// Gives every rank the modes of the jump in `solution` across y = 0.
    fn share_jump(&mut self, solution: &Field) {
        if let Some(s) = self.row_above {
            let n = self.modes.len();
            let (above, below) = (solution.row(s).here(n), solution.row(s - 1).here(n));
            for (k, jump) in self.modes.iter_mut().enumerate() {
                *jump = above[k] - below[k];
            }
        }
        self.team.copy_from(self.owner, &mut self.modes);
    }
}

fn product(left: MatRef<'_, f64>, right: MatRef<'_, f64>) -> Mat<f64> {
    let mut product = Mat::zeros(left.nrows(), right.ncols());
    multiply(product.as_mut(), left, right);
    product
}
