//! When each step ends, and the BDF2 weights that follow.
//!
//! Just after an impulsive start the flow round a tip is too fast for the full step. Steps
//! therefore start at a tenth of it and grow geometrically, reaching it at a multiple of `dt`.

use crate::case::ViscousSettings;

const FIRST_STEP: f64 = 0.1;

/// Steps grow by this over the number of plate cells. At the default step, the ramp then lasts
/// while the plate moves about a fifth of a chord, on any grid.
const GROWTH: f64 = 0.64;

#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    dt: f64,
    log_growth: f64,
    ramp_steps: u64,
    /// The ramp's duration, in full steps: a whole number.
    ramp_length: f64,
}

/// Variable-step BDF2, as wⁿ⁺¹ = wⁿ + `memory` (ŵ − wⁿ) + `tau` f(wⁿ⁺¹), where
/// ŵ = wⁿ + `ratio` (wⁿ − wⁿ⁻¹) is the extrapolation to the new time.
#[derive(Clone, Copy, Debug)]
pub struct Bdf2 {
    pub dt: f64,
    /// This step over the one before; zero on the first, which makes it backward Euler.
    pub ratio: f64,
    pub memory: f64,
    pub tau: f64,
}

impl Schedule {
    pub fn new(settings: &ViscousSettings) -> Self {
        let growth = GROWTH / settings.plate_cells as f64;
        let log_growth = growth.ln_1p();
        let ramp_steps = (-FIRST_STEP.ln() / log_growth).round();
        let ramp_length = (FIRST_STEP * (ramp_steps * log_growth).exp_m1() / growth).round();
        Self {
            dt: settings.dt,
            log_growth,
            ramp_steps: ramp_steps as u64,
            ramp_length,
        }
    }

    pub fn time_at(&self, step: u64) -> f64 {
        let grown = |steps: u64| (steps as f64 * self.log_growth).exp_m1();
        let full_steps = match step.checked_sub(self.ramp_steps) {
            Some(since) => self.ramp_length + since as f64,
            None => self.ramp_length * grown(step) / grown(self.ramp_steps),
        };
        full_steps * self.dt
    }

    /// The number of steps that it takes to reach `time`.
    pub fn steps_until(&self, time: f64) -> u64 {
        let time = time - 1e-9;
        let within_ramp = (0..self.ramp_steps).find(|&step| self.time_at(step) >= time);
        let after_ramp = (time / self.dt - self.ramp_length).ceil() as u64;
        within_ramp.unwrap_or(self.ramp_steps.saturating_add(after_ramp))
    }

    /// The weights for the step that follows `step` earlier ones.
    pub fn weights(&self, step: u64) -> Bdf2 {
        let length = |step| self.time_at(step + 1) - self.time_at(step);
        let dt = length(step);
        let ratio = step
            .checked_sub(1)
            .map_or(0.0, |before| dt / length(before));
        let memory = ratio / (1.0 + 2.0 * ratio);
        Bdf2 {
            dt,
            ratio,
            memory,
            tau: dt * (1.0 - memory),
        }
    }
}
