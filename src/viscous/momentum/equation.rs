//! The discrete momentum equation, a row at a time:
//!
//! ∂w/∂t + (u·∇)w + Ω×w = −∇p + ν∇²w − σw, where u = w − (the grid's velocity).
//!
//! Along either axis, advection and diffusion act on a node as
//! (A q)ᵢ = [(½sᵢ₊₁ − ν/hᵢ₊₁) qᵢ₊₁ − (½sᵢ + ν/hᵢ) qᵢ₋₁ + ν(1/hᵢ + 1/hᵢ₊₁) qᵢ] / extentᵢ,
//! with s the speed through the control volume's sides and h the spacing of the nodes. Advection
//! in this skew-symmetric form neither makes nor destroys energy, however the grid is stretched.

use crate::viscous::frame::Frame;
use crate::viscous::grid::{Field, Grid, Row, U, V, Velocity};
use crate::viscous::linear::Tridiagonal;
use crate::viscous::schedule::Bdf2;

/// What the equation holds fixed during a step.
#[derive(Clone, Copy)]
pub struct Equation<'a> {
    pub grid: &'a Grid,
    pub viscosity: f64,
    pub bdf2: Bdf2,
    /// wⁿ.
    pub current: &'a Velocity,
    /// ŵ, the velocity extrapolated to the new time. It advects, and feels the Coriolis force.
    pub expected: &'a Velocity,
    /// The plate's motion, extrapolated in the same way, so that nothing is advected through it.
    pub expected_frame: Frame,
    /// The plate's motion at the new time.
    pub frame: Frame,
}

