//! One model on a prescribed path, with its insides in reach, for tests.

use std::ops::{Deref, DerefMut};

use super::{Clock, Loads, Model, Response, StepHistory};
use crate::error::Result;
use crate::motion::Motion;

pub struct PrescribedDriver<M> {
    pub model: M,
    pub motion: Motion,
    pub clock: Clock,
    pub course: StepHistory,
    response: Response,
}

impl<M: Model> PrescribedDriver<M> {
    /// `model` must be at the start of `motion`.
    pub fn new(model: M, motion: Motion, clock: Clock) -> Self {
        Self {
            course: StepHistory::of_one(motion.at(0.0)),
            response: Response::new([0]),
            model,
            motion,
            clock,
        }
    }

    pub fn advance(&mut self) -> Result<()> {
        let step = self.course.step();
        let (time, length) = (self.clock.time_at(step + 1), self.clock.length_after(step));
        self.course.push(time, length)[0].frame = self.motion.at(time);
        self.model.predict(&self.course, &mut self.response)?;
        self.model.correct(&self.course, &self.response)
    }

    pub fn loads(&self) -> Loads {
        self.model.loads(0)
    }

    /// Takes on the state of `other` by way of saving it.
    pub fn restore_from(&mut self, other: &Self) {
        let mut memory = super::Memory::default();
        other.model.save(&mut memory).unwrap();
        self.course.copy_from(&other.course);
        self.model.restore(&self.course, &memory).unwrap();
    }
}

impl<M> Deref for PrescribedDriver<M> {
    type Target = M;

    fn deref(&self) -> &M {
        &self.model
    }
}

impl<M> DerefMut for PrescribedDriver<M> {
    fn deref_mut(&mut self) -> &mut M {
        &mut self.model
    }
}
