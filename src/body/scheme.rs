//! The bodies' time scheme: BDF2, with as much of its damping as is asked for.

use crate::models::Bdf2;

/// y₊ = y + β (y − y₋) + τ (f₊ + 2ρ f + ρ² f₋) for dy/dt = f, which is of second order and
/// A-stable. With ρ = 0 it is BDF2, which damps a vibration by (ω dt)³/4 a radian. A larger ρ
/// multiplies that by ((1 − ρ)/(1 + ρ))³.
#[derive(Clone, Copy)]
pub struct Scheme {
    rho: f64,
    beta: f64,
    pub tau: f64,
}

impl Scheme {
    /// The first step is backward Euler.
    pub fn new(step: Bdf2, spectral_radius: f64) -> Self {
        let ratio = step.ratio;
        let rho = if ratio > 0.0 { spectral_radius } else { 0.0 };
        let sum = (1.0 + rho).powi(2);
        let share = (1.0 + ratio) / (sum + 2.0 * ratio - 2.0 * rho * rho);
        Self {
            rho,
            beta: ratio * (1.0 - share * sum),
            tau: step.dt * share,
        }
    }

    /// y₊ less τ f₊, from the latest two values and their rates.
    pub fn base(self, [y, earlier_y]: [f64; 2], [f, earlier_f]: [f64; 2]) -> f64 {
        y + self.beta * (y - earlier_y) + self.tau * self.rho * (2.0 * f + self.rho * earlier_f)
    }
}
