//! Removes the divergence from a velocity, and corrects the pressure to match.
//!
//! This is the rotational form of the pressure correction: Timmermans, Minev and van de Vosse
//! (1996), Int. J. Numer. Methods Fluids 22, 673,
//! doi:10.1002/(SICI)1097-0363(19960415)22:7<673::AID-FLD373>3.0.CO;2-O.

use super::grid::{Field, Grid, Line, Row, U, V, Velocity};
use super::linear::{Instructions, Prefetch, widened};
use super::pressure::Poisson;
use crate::models::Profile;
use crate::parallel::Team;

pub struct Projection {
    poisson: Poisson,
    correction: Correction,
}

struct Correction {
    /// Ones over the real columns; and the same with zeros over the plate.
    open: [Line; 2],
    inflow: Line,
}

impl Projection {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        Self {
            poisson: Poisson::new(grid, team),
            correction: Correction {
                open: [0..0, grid.plate.clone()].map(|closed| {
                    let mut open = Line::zeros(grid.columns());
                    open[grid.x.cells.clone()].fill(1.0);
                    open[closed].fill(0.0);
                    open
                }),
                inflow: Line::zeros(grid.columns()),
            },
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
        let read = Prefetch::new(w.each_ref(), grid.rows.start);
        widened!(|simd| self.poisson.condense(
            simd,
            read,
            #[inline(always)]
            |j, row| net_inflow(simd, grid, w, j, row),
        ));
        profile.lap("pressure strips");
        self.poisson.solve_separators();
        profile.lap("pressure separators");
        let read = Prefetch::new([&w[U], &w[V], pressure], grid.rows.start);
        widened!(|simd| self.poisson.expand(
            simd,
            read,
            #[inline(always)]
            |j, phi_below, phi| {
                let flow = (&mut *w, &mut *pressure);
                (self.correction).apply(simd, grid, gains, j, [phi_below, phi], flow);
            },
        ));
        profile.lap("projection");
    }
}

impl Correction {
    /// Corrects row j, given φ in the row below and in the row itself.
    #[inline(always)]
    fn apply(
        &mut self,
        simd: impl Instructions,
        grid: &Grid,
        [inverse_tau, viscosity]: [f64; 2],
        j: usize,
        [below, phi]: [&[f64]; 2],
        (w, pressure): (&mut Velocity, &mut Field),
    ) {
        let n = grid.lines();
        net_inflow(simd, grid, w, j, &mut self.inflow);
        let (inflow, real) = (simd.run(&self.inflow, 0, n), simd.run(&self.open[0], 0, n));
        let open = simd.run(&self.open[usize::from(j == grid.plate_row)], 0, n);
        let (west, south, phi) = (
            simd.run(phi, -1, n),
            simd.run(below, 0, n),
            simd.run(phi, 0, n),
        );
        let x_inverse_spacing = simd.run(&grid.x.faces.inverse_extent, 0, n);
        let y_inverse_spacing = grid.y.faces.inverse_extent[j];
        let [u, v] = w.each_mut().map(|field| field.row_mut(j));
        let (u, v, p) = (
            u.lines_mut(n),
            v.lines_mut(n),
            pressure.row_mut(j).lines_mut(n),
        );
        for k in 0..n {
            let (x_fall, y_fall) = (west.at(k) - phi.at(k), south.at(k) - phi.at(k));
            let rise = phi.at(k).mul_add(inverse_tau, inflow.at(k) * viscosity);
            u[k] = x_fall
                .mul_add(x_inverse_spacing.at(k), simd.wide(u[k]))
                .values();
            v[k] = y_fall
                .mul_add(open.at(k) * y_inverse_spacing, simd.wide(v[k]))
                .values();
            p[k] = rise.mul_add(real.at(k), simd.wide(p[k])).values();
        }
    }
}

/// −∇·w in the cells of row j. What it writes past the last cell means nothing.
#[inline(always)]
pub fn net_inflow(
    simd: impl Instructions,
    grid: &Grid,
    w: &Velocity,
    j: usize,
    inflow: &mut [f64],
) {
    let n = grid.lines();
    let (west, east) = (simd.run(w[U].row(j), 0, n), simd.run(w[U].row(j), 1, n));
    let (south, north) = (simd.run(w[V].row(j), 0, n), simd.run(w[V].row(j + 1), 0, n));
    let inverse_width = simd.run(&grid.x.centres.inverse_extent, 0, n);
    let (inverse_height, inflow) = (grid.y.centres.inverse_extent[j], inflow.lines_mut(n));
    for k in 0..n {
        let vertical = (south.at(k) - north.at(k)) * inverse_height;
        inflow[k] = (west.at(k) - east.at(k))
            .mul_add(inverse_width.at(k), vertical)
            .values();
    }
}
