//! A simulation's parts, and its step.

use std::path::Path;
use std::sync::Arc;

use super::models;
use crate::body::{Body, Newton, PlateSettings};
use crate::case::{self, Case, ModelKind};
use crate::error::{Error, Result};
use crate::models::{Clock, Model, Response, StepHistory, reaches};
use crate::parallel::Team;
use crate::results::cycles::Settling;

/// The flow round one or more plates, in one model, at one time.
///
/// Lengths are in the first plate's chord L, speeds in the U of the Reynolds number, and times in
/// L/U. The same case gives the same numbers, to the bit, as the `platesim` command does on one rank.
pub struct Simulation {
    pub(crate) case: Arc<Case>,
    pub(crate) kind: ModelKind,
    pub(crate) team: Team,
    pub(crate) bodies: Vec<Body>,
    pub(crate) model: Box<dyn Model>,
    pub(crate) history: StepHistory,
    pub(crate) settling: Settling,
    clock: Clock,
    /// The greatest speed that the case accounts for.
    pub(super) usual_speed: f64,
    /// Why a step could not be finished.
    pub(crate) failure: Option<Error>,
    // Work space.
    next: StepHistory,
    response: Response,
    newton: Newton,
}

impl Simulation {
    /// Starts the case in a file. Each of `settings` is `section.key=value`, and replaces the
    /// file's value.
    pub fn from_file(path: impl AsRef<Path>, model: ModelKind, settings: &[&str]) -> Result<Self> {
        let case = case::load(path.as_ref(), &overrides(model, settings))?;
        Self::start(Arc::new(case), model, &Team::solo())
    }

    /// Likewise, from the text of a case file. Paths in it are relative to the working directory.
    pub fn from_text(text: &str, model: ModelKind, settings: &[&str]) -> Result<Self> {
        let case = case::parse(text, &overrides(model, settings))?;
        Self::start(Arc::new(case), model, &Team::solo())
    }

    /// At t = 0. `team` has no more ranks than the model's estimate allows.
    pub(crate) fn start(case: Arc<Case>, kind: ModelKind, team: &Team) -> Result<Self> {
        let start = |plate| Body::new(plate, &case.stream, 0.0);
        let bodies = Vec::from_iter(case.plates.iter().map(start));
        let history = StepHistory::starting(bodies.iter().map(|body| body.plate).collect());
        let response = Response::new(case.plates.iter().map(PlateSettings::responding));
        let speeds = (case.plates.iter())
            .flat_map(|plate| [plate.likely_speed(), plate.body.weight.abs().sqrt()]);
        Ok(Self {
            model: models::build(kind, &case, &history, &response, team)?,
            settling: Settling::new(&case, kind),
            clock: case.clock(kind),
            usual_speed: speeds.fold(case.pace.speed.max(1.0), f64::max),
            team: team.clone(),
            failure: None,
            next: history.clone(),
            newton: Newton::new(&response),
            case,
            kind,
            bodies,
            history,
            response,
        })
    }

    /// Takes one step. After an error, such as a divergence, every later step gives it again.
    pub fn step(&mut self) -> Result<()> {
        self.failure.clone().map_or_else(|| self.check(), Err)?;
        self.take_step().inspect_err(|failure| {
            self.failure = Some(failure.clone());
            (self.bodies.iter_mut()).for_each(|body| body.return_to(self.history.time));
        })
    }

    /// One solve of the flow: the model predicts its response, the plates obey Newton's law with
    /// that, and the model corrects for what they did.
    fn take_step(&mut self) -> Result<()> {
        let (time, length) = self.next_step();
        self.next.copy_from(&self.history);
        self.next.push(time, length);
        let weights = self.next.bdf2();

        (self.bodies.iter_mut()).for_each(|body| body.extrapolate(time, weights));
        self.place_plates()?;
        self.model.predict(&self.next, &mut self.response)?;
        self.newton.solve(&mut self.bodies, &mut self.response);
        self.place_plates()?;
        self.model.correct(&self.next, &self.response)?;

        self.bodies.iter_mut().for_each(|body| body.accept(weights));
        std::mem::swap(&mut self.history, &mut self.next);
        for plate in (0..self.bodies.len()).filter(|&plate| self.case.plates[plate].body.is_free())
        {
            let loads = self.view(plate).generalised_loads();
            self.bodies[plate].record(&self.history, &loads);
        }
        Ok(())
    }

    /// Puts the bodies' latest states into the step in hand.
    fn place_plates(&mut self) -> Result<()> {
        for (plate, body) in self.next.plates[0].iter_mut().zip(&self.bodies) {
            *plate = body.plate;
            let values = plate.velocities().into_iter().chain(plate.frame.position);
            if !values.sum::<f64>().is_finite() {
                let time = self.next.time;
                return Err(Error::Input(format!(
                    "the motion is not finite at t = {time:.4}"
                )));
            }
        }
        Ok(())
    }

    /// The greatest speed so far of any point of a plate.
    pub(crate) fn top_speed(&self) -> f64 {
        self.bodies.iter().map(Body::top_speed).fold(0.0, f64::max)
    }

    /// Whether the state is that after a whole step, as it is unless one has failed partway.
    pub(crate) fn can_be_saved(&self) -> bool {
        self.failure.is_none()
    }

    /// When the next step ends, and its length: the clock's, less what the plates' speed demands.
    pub(crate) fn next_step(&self) -> (f64, f64) {
        let (step, now) = (self.history.step(), self.history.time);
        let share = self.case.dt_at(self.kind, self.top_speed()) / self.case.dt(self.kind);
        let length = share * self.clock.length_after(step);
        match share == 1.0 {
            // The top speed never falls, so no step has been shortened yet.
            true => (self.clock.time_at(step + 1), length),
            false => (now + length, length),
        }
    }

    /// Steps until the first step that reaches `time`. No step is shortened to hit it.
    pub fn advance_to(&mut self, time: f64) -> Result<()> {
        if !time.is_finite() {
            return Err(Error::Input(format!("cannot advance to t = {time}")));
        }
        while !self.has_reached(time) {
            self.step()?;
        }
        Ok(())
    }

    /// Whether the simulation is at or past `time`, within the rounding of a sum of steps.
    pub fn has_reached(&self, time: f64) -> bool {
        reaches(self.history.time, time)
    }
}

/// Only the model that is run is judged and warned of.
fn overrides(model: ModelKind, settings: &[&str]) -> Vec<String> {
    let settings = settings.iter().map(|setting| setting.to_string());
    settings
        .chain([format!("run.model={}", model.name())])
        .collect()
}
