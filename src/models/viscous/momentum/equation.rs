//! What the momentum equation holds fixed during a step:
//!
//! ∂w/∂t + (u·∇)w + Ω×w = −∇p + ν∇²w − σw + f, where u = w − (the grid's velocity).

use super::BodyForce;
use crate::models::Bdf2;
use crate::models::viscous::frame::Frame;
use crate::models::viscous::grid::{Grid, U, Velocity};
use crate::simd::{Instructions, Wide};

/// The sweeps, but not the residual, add a viscosity of this times τs² across each side.
///
/// Factoring adds τ²A_y A_x to the operator. Where the Courant number passes one along both
/// axes, that outweighs the inertia of some short waves, and the pressure correction then
/// amplifies them. A term of the same order, τ²s²∂²/3, keeps the inertia above a half.
pub const SWEEP_VISCOSITY: f64 = 1.0 / 3.0;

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

impl Equation<'_> {
    /// How the speed through the western side of a control volume in row j comes from two values
    /// of û: that of the node's own indices, and the one before it along the component's axis.
    #[inline(always)]
    pub fn x_speed(&self, component: usize, j: usize) -> XSpeed {
        let y = &self.grid.y;
        let (share, height) = match component {
            U => (0.5, y.centres.position[j]),
            _ => (y.lower_share[j], y.pair_middle[j]),
        };
        XSpeed {
            shares: [share, 1.0 - share],
            grid_speed: self.expected_frame.u_at(height),
        }
    }
}

#[derive(Clone, Copy)]
pub struct XSpeed {
    pub shares: [f64; 2],
    pub grid_speed: f64,
}

impl XSpeed {
    #[inline(always)]
    pub fn between<S: Instructions>(&self, before: Wide<S>, after: Wide<S>) -> Wide<S> {
        before.mul_add(
            self.shares[0],
            after.mul_add(self.shares[1], -self.grid_speed),
        )
    }
}
