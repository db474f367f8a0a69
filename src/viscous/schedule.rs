//! When each step ends, and the BDF2 weights that follow.
//!
//! Just after an impulsive start the flow round a tip is far too fast for the full step. The first
//! steps are therefore short, and lengthen as the tip vortices grow.

use crate::case::ViscousSettings;

#[derive(Clone, Debug)]
pub struct Schedule {
    dt: f64,
    /// The times of the opening steps, in units of `dt`. The last is a whole number.
    ramp: Vec<f64>,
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
        // A quick rise to a tenth of the step, then a slow one. At the default step the slow one
        // lasts while the plate moves about a fifth of a chord, on any grid.
        let slow_growth = 0.64 / settings.plate_cells as f64;
        let length_at = |time: f64| f64::min(0.002 + 0.1 * time, 0.1 + slow_growth * time);
        let next = |&time: &f64| (length_at(time) < 1.0).then(|| time + length_at(time));
        let mut ramp: Vec<f64> = std::iter::successors(Some(0.0), next).collect();
        let end = ramp[ramp.len() - 1];
        ramp.iter_mut()
            .for_each(|time| *time = *time / end * end.round());
        Self {
            dt: settings.dt,
            ramp,
        }
    }

    pub fn time_at(&self, step: u64) -> f64 {
        let within_ramp = step.min(self.ramp.len() as u64 - 1);
        (self.ramp[within_ramp as usize] + (step - within_ramp) as f64) * self.dt
    }

    /// The number of steps that it takes to reach `time`.
    pub fn steps_until(&self, time: f64) -> u64 {
        let time = (time - 1e-9) / self.dt;
        let within_ramp = self
            .ramp
            .partition_point(|&t| t < time)
            .min(self.ramp.len() - 1);
        ((time - self.ramp[within_ramp]).ceil() as u64).saturating_add(within_ramp as u64)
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
