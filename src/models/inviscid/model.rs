//! The vortex sheet as a [`Model`].

use std::f64::consts::FRAC_PI_2;

use super::estimate::work;
use super::{Inviscid, reset};
use crate::error::Result;
use crate::models::{Loads, Model, Profile, Response, Sink, Source, StepHistory};

impl Model for Inviscid {
    fn predict(&mut self, history: &StepHistory, response: &mut Response) -> Result<()> {
        self.added_mass.predict(history, 0.0, response);
        Ok(())
    }

    fn correct(&mut self, history: &StepHistory, _: &Response) -> Result<()> {
        self.take_step(history)?;
        self.added_mass.record(history, self.loads);
        Ok(())
    }

    fn work_until(&self, step: u64) -> f64 {
        let lifetime = self
            .path
            .lifetime_of_points(self.course.plate(), self.course.time);
        work(&self.settings, step, lifetime)
    }

    fn loads(&self, _: usize) -> Loads {
        self.loads
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["circulation_left", "circulation_right"]
    }

    fn extra_values(&self, _: usize) -> &[f64] {
        &self.free.shed
    }

    fn pressure_jump(&self, _: usize) -> Vec<[f64; 2]> {
        self.pressure.jump(&self.bound, self.settings.kutta_length)
    }

    fn probe(&mut self, history: &StepHistory, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]) {
        let plate = history.plate();
        points
            .iter_mut()
            .for_each(|point| *point = plate.within(*point));
        let velocities = &mut self.velocities;
        reset(velocities, points.len(), [0.0; 2]);
        self.summation
            .sum_directly(&self.strengths, &self.free.positions, points, velocities);
        (self.bound).add_velocity(self.settings.delta, points, velocities);
        for (flow, &velocity) in flow.iter_mut().zip(&*velocities) {
            let [u, v] = plate.to_lab(velocity);
            *flow = [u, v, f64::NAN];
        }
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        self.added_mass.save(sink, &self.team)?;
        self.write_state(sink)
    }

    fn restore(&mut self, course: &StepHistory, source: &dyn Source) -> Result<()> {
        self.course.copy_from(course);
        self.added_mass.restore(course, source)?;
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
        let coarse = is_coarse.then(|| {
            format!(
                "the plate's nodes are further apart than inviscid.delta, so the forces may be \
                 noisy; raise inviscid.plate_nodes to {needed} or more"
            )
        });
        coarse
            .into_iter()
            .chain(self.added_mass.warning())
            .collect()
    }

    fn profile(&self) -> &Profile {
        &self.profile
    }
}
