//! The vortex sheet as a [`Model`]: the order of its step, and what it tells of the flow.

use std::f64::consts::FRAC_PI_2;
use std::iter::zip;

use super::estimate::work;
use super::merging::velocity_error;
use super::plate::SheetPlate;
use super::{Inviscid, reset};
use crate::error::Result;
use crate::models::{Loads, Model, Profile, Response, Sink, Source, StepHistory};

/// The flow is withheld where merging may have changed it by this fraction of the plates' speed.
const MOST_MERGING_ERROR: f64 = 0.01;
/// In blob radii. The study goes down to 5.
const SHORTEST_CHORD: f64 = 4.0;

impl Model for Inviscid {
    fn predict(&mut self, history: &StepHistory, response: &mut Response) -> Result<()> {
        self.profile.start();
        if let Some(added_mass) = &mut self.added_mass {
            added_mass.predict(history, 0.0, response);
        } else if !response.is_empty() {
            self.start_step(history)?;
            self.solve_plates();
            self.find_loads()?;
            let (step, plates) = ((&self.settings, history.bdf2()), &mut self.plates);
            (self.linearisation).fill(response, step, plates, &mut self.interference);
            self.profile.lap("response");
        }
        Ok(())
    }

    fn correct(&mut self, history: &StepHistory, _: &Response) -> Result<()> {
        self.profile.start();
        match self.held.step() == history.step() {
            true => self.set_velocities(history),
            false => self.start_step(history)?,
        }
        self.solve_plates();
        self.merge_and_rebalance();
        self.find_velocities_and_loads()?;
        let loads = self.loads(0);
        if let Some(added_mass) = &mut self.added_mass {
            added_mass.record(history, loads);
        }
        Ok(())
    }

    fn work_until(&self, step: u64) -> f64 {
        let states = &self.held.plates[0];
        let plates =
            zip(&self.plates, states).map(|(plate, state)| (plate.path, state.frame.position));
        work(&self.settings, step, plates, self.held.time)
    }

    fn loads(&self, plate: usize) -> Loads {
        let loads = &self.plates[plate].loads;
        Loads {
            tangential: loads[0],
            normal: loads[1],
            moment: loads[2],
        }
    }

    fn modal_loads(&self, plate: usize) -> &[f64] {
        &self.plates[plate].loads[3..]
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["circulation_left", "circulation_right"]
    }

    fn extra_values(&self, plate: usize) -> &[f64] {
        &self.plates[plate].conditions.totals.shed
    }

    fn pressure_jump(&self, plate: usize) -> Vec<[f64; 2]> {
        let SheetPlate {
            pressure, bound, ..
        } = &self.plates[plate];
        pressure.jump(bound, self.settings.kutta_length)
    }

    fn probe(&mut self, _: &StepHistory, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]) {
        let (frame, velocities) = (self.frame(), &mut self.velocities);
        (points.iter_mut()).for_each(|point| *point = frame.within(*point));
        reset(velocities, points.len(), [0.0; 2]);
        (self.summation).sum_directly(&self.strengths, &self.free.positions, points, velocities);
        for SheetPlate { bound, surface, .. } in &mut self.plates {
            bound.add_velocity(&surface.outline, self.settings.delta, points, velocities);
        }
        let speeds = self
            .plates
            .iter()
            .map(|plate| plate.path.mean_speed(self.held.time));
        let most_error = MOST_MERGING_ERROR * speeds.fold(0.0, f64::max);
        for (flow, (&point, &velocity)) in zip(flow, zip(&*points, &*velocities)) {
            let is_spoilt = velocity_error(&self.free, point) > most_error;
            let [u, v] = if is_spoilt {
                [f64::NAN; 2]
            } else {
                frame.to_lab(velocity)
            };
            *flow = [u, v, f64::NAN];
            self.has_withheld_flow |= is_spoilt;
        }
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        if let Some(added_mass) = &self.added_mass {
            added_mass.save(sink, &self.team)?;
        }
        self.write_state(sink)
    }

    fn restore(&mut self, history: &StepHistory, source: &dyn Source) -> Result<()> {
        if let Some(added_mass) = &mut self.added_mass {
            added_mass.restore(history, source)?;
        }
        self.read_state(history, source)?;
        self.profile.start();
        self.find_velocities_and_loads()
    }

    fn snapshot(&mut self, _: &StepHistory, sink: &mut dyn Sink) -> Result<()> {
        self.write_sheets(sink)
    }

    fn warnings(&self) -> Vec<String> {
        let (settings, mut warnings) = (&self.settings, Vec::new());
        // Sheet points within δ of a plate would feel its nodes one by one.
        let chord = (self.plates.iter()).fold(0.0, |most, plate| plate.bound.chord.max(most));
        let needed = (FRAC_PI_2 * chord / settings.delta).ceil();
        if (settings.plate_nodes as f64) < needed {
            warnings.push(format!(
                "the plate's nodes are further apart than inviscid.delta, so the forces may be \
                 noisy; raise inviscid.plate_nodes to {needed} or more"
            ));
        }
        let modes = self.held.plates[0]
            .iter()
            .map(|plate| plate.geometry.modes());
        if let Some(needed) = modes
            .map(|modes| 2 * modes)
            .max()
            .filter(|&needed| settings.plate_nodes < needed)
        {
            warnings.push(format!(
                "the sheet has too few nodes to load every mode of the bend; raise \
                 inviscid.plate_nodes to {needed} or more"
            ));
        }
        let is_small =
            |plate: &SheetPlate| plate.bound.chord < (SHORTEST_CHORD * settings.delta).min(1.0);
        if let Some(plate) = self.plates.iter().position(is_small) {
            warnings.push(format!(
                "the chord of plate `{}` is under {SHORTEST_CHORD} times inviscid.delta, which is \
                 in chords of the first plate, so its forces may be wrong; lower inviscid.delta",
                self.names[plate]
            ));
        }
        if self.narrowest_gap < settings.delta {
            warnings.push(format!(
                "the gap between two plates, or across a fold, fell to {:.3}, which blobs of \
                 inviscid.delta = {} cannot resolve, so the forces may be wrong; lower it, or use \
                 the viscous model",
                self.narrowest_gap, settings.delta
            ));
        }
        if self.has_withheld_flow {
            warnings.push(
                "the velocity is NaN at points in the far wake, where merging its vortices has \
                 spoilt it; for the flow there, start the run with inviscid.merge_tolerance = 0"
                    .into(),
            );
        }
        warnings.extend(self.added_mass.as_ref().and_then(|mass| mass.warning()));
        warnings
    }

    fn profile(&self) -> &Profile {
        &self.profile
    }
}
