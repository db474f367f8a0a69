//! A simulation's parts, and its step.

use std::path::Path;
use std::sync::Arc;

use super::models;
use crate::body::Body;
use crate::case::{self, Case, ModelKind, advice};
use crate::error::{Error, Result};
use crate::models::inviscid::Shedding;
use crate::models::{Bdf2, Clock, Model, StepHistory, reaches};
use crate::parallel::Team;

/// A free plate has run away once an edge is this many times faster than its case accounts for.
const RUNAWAY: f64 = 20.0;

/// The flow round one plate, in one model, at one time.
///
/// Lengths are in chords L, speeds in the U of the Reynolds number, and times in L/U. The same
/// case gives the same numbers, to the bit, as the `platesim` command does on one rank.
pub struct Simulation {
    pub(crate) case: Arc<Case>,
    pub(crate) kind: ModelKind,
    pub(crate) team: Team,
    pub(crate) body: Body,
    pub(crate) model: Box<dyn Model>,
    pub(crate) course: StepHistory,
    clock: Clock,
    /// The greatest speed that the case accounts for.
    usual_speed: f64,
    /// Why it cannot go on.
    pub(super) failure: Option<Error>,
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
        let mut body = Body::new(case.body, case.motion.clone(), 0.0);
        let plate = body.plate(0.0);
        let model = models::build(kind, &case, plate, team)?;
        body.feel(model.loads(), 0.0);
        let terminal = case.body.weight.abs().sqrt();
        let speeds = [
            case.pace.speed,
            case.body.likely_speed(&case.motion),
            terminal,
        ];
        Ok(Self {
            clock: case.clock(kind),
            usual_speed: speeds.into_iter().fold(1.0, f64::max),
            course: StepHistory::starting(plate),
            team: team.clone(),
            failure: None,
            case,
            kind,
            body,
            model,
        })
    }

    /// Takes one step. After an error, such as a divergence, every later step gives it again.
    pub fn step(&mut self) -> Result<()> {
        if self.failure.is_none() {
            let before = self.body.state;
            self.failure = (self.take_step().inspect_err(|_| self.body.state = before)).err();
        }
        self.failure.clone().map_or(Ok(()), Err)
    }

    fn take_step(&mut self) -> Result<()> {
        self.check_plate()?;
        let (time, length) = self.next_step();
        let weights = Bdf2::new(length, self.course.lengths[0]);
        let plate = self
            .body
            .advance(time, weights, self.model.added_mass(weights.tau));
        if !(plate.edge_speed() + plate.position[0] + plate.position[1]).is_finite() {
            return Err(Error::Input(format!(
                "the motion is not finite at t = {time:.4}"
            )));
        }
        let course = self.course.then(time, length, plate);
        self.body.feel(self.model.advance(&course)?, length);
        self.course = course;
        Ok(())
    }

    /// When the next step ends, and its length: the clock's, less what the plate's speed demands.
    fn next_step(&self) -> (f64, f64) {
        let (step, now) = (self.course.step(), self.course.time);
        let share = self.case.dt_at(self.kind, self.body.top_speed()) / self.case.dt(self.kind);
        let length = share * self.clock.length_after(step);
        match share == 1.0 {
            // The top speed never falls, so no step has been shortened yet.
            true => (self.clock.time_at(step + 1), length),
            false => (now + length, length),
        }
    }

    /// Refuses to go on past the end of a table, or with a free plate that has run away.
    fn check_plate(&self) -> Result<()> {
        let (case, time) = (&self.case, self.course.time);
        if reaches(time, case.last_time) {
            let end = case.last_time;
            return Err(Error::Input(format!(
                "the motion's table ends at t = {end}"
            )));
        }
        let speed = self.body.top_speed();
        let sign = if case.body.is_free() && speed > RUNAWAY * self.usual_speed {
            format!("an edge has reached a speed of {speed:.3}")
        } else if self.attached_swing() > 60.0 {
            "it has swung through 60 degrees, where a sheet from one edge alone means nothing"
                .into()
        } else {
            return Ok(());
        };
        Err(Error::Failure(format!(
            "the plate has run away by t = {time:.4} in the {} model: {sign}. It may be past flutter \
             or divergence, or lack damping or drag. Its history until then is kept",
            self.kind.name()
        )))
    }

    /// The swing, in degrees, of a free plate with an edge that may not shed; otherwise zero.
    fn attached_swing(&self) -> f64 {
        let is_attached =
            self.kind == ModelKind::Inviscid && self.case.inviscid.shedding != Shedding::Both;
        f64::from(is_attached) * self.body.top_swing()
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
        reaches(self.course.time, time)
    }

    /// Doubts about accuracy that have come up while stepping. They survive a restart.
    pub(crate) fn doubts(&self) -> Vec<String> {
        let mut doubts = self.model.warnings();
        doubts.extend(self.body.doubt());
        doubts.extend((self.attached_swing() > 45.0).then(|| {
            format!(
                "the plate has swung by {:.0} degrees, as it does past flutter or divergence; a real \
                 flow would leave both edges, which inviscid.shedding forbids",
                self.attached_swing()
            )
        }));
        if self.body.can_stray() {
            doubts.extend(advice::at_speed(
                &self.case,
                self.kind,
                self.body.top_speed(),
            ));
        }
        doubts
    }
}

/// Only the model that is run is judged and warned of.
fn overrides(model: ModelKind, settings: &[&str]) -> Vec<String> {
    let settings = settings.iter().map(|setting| setting.to_string());
    settings
        .chain([format!("run.model={}", model.name())])
        .collect()
}
