//! A plate's energy and powers after a step, and the warnings that follow from them.

use super::Body;
use super::accuracy::Energy;
use crate::geometry::Coordinates;
use crate::models::StepHistory;

impl Body {
    /// What the drives deliver against the fluid's `loads`, and what the dampers take. A free
    /// coordinate is driven at the far end of its spring and damper, and by any push.
    pub fn powers(&self, loads: &Coordinates) -> [f64; 2] {
        let (needed, applied) = (self.needed(loads), self.applied());
        let [springs, dampers] = self.mounting.loads(&self.latest, &self.prescribed);
        (0..self.size()).fold([0.0; 2], |[input, damped], i| {
            let velocity = self.latest.velocity[i];
            let stretching = self.prescribed.velocity[i] - velocity;
            let load = if self.is_free(i) {
                applied[i]
            } else {
                needed[i]
            };
            [
                input + load * velocity + (springs[i] + dampers[i]) * stretching,
                damped + dampers[i] * stretching,
            ]
        })
    }

    /// ½ ∫ EI (κ − the rest shape's)² along the plate.
    pub fn bending_energy(&self) -> f64 {
        self.elastic_energy(3)
    }

    /// In the springs of the coordinates from `first` on.
    fn elastic_energy(&self, first: usize) -> f64 {
        let [springs, _] = self.mounting.loads(&self.latest, &self.prescribed);
        let stretch = |i: usize| self.prescribed.position[i] - self.latest.position[i];
        (first..self.size())
            .map(|i| 0.5 * springs[i] * stretch(i))
            .sum()
    }

    /// Takes the latest step of `history`, with the fluid's `loads`, into the measures of accuracy.
    pub fn record(&mut self, history: &StepHistory, loads: &Coordinates) {
        let (velocity, stream) = (&self.latest.velocity, self.carried.map(|part| part.eps));
        let [kinetic, from_weight] = self.inertia.energy(stream, velocity[2]);
        let on_pivot = self.on_pivot([loads[0], loads[1], loads[2]]);
        let fluid = on_pivot.iter().chain(&loads[3..]).zip(velocity);
        let from_fluid: f64 = fluid.map(|(load, rate)| load * rate).sum();
        let [input, damped] = self.powers(loads);
        let energy = Energy {
            stored: kinetic + self.elastic_energy(0),
            gain: input + from_weight + from_fluid - damped,
            exchange: from_fluid.abs() + damped,
        };
        let square = |k: usize| self.plate.amplitudes[k].powi(2);
        let sides = || self.plate.geometry.mode_ranges();
        let last = sides().flat_map(|modes| modes.rev().take(2));
        let squares = [last.map(square).sum(), sides().flatten().map(square).sum()];
        (self.state.accuracy).record(history.step(), history.lengths[0], energy, squares);
    }

    /// About the steps so far, for a plate that messages call `name`.
    pub fn warnings(&self, name: &str) -> impl Iterator<Item = String> + use<> {
        let (accuracy, body) = (&self.state.accuracy, &self.settings.body);
        let energy = accuracy.energy_error().map(|error| {
            format!(
                "the energy budget of {name} does not close: the time steps have {} {:.0}% of the \
                 energy that it has exchanged with the fluid and its dampers; shorten dt",
                if error < 0.0 { "lost" } else { "made" },
                100.0 * error.abs()
            )
        });
        let shape = (accuracy.unresolved_curvature()).filter(|_| body.bending.is_some());
        energy.into_iter().chain(shape.map(|share| {
            format!(
                "{} modes do not resolve the shape of {name}, as the last two carry {:.0}% of its \
                 curvature; raise body.modes",
                body.modes,
                100.0 * share
            )
        }))
    }
}
