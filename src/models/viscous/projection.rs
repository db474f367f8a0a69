//! Removes the divergence from a velocity, and corrects the pressure to match.
//!
//! This is the rotational form of the pressure correction: Timmermans, Minev and van de Vosse
//! (1996), Int. J. Numer. Methods Fluids 22, 673,
//! doi:10.1002/(SICI)1097-0363(19960415)22:7<673::AID-FLD373>3.0.CO;2-O.

use super::grid::{Field, GHOSTS, Grid, Line, U, V, Vectors, Velocity};
use super::linear::Prefetch;
use super::pressure::Poisson;
use crate::models::Profile;
use crate::parallel::Team;
use crate::simd::{Instructions, Wide, dispatch};

pub struct Projection {
    poisson: Poisson,
    /// Ones over the real columns; and the same with zeros over the plate.
    open: [Line; 2],
}

impl Projection {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        Self {
            poisson: Poisson::new(grid, team),
            open: [0..0, grid.plate.clone()].map(|closed| {
                let mut open = Line::zeros(grid.columns());
                open[grid.x.cells.clone()].fill(1.0);
                open[closed].fill(0.0);
                open
            }),
        }
    }

    /// Solves ∇²φ = ∇·w, then sets w ← w − ∇φ and p ← p + φ/τ − ν∇·w on the band's own rows, for
    /// `gains` of 1/τ and ν. It reads v in the row above.
    ///
    /// The last term makes the iteration converge in thin cells, where viscosity outweighs inertia.
    pub fn apply(
        &mut self,
        grid: &Grid,
        gains: [f64; 2],
        (w, pressure): (&mut Velocity, &mut Field),
        profile: &mut Profile,
    ) {
        let Self { poisson, open } = self;
        let read = Prefetch::new(w.each_ref(), grid.rows.start);
        poisson.condense(read, |j, row| net_inflow(grid, w, j, row));
        profile.lap("pressure strips");
        poisson.solve_separators();
        profile.lap("pressure separators");
        let read = Prefetch::new([&w[U], &w[V], pressure], grid.rows.start);
        poisson.expand(read, |j, phi| {
            let masks = [&open[0][..], &open[usize::from(j == grid.plate_row)]];
            dispatch!(|simd| correct(simd, (grid, j), gains, [phi, masks], (w, pressure)));
        });
        profile.lap("projection");
    }
}

/// Corrects row j, given φ in the row below and in the row itself.
#[inline(always)]
fn correct<S: Instructions>(
    simd: S,
    (grid, j): (&Grid, usize),
    [inverse_tau, viscosity]: [f64; 2],
    [[below, phi], [real, open]]: [[&[f64]; 2]; 2],
    ([u, v], pressure): (&mut Velocity, &mut Field),
) {
    let vectors = Vectors::new(simd, grid.columns());
    let (west, south, phi) = (vectors.shifted(phi, -1), vectors.of(below), vectors.of(phi));
    let (real, open, p) = (
        vectors.of(real),
        vectors.of(open),
        vectors.of_mut(pressure.row_mut(j)),
    );
    let (inverse_width, inverse_height) = (
        vectors.of(&grid.x.centres.inverse_extent),
        grid.y.centres.inverse_extent[j],
    );
    let (x_inverse_spacing, y_inverse_spacing) = (
        vectors.of(&grid.x.faces.inverse_extent),
        grid.y.faces.inverse_extent[j],
    );
    let (u, (v, v_above)) = (u.row_mut(j), v.row_pair_mut(j + 1));
    let (v, v_above) = (vectors.of_mut(v), vectors.of(v_above));
    for k in 0..vectors.count {
        // The eastern faces overlap the next vector's western ones.
        let u = &mut u[GHOSTS + k * S::LANES..][..S::LANES + 1];
        let (u_east, u) = (
            Wide::slice(simd, &u[1..])[0],
            &mut Wide::slice_mut(simd, u)[0],
        );
        let (phi, u_west, v_below) = (phi[k], *u, v[k]);
        let inflow =
            (u_west - u_east).mul_add(inverse_width[k], (v_below - v_above[k]) * inverse_height);
        *u = (west[k] - phi).mul_add(x_inverse_spacing[k], u_west);
        v[k] = (south[k] - phi).mul_add(open[k] * y_inverse_spacing, v_below);
        p[k] = phi
            .mul_add(inverse_tau, inflow * viscosity)
            .mul_add(real[k], p[k]);
    }
}

/// Writes −∇·w in the cells of row j. What it writes past the last cell means nothing.
pub fn net_inflow(grid: &Grid, [u, v]: &Velocity, j: usize, row: &mut [f64]) {
    dispatch!(|simd| {
        let vectors = Vectors::new(simd, grid.columns());
        let (west, east) = (vectors.of(u.row(j)), vectors.shifted(u.row(j), 1));
        let (south, north) = (vectors.of(v.row(j)), vectors.of(v.row(j + 1)));
        let inverse_width = vectors.of(&grid.x.centres.inverse_extent);
        let (inverse_height, row) = (grid.y.centres.inverse_extent[j], vectors.of_mut(row));
        for k in 0..vectors.count {
            row[k] = (west[k] - east[k])
                .mul_add(inverse_width[k], (south[k] - north[k]) * inverse_height);
        }
    });
}
