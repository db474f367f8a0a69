//! The viscous flow round one straight plate, on a grid that is fixed to it, as a simulation sees it.

use super::frame::Frame;
use super::grid::{Grid, V};
use super::solver::{Flow, Step};
use super::{ViscousSettings, loads, snapshot};
use crate::error::Result;
use crate::models::{AddedMass, Loads, Model, Profile, Response, Sink, Source, StepHistory};
use crate::motion::Kinematics;
use crate::parallel::Team;

pub struct Attached {
    pub(super) flow: Flow,
    added_mass: AddedMass,
    loads: Loads,
    pub(super) bubble_length: f64,
}

impl Attached {
    /// The potential flow at t = 0, just after the plate has started.
    pub fn new(grid: Grid, settings: &ViscousSettings, plate: Kinematics, team: Team) -> Self {
        let (mut flow, frame) = (Flow::new(grid, settings, team), Frame::new(plate));
        let grid = &flow.grid;
        if grid.rows_with_halo(1).contains(&grid.plate_row) {
            for i in grid.plate.clone() {
                flow.current[V].row_mut(grid.plate_row)[i] = frame.v_at(grid.x.centres.position[i]);
            }
        }
        // The second projection removes the round-off of the first, which is far larger than
        // any step's.
        flow.remove_divergence();
        flow.remove_divergence();
        Self {
            flow,
            added_mass: AddedMass::default(),
            loads: Loads::default(),
            bubble_length: 0.0,
        }
    }

    fn measure_loads(&mut self, frame: Frame) {
        self.loads = loads::on_plate(&self.flow, frame);
        self.bubble_length = loads::bubble_length(&self.flow, frame);
        self.flow.profile.lap("loads");
    }
}

impl Model for Attached {
    fn work_until(&self, step: u64) -> f64 {
        step as f64
    }

    fn predict(&mut self, history: &StepHistory, response: &mut Response) -> Result<()> {
        // A Stokes layer of √(ντ) on each face.
        let layer = 2.0 * (history.bdf2().tau / self.flow.settings.reynolds).sqrt();
        self.added_mass.predict(history, layer, response);
        Ok(())
    }

    fn correct(&mut self, history: &StepHistory, _: &Response) -> Result<()> {
        self.flow.profile.start();
        let [frame, before, earlier] = history.frames(0).map(Frame::new);
        let frames = [frame, before.extrapolated(earlier, history.bdf2().ratio)];
        let step = Step::new(
            history,
            &self.flow.settings,
            frames,
            history.plate().edge_speed(),
        );
        self.flow.take_step(step)?;
        self.measure_loads(frame);
        if !self.loads.generalised().iter().sum::<f64>().is_finite() {
            return Err(self.flow.convergence.diverged(history.time));
        }
        self.added_mass.record(history, self.loads);
        Ok(())
    }

    fn loads(&self, _: usize) -> Loads {
        self.loads
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["bubble_length"]
    }

    fn extra_values(&self, _: usize) -> &[f64] {
        std::slice::from_ref(&self.bubble_length)
    }

    fn pressure_jump(&self, _: usize) -> Vec<[f64; 2]> {
        loads::pressure_jump(&self.flow)
    }

    fn probe(&mut self, history: &StepHistory, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]) {
        let plate = history.plate();
        (points.iter_mut()).for_each(|point| *point = plate.within(*point));
        self.flow.probe(points, flow);
        for [u, v, _] in flow {
            [*u, *v] = plate.to_lab([*u, *v]);
        }
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        self.flow.save(sink)?;
        self.added_mass.save(sink, &self.flow.team)
    }

    fn restore(&mut self, history: &StepHistory, source: &dyn Source) -> Result<()> {
        self.flow.restore(source)?;
        self.flow.profile.start();
        self.measure_loads(Frame::new(history.plate()));
        self.added_mass.restore(history, source)
    }

    fn snapshot(&mut self, history: &StepHistory, sink: &mut dyn Sink) -> Result<()> {
        snapshot::write(&self.flow, history.plate(), sink)
    }

    fn warnings(&self) -> Vec<String> {
        (self.flow.convergence.warning().into_iter())
            .chain(self.added_mass.warning())
            .collect()
    }

    fn profile(&self) -> &Profile {
        &self.flow.profile
    }
}
