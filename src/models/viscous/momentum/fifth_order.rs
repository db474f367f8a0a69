//! Raises central advection to a fifth-order upwind scheme, by deferred correction.
//!
//! The implicit operator stays second order, and the difference is an explicit source made from ŵ.
//! With the Courant number c = sτ/h and dₘ = q₊ₘ − q₋ₘ, each axis adds
//!
//! −c (15d₁ − 9d₂ + d₃)/60 + |c| δ⁶q/30.
//!
//! The first term is second-order less sixth-order central advection. The other is twice the
//! usual upwind damping, which leaves fewer ripples and costs the forces nothing. Being explicit,
//! each has a limit on c, so in thin cells the scheme falls back towards central differences.
//!
//! The stencil is that of Wicker and Skamarock (2002), Mon. Weather Rev. 130, 2088,
//! doi:10.1175/1520-0493(2002)130<2088:TSMFEM>2.0.CO;2. Deferred correction is Khosla and Rubin's
//! (1974), Comput. Fluids 2, 207.

use crate::models::viscous::seven_points::SevenPoints;
use crate::simd::{Instructions, Wide};

/// Beyond 0.28, some waves grow in a flow that crosses the cells diagonally.
const HIGHEST_COURANT: f64 = 0.25;

/// The most of the shortest wave that one axis may remove in a step. Beyond 0.44 that wave grows.
const MOST_DAMPING: f64 = 0.2;

/// The part of those limits that a step of `tau` may use, when the plate's edges have a `speed`.
///
/// They are meant for a step in which an edge covers the `usual_stride`. A shorter one gets a part
/// in proportion, so that it solves the same equations in space and the order in time is kept.
pub fn allowance(tau: f64, usual_stride: f64, speed: f64) -> f64 {
    (1.5 * tau * speed.max(1.0) / usual_stride).min(1.0)
}

/// The factor that both terms share. Callers fold it into the Courant number, which saves a product.
pub const SCALE: f64 = 1.0 / 60.0;

/// The limits of the two terms, on `SCALE` times the Courant number.
#[derive(Clone, Copy)]
pub struct FifthOrder {
    highest: f64,
    most_damping: f64,
}

impl FifthOrder {
    #[inline(always)]
    pub fn new(allowance: f64) -> Self {
        Self {
            highest: SCALE * allowance * HIGHEST_COURANT,
            most_damping: SCALE * allowance * MOST_DAMPING * 30.0 / 64.0,
        }
    }

    /// `source` and what advection along the axis of `points` adds to it, for `SCALE` times that
    /// axis's Courant number.
    #[inline(always)]
    pub fn add<S: Instructions>(
        self,
        source: Wide<S>,
        points: SevenPoints<S>,
        courant: Wide<S>,
    ) -> Wide<S> {
        let outer = points.rise(2).mul_add(-9.0, points.rise(3));
        let (slope, sixth) = (
            points.rise(1).mul_add(15.0, outer),
            points.sixth_difference(),
        );
        let limited = courant.min(self.highest).max(-self.highest);
        let damping = courant.abs().min(self.most_damping);
        (damping + damping).mul_add(sixth, (-limited).mul_add(slope, source))
    }
}
