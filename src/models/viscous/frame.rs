//! How the grid moves.

use crate::motion::Kinematics;

/// The grid's velocity in its own axes.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub along: f64,
    pub across: f64,
    /// Ω.
    pub spin: f64,
}

impl Frame {
    /// That of a grid that is attached to `plate`.
    pub fn new(plate: Kinematics) -> Self {
        let [along, across] = plate.body_velocity();
        Self {
            along,
            across,
            spin: plate.angular_velocity,
        }
    }

    pub fn translating([along, across]: [f64; 2]) -> Self {
        Self {
            along,
            across,
            spin: 0.0,
        }
    }

    /// Whether a plate that moves so goes normal to itself, and has a bubble on its centre line.
    pub fn is_broadside(self) -> bool {
        self.along.abs() + self.spin.abs() < 1e-6 * self.across.abs()
    }

    /// The x velocity of the grid's points at height `y`.
    #[inline(always)]
    pub fn u_at(self, y: f64) -> f64 {
        self.along - self.spin * y
    }

    /// The y velocity of the grid's points at `x`.
    #[inline(always)]
    pub fn v_at(self, x: f64) -> f64 {
        self.across + self.spin * x
    }

    /// This frame, carried on by `ratio` times its change since `before`.
    pub fn extrapolated(self, before: Self, ratio: f64) -> Self {
        let onward = |now: f64, before: f64| now + ratio * (now - before);
        Self {
            along: onward(self.along, before.along),
            across: onward(self.across, before.across),
            spin: onward(self.spin, before.spin),
        }
    }
}