impl Equation<'_> {
    /// The speed through the left side of each control volume in row j, and of one more.
    #[inline(always)]
    pub fn x_speeds(&self, component: usize, j: usize, speed: &mut [f64]) {
        let (n, y, u) = (self.grid.columns() + 1, &self.grid.y, &self.expected[U]);
        let (before, share, height) = if component == U {
            (u.row(j).west(n), 0.5, y.centres.position[j])
        } else {
            (u.row(j - 1).here(n), y.lower_share[j], y.pair_middle[j])
        };
        let (after, speed) = (u.row(j).here(n), speed.here_mut(n));
        let grid_speed = self.expected_frame.u_at(height);
        for i in 0..n {
            speed[i] = share * before[i] + (1.0 - share) * after[i] - grid_speed;
        }
    }

    /// The speed through the lower side of each control volume in row j.
    #[inline(always)]
    pub fn y_speeds(&self, component: usize, j: usize, speed: &mut [f64]) {
        let (n, x, v) = (self.grid.columns(), &self.grid.x, &self.expected[V]);
        let (after, speed, frame) = (v.row(j).here(n), speed.here_mut(n), self.expected_frame);
        if component == U {
            let (before, share, middle) = (
                v.row(j).west(n),
                x.lower_share.here(n),
                x.pair_middle.here(n),
            );
            for i in 0..n {
                speed[i] = after[i] + share[i] * (before[i] - after[i]) - frame.v_at(middle[i]);
            }
        } else {
            let (before, centre) = (v.row(j - 1).here(n), x.centres.position.here(n));
            for i in 0..n {
                speed[i] = 0.5 * (before[i] + after[i]) - frame.v_at(centre[i]);
            }
        }
    }

    /// Row j of 1 + τ(A_y + σ), from the speeds through the row's lower and upper sides.
    #[inline(always)]
    pub fn y_operator(
        &self,
        component: usize,
        j: usize,
        speeds: [&[f64]; 2],
        sponge: &[f64],
        row: &mut Tridiagonal,
    ) {
        let (n, y, tau) = (
            self.grid.columns(),
            self.grid.nodes(component).1,
            self.bdf2.tau,
        );
        let scale = tau * y.inverse_extent[j];
        let south = scale * self.viscosity * y.inverse_spacing[j];
        let north = scale * self.viscosity * y.inverse_spacing[j + 1];
        let (from_south, to_north, sponge) = (speeds[0].here(n), speeds[1].here(n), sponge.here(n));
        let (lower, upper) = (row.lower.here_mut(n), row.upper.here_mut(n));
        let diagonal = row.diagonal.here_mut(n);
        for i in 0..n {
            lower[i] = -0.5 * scale * from_south[i] - south;
            upper[i] = 0.5 * scale * to_north[i] - north;
            diagonal[i] = 1.0 + south + north + tau * sponge[i];
        }
    }

    /// The viscosity that the sweeps, but not the residual, add across a side with this `speed`.
    ///
    /// Factoring adds τ²A_y A_x to the operator. Where the Courant number passes one along both
    /// axes, that outweighs the inertia of some short waves, and the pressure correction then
    /// amplifies them. A term of the same order, τ²s²∂²/3, keeps the inertia above a half.
    #[inline(always)]
    pub fn steadying(&self, speed: f64) -> f64 {
        self.bdf2.tau / 3.0 * speed * speed
    }

    /// Adds [`Equation::steadying`] to row j of the operator along y.
    #[inline(always)]
    pub fn steady_y(&self, component: usize, j: usize, speeds: [&[f64]; 2], row: &mut Tridiagonal) {
        let (n, y) = (self.grid.columns(), self.grid.nodes(component).1);
        let [to_south, to_north] =
            [j, j + 1].map(|side| self.bdf2.tau * y.inverse_extent[j] * y.inverse_spacing[side]);
        let (south_speed, north_speed) = (speeds[0].here(n), speeds[1].here(n));
        let (lower, upper) = (row.lower.here_mut(n), row.upper.here_mut(n));
        let diagonal = row.diagonal.here_mut(n);
        for i in 0..n {
            let south = to_south * self.steadying(south_speed[i]);
            let north = to_north * self.steadying(north_speed[i]);
            lower[i] -= south;
            upper[i] -= north;
            diagonal[i] += south + north;
        }
    }

    /// The known side of row j: BDF2's history, less τ∇p.
    #[inline(always)]
    pub fn source(&self, component: usize, j: usize, pressure: &Field, source: &mut [f64]) {
        let (n, Bdf2 { memory, tau, .. }) = (self.grid.columns(), self.bdf2);
        let (now, expected) = (
            self.current[component].row(j).here(n),
            self.expected[component].row(j).here(n),
        );
        let (p, source) = (pressure.row(j).here(n), source.here_mut(n));
        let history = |i: usize| now[i] + memory * (expected[i] - now[i]);
        if component == U {
            let (before, inverse_gap) = (
                pressure.row(j).west(n),
                self.grid.x.faces.inverse_extent.here(n),
            );
            for i in 0..n {
                source[i] = history(i) - tau * inverse_gap[i] * (p[i] - before[i]);
            }
        } else {
            let (before, inverse_gap) = (
                pressure.row(j - 1).here(n),
                self.grid.y.faces.inverse_extent[j],
            );
            for i in 0..n {
                source[i] = history(i) - tau * inverse_gap * (p[i] - before[i]);
            }
        }
    }

    /// Takes τ Ω×ŵ from the source. The other component of ŵ at a node is the mean of the speeds
    /// through two sides of its control volume, plus the grid's own.
    #[inline(always)]
    pub fn add_coriolis(
        &self,
        component: usize,
        j: usize,
        x_speeds: &[f64],
        y_speeds: [&[f64]; 2],
        source: &mut [f64],
    ) {
        let (n, turn, frame) = (
            self.grid.columns(),
            self.bdf2.tau * self.frame.spin,
            self.expected_frame,
        );
        let source = source.here_mut(n);
        if component == U {
            let (south, north, middle) = (
                y_speeds[0].here(n),
                y_speeds[1].here(n),
                self.grid.x.pair_middle.here(n),
            );
            for i in 0..n {
                source[i] += turn * (0.5 * (south[i] + north[i]) + frame.v_at(middle[i]));
            }
        } else {
            let (west, east) = (x_speeds.here(n), x_speeds.east(n));
            let grid_speed = frame.u_at(self.grid.y.pair_middle[j]);
            for i in 0..n {
                source[i] -= turn * (0.5 * (west[i] + east[i]) + grid_speed);
            }
        }
    }

    /// No slip: in the rows of u on either side of the plate, friction acts against the plate,
    /// half a cell away, in place of the row across it.
    pub fn add_wall_friction(&self, j: usize, row: &mut Tridiagonal, source: &mut [f64]) {
        let (y, plate_row) = (&self.grid.y.centres, self.grid.plate_row);
        let across =
            self.bdf2.tau * self.viscosity * y.inverse_extent[j] * y.inverse_spacing[plate_row];
        let toward_plate = if j == plate_row {
            &mut row.lower
        } else {
            &mut row.upper
        };
        for (i, covered) in self.grid.wetted_faces() {
            toward_plate[i] += covered * across;
            row.diagonal[i] += covered * across;
            source[i] += 2.0 * covered * across * self.frame.along;
        }
    }

    /// What `q` leaves unbalanced in row j: source − (1 + τ(A_x + A_y + σ)) q.
    #[inline(always)]
    pub fn residual(
        &self,
        component: usize,
        j: usize,
        q: &Field,
        terms: (&[f64], &Tridiagonal, &[f64]),
        residual: &mut [f64],
    ) {
        let (n, x) = (self.grid.columns(), self.grid.nodes(component).0);
        let (speed, row, source) = terms;
        let (from_west, to_east, source) = (speed.here(n), speed.east(n), source.here(n));
        let (lower, diagonal, upper) = (row.lower.here(n), row.diagonal.here(n), row.upper.here(n));
        let (west, centre, east) = (q.row(j).west(n), q.row(j).here(n), q.row(j).east(n));
        let (south, north) = (q.row(j - 1).here(n), q.row(j + 1).here(n));
        let (near_west, near_east) = (x.inverse_spacing.here(n), x.inverse_spacing.east(n));
        let (inverse_extent, residual) = (x.inverse_extent.here(n), residual.here_mut(n));
        let (tau, viscosity) = (self.bdf2.tau, self.viscosity);
        for i in 0..n {
            let advection = 0.5 * (to_east[i] * east[i] - from_west[i] * west[i]);
            let diffusion =
                near_east[i] * (east[i] - centre[i]) - near_west[i] * (centre[i] - west[i]);
            let along_x = tau * inverse_extent[i] * (advection - viscosity * diffusion);
            let along_y = lower[i] * south[i] + diagonal[i] * centre[i] + upper[i] * north[i];
            residual[i] = source[i] - along_x - along_y;
        }
    }
}
