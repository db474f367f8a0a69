//! Removes the divergence from a velocity, and corrects the pressure to match.

use super::grid::{Field, Grid, Row, U, V, Velocity};
use super::linear::vectorised;
use super::pressure::Poisson;
use crate::model::Profile;
use crate::parallel::Team;

pub struct Projection {
    poisson: Poisson,
    /// −∇·w before the projection.
    inflow: Field,
    phi: Field,
}

impl Projection {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        Self {
            poisson: Poisson::new(grid, team),
            inflow: grid.field(),
            phi: grid.field(),
        }
    }

    /// Solves ∇²φ = ∇·w on the band. It reads v in the row above.
    pub fn solve(&mut self, grid: &Grid, w: &Velocity, profile: &mut Profile) {
        vectorised!(for j in grid.rows.clone() {
            net_inflow(grid, w, j, self.inflow.row_mut(j));
        });
        profile.lap("projection");
        self.poisson.solve(&self.inflow, &mut self.phi, profile);
    }

    /// w ← w − ∇φ and p ← p + φ/τ − ν∇·w, on the band's own rows, for `gains` of 1/τ and ν.
    ///
    /// The last term makes the iteration converge in thin cells, where viscosity outweighs inertia.
    pub fn correct(&self, grid: &Grid, gains: [f64; 2], w: &mut Velocity, pressure: &mut Field) {
        let (n, [inverse_tau, viscosity]) = (grid.columns(), gains);
        vectorised!(for j in grid.rows.clone() {
            subtract_gradient(grid, &self.phi, j, w);
            let (phi, inflow) = (self.phi.row(j).here(n), self.inflow.row(j).here(n));
            for (i, p) in pressure.row_mut(j).here_mut(n).iter_mut().enumerate() {
                *p += inverse_tau * phi[i] + viscosity * inflow[i];
            }
        });
    }
}

/// −∇·w in the cells of row j.
#[inline(always)]
pub fn net_inflow(grid: &Grid, w: &Velocity, j: usize, inflow: &mut [f64]) {
    let n = grid.columns();
    let (west, east) = (w[U].row(j).here(n), w[U].row(j).east(n));
    let (south, north) = (w[V].row(j).here(n), w[V].row(j + 1).here(n));
    let (inverse_width, inverse_height) = (
        grid.x.centres.inverse_extent.here(n),
        grid.y.centres.inverse_extent[j],
    );
    for (i, inflow) in inflow.here_mut(n).iter_mut().enumerate() {
        *inflow = (west[i] - east[i]) * inverse_width[i] + (south[i] - north[i]) * inverse_height;
    }
}

#[inline(always)]
fn subtract_gradient(grid: &Grid, phi: &Field, j: usize, [u, v]: &mut Velocity) {
    let n = grid.columns();
    let (here, west) = (phi.row(j).here(n), phi.row(j).west(n));
    let (inverse_gap_x, inverse_gap_y) = (
        grid.x.faces.inverse_extent.here(n),
        grid.y.faces.inverse_extent[j],
    );
    for (i, u) in u.row_mut(j).here_mut(n).iter_mut().enumerate() {
        *u -= (here[i] - west[i]) * inverse_gap_x[i];
    }
    let (here, south, v) = (phi.row(j), phi.row(j - 1), v.row_mut(j));
    let closed = if j == grid.plate_row {
        grid.plate.clone()
    } else {
        grid.x.cells.end..grid.x.cells.end
    };
    for open in [
        grid.x.cells.start..closed.start,
        closed.end..grid.x.cells.end,
    ] {
        for ((v, here), south) in v[open.clone()]
            .iter_mut()
            .zip(&here[open.clone()])
            .zip(&south[open])
        {
            *v -= (here - south) * inverse_gap_y;
        }
    }
}
