//! What the momentum equation holds fixed during a step:
//!
//! ∂w/∂t + (u·∇)w + Ω×w = −∇p + ν∇²w − σw, where u = w − (the grid's velocity).

use crate::model::Bdf2;
use crate::viscous::frame::Frame;
use crate::viscous::grid::{Grid, Row, U, Velocity};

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

impl<'a> Equation<'a> {
    /// The speed through the left sides of `count` control volumes in row j, from `first` on.
    #[inline(always)]
    pub fn x_speeds(&self, component: usize, j: usize, first: usize, count: usize) -> XSpeeds<'a> {
        let (y, u) = (&self.grid.y, &self.expected[U]);
        let row = |j| &u.row(j)[first..];
        let (before, share, height) = if component == U {
            (row(j).west(count), 0.5, y.centres.position[j])
        } else {
            (row(j - 1).here(count), y.lower_share[j], y.pair_middle[j])
        };
        XSpeeds {
            before,
            after: row(j).here(count),
            share,
            grid_speed: self.expected_frame.u_at(height),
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
}

/// A run of speeds along x, each interpolated between two values of û.
#[derive(Clone, Copy)]
pub struct XSpeeds<'a> {
    before: &'a [f64],
    after: &'a [f64],
    share: f64,
    pub grid_speed: f64,
}

impl XSpeeds<'_> {
    #[inline(always)]
    pub fn at(&self, i: usize) -> f64 {
        self.share * self.before[i] + (1.0 - self.share) * self.after[i] - self.grid_speed
    }
}
