//! The vortex sheet as a [`Model`].

use std::f64::consts::FRAC_PI_2;

use super::estimate::work;
use super::{Inviscid, reset};
use crate::error::Result;
use crate::models::{Loads, Model, Profile, Sink, Source, StepHistory};

impl Model for Inviscid {
    fn advance(&mut self, course: &StepHistory) -> Result<Loads> {
        self.take_step(course)?;
        Ok(self.loads)
    }

    fn added_mass(&self, _: f64) -> f64 {
        0.0
    }

    fn work_until(&self, step: u64) -> f64 {
        let lifetime = self
            .path
            .lifetime_of_points(self.course.plate(), self.course.time);
        work(&self.settings, step, lifetime)
    }

    fn loads(&self) -> Loads {
        self.loads
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["circulation_left", "circulation_right"]
    }

    fn extra_values(&self) -> &[f64] {
        &self.free.shed
    }

    fn pressure_jump(&self) -> Vec<[f64; 2]> {
        self.pressure.jump(&self.bound, self.settings.kutta_length)
    }

    fn probe(&mut self, points: &[[f64; 2]], flow: &mut [[f64; 3]]) {
        let velocities = &mut self.velocities;
        reset(velocities, points.len(), [0.0; 2]);
        self.summation
            .sum_directly(&self.strengths, &self.free.positions, points, velocities);
        (self.bound).add_velocity(self.settings.delta, points, velocities);
        for (flow, &[u, v]) in flow.iter_mut().zip(&*velocities) {
            *flow = [u, v, f64::NAN];
        }
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        self.write_state(sink)
    }

    fn restore(&mut self, course: &StepHistory, source: &dyn Source) -> Result<()> {
        self.course = *course;
        self.read_state(source)?;
        self.profile.start();
        self.find_velocities_and_loads()
    }

    fn snapshot(&mut self, _: &StepHistory, sink: &mut dyn Sink) -> Result<()> {
        self.write_sheets(sink)
    }

    fn warnings(&self) -> Vec<String> {
        // Sheet points within δ of the plate would feel its nodes one by one.
        let needed = (FRAC_PI_2 / self.settings.delta).ceil();
        let is_coarse = (self.settings.plate_nodes as f64) < needed;
        Vec::from_iter(is_coarse.then(|| {
            format!(
                "the plate's nodes are further apart than inviscid.delta, so the forces may be \
                 noisy; raise inviscid.plate_nodes to {needed} or more"
            )
        }))
    }

    fn profile(&self) -> &Profile {
        &self.profile
    }
}
