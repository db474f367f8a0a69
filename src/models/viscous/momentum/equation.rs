//! What the momentum equation holds fixed during a step:
//!
//! ∂w/∂t + (u·∇)w + Ω×w = −∇p + ν∇²w − σw + f, where u = w − (the grid's velocity).

use super::BodyForce;
use crate::models::Bdf2;
use crate::models::viscous::frame::Frame;
use crate::models::viscous::grid::{Grid, U, Velocity};
use crate::models::viscous::linear::{Instructions, Run, Wide};

#[derive(Clone, Copy)]
pub struct Equation<'a> {
    pub grid: &'a Grid,
    pub viscosity: f64,
    pub bdf2: Bdf2,
    /// The part of their limits that the fifth-order terms may use in this step.
    pub allowance: f64,
    /// wⁿ.
    pub current: &'a Velocity,
    /// ŵ, the velocity extrapolated to the new time. It advects, and feels the Coriolis force.
    pub expected: &'a Velocity,
    /// The plate's motion, extrapolated in the same way, so that nothing is advected through it.
    pub expected_frame: Frame,
    /// The plate's motion at the new time.
    pub frame: Frame,
    /// f.
    pub body_force: Option<&'a BodyForce>,
}

impl<'a> Equation<'a> {
    /// The speed through the western `side`, 0, or the eastern of the control volumes in row j.
    #[inline(always)]
    pub fn x_speeds<S: Instructions>(
        &self,
        simd: S,
        component: usize,
        j: usize,
        side: isize,
    ) -> XSpeeds<'a, S> {
        let (y, u, n) = (&self.grid.y, &self.expected[U], self.grid.lines());
        let (before, share, height) = if component == U {
            (simd.run(u.row(j), side - 1, n), 0.5, y.centres.position[j])
        } else {
            (
                simd.run(u.row(j - 1), side, n),
                y.lower_share[j],
                y.pair_middle[j],
            )
        };
        XSpeeds {
            before,
            after: simd.run(u.row(j), side, n),
            share,
            grid_speed: self.expected_frame.u_at(height),
        }
    }

    /// The viscosity that the sweeps, but not the residual, add across a side, per squared speed.
    ///
    /// Factoring adds τ²A_y A_x to the operator. Where the Courant number passes one along both
    /// axes, that outweighs the inertia of some short waves, and the pressure correction then
    /// amplifies them. A term of the same order, τ²s²∂²/3, keeps the inertia above a half.
    #[inline(always)]
    pub fn sweep_viscosity(&self) -> f64 {
        self.bdf2.tau / 3.0
    }
}

/// A run of speeds along x, each interpolated between two values of û.
#[derive(Clone, Copy)]
pub struct XSpeeds<'a, S> {
    before: Run<'a, S>,
    after: Run<'a, S>,
    share: f64,
    pub grid_speed: f64,
}

impl<S: Instructions> XSpeeds<'_, S> {
    #[inline(always)]
    pub fn at(&self, k: usize) -> Wide<S> {
        let after = self.after.at(k).mul_add(1.0 - self.share, -self.grid_speed);
        self.before.at(k).mul_add(self.share, after)
    }
}
