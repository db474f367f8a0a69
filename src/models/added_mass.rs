//! The response of one straight plate, from its added mass and its earlier loads alone.
//!
//! The part of the loads that answers the plate's acceleration at once is the added mass. The
//! remainder changes slowly, and is extrapolated. So the flow is solved only once the plate has
//! moved, and a light plate is still stable.

use std::f64::consts::PI;

use super::{Loads, Response, Sink, Source, StepHistory};
use crate::error::Result;
use crate::parallel::Team;

/// Along the plate, across it, and in rotation.
type Triple = [f64; 3];

/// The friction that meets an acceleration decays slowly, as Stokes's layer does: by about this
/// factor in a step. Left in the remainder, it would make a very light plate unstable.
const MEMORY: Triple = [0.85, 0.0, 0.0];
/// Smooth loads are predicted to well within this fraction.
const MOST_ERROR: f64 = 0.2;

#[derive(Clone, Default)]
pub struct AddedMass {
    /// The loads after the latest two steps, and the plate's acceleration through the fluid with
    /// any [`MEMORY`] of earlier ones.
    loads: [Triple; 2],
    accelerations: [Triple; 2],
    /// Integrals over time of the loads' size, and of the error in predicting them.
    size: f64,
    error: f64,
    is_long_run: bool,
    /// That of the step in hand, if the plate is free.
    mass: Option<Triple>,
}

impl AddedMass {
    pub const ARRAY: &str = "added_mass";

    /// With the `loads` at t = 0.
    pub fn starting(loads: Loads) -> Self {
        Self {
            loads: [loads.generalised(), [0.0; 3]],
            ..Self::default()
        }
    }

    /// The added mass is that of a `layer` of fluid that sticks to the plate, and that of potential
    /// flow round a plate made longer by that layer. Too much is harmless, but a quarter too little
    /// is unstable for a light plate, and the edges add up to a third to the layer.
    pub fn predict(&mut self, history: &StepHistory, layer: f64, response: &mut Response) {
        let area = PI * (0.5 + layer).powi(2);
        self.mass = (!response.is_empty()).then_some([1.3 * layer, area, area * area / (8.0 * PI)]);
        if let Some(mass) = self.mass {
            response
                .loads
                .copy_from_slice(&self.predicted(history, mass));
            (0..3).for_each(|i| response.matrix[[i, i]] = mass[i] / history.bdf2().tau);
        }
    }

    /// Takes the `loads` that the flow gave at the end of the latest step.
    pub fn record(&mut self, history: &StepHistory, loads: Loads) {
        let loads = loads.generalised();
        if let Some(predicted) = self.mass.map(|mass| self.predicted(history, mass)) {
            // The moment as a couple at the quarter chords.
            let size = |[a, b, moment]: Triple| a.abs() + b.abs() + 4.0 * moment.abs();
            self.size += history.lengths[0] * size(loads);
            self.error += history.lengths[0] * size([0, 1, 2].map(|i| loads[i] - predicted[i]));
        }
        self.accelerations = [self.acceleration(history), self.accelerations[0]];
        self.loads = [loads, self.loads[0]];
        self.is_long_run = history.step() >= 100;
    }

    fn predicted(&self, history: &StepHistory, mass: Triple) -> Triple {
        // The first step could not know the loads of a sudden start. BDF2 carries what it missed
        // on with a weight of 3/2, which the second makes up, or the path would be of first order.
        let by = history.bdf2().ratio * if history.step() == 2 { 1.5 } else { 1.0 };
        let extrapolated =
            |[now, before]: [Triple; 2], i: usize| now[i] + by * (now[i] - before[i]);
        let acceleration = self.acceleration(history);
        [0, 1, 2].map(|i| {
            extrapolated(self.loads, i)
                - mass[i] * (acceleration[i] - extrapolated(self.accelerations, i))
        })
    }

    fn acceleration(&self, history: &StepHistory) -> Triple {
        let (step, frames) = (history.bdf2(), history.frames(0));
        let [next, now, before] = frames.map(|frame| {
            let [along, across] = frame.body_velocity();
            [along, across, frame.angular_velocity]
        });
        [0, 1, 2].map(|i| {
            let base = now[i] + step.memory * step.ratio * (now[i] - before[i]);
            (next[i] - base) / step.tau + MEMORY[i] * self.accelerations[0][i]
        })
    }

    /// A warning if the plate has been moved by loads unlike those that the flow then gave.
    pub fn warning(&self) -> Option<String> {
        (self.is_long_run && self.error > MOST_ERROR * self.size.max(1e-9)).then(|| {
            format!(
                "the loads on the free plate jitter by {:.0}% from step to step, so its path may be \
                 wrong; shorten dt, or make the plate heavier",
                100.0 * self.error / self.size
            )
        })
    }

    pub fn save(&self, sink: &mut dyn Sink, team: &Team) -> Result<()> {
        let about = "loads and accelerations at the last two steps; integrals of the loads' size \
                     and of the error in predicting them";
        sink.put_values(Self::ARRAY, about, self.clone().saved(), team)
    }

    pub fn restore(&mut self, history: &StepHistory, source: &dyn Source) -> Result<()> {
        self.is_long_run = history.step() >= 100;
        source.get_values(Self::ARRAY, self.saved())
    }

    fn saved(&mut self) -> impl Iterator<Item = &mut f64> {
        let triples = self.loads.iter_mut().chain(&mut self.accelerations);
        triples.flatten().chain([&mut self.size, &mut self.error])
    }
}
