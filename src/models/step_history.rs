//! What a model is told of time and of the plate, and the differences in time that follow.

use bytemuck::{Pod, Zeroable};

use crate::motion::Kinematics;

/// The latest steps, newest first.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct StepHistory {
    /// A float, so that the whole is saved as one array.
    steps: f64,
    pub time: f64,
    /// Each step's length; zero for one before the start.
    pub lengths: [f64; 3],
    /// The plate at the end of each; its first state for one before the start.
    pub plates: [Kinematics; 3],
}

impl StepHistory {
    /// At t = 0.
    pub fn starting(plate: Kinematics) -> Self {
        Self {
            plates: [plate; 3],
            ..Self::zeroed()
        }
    }

    /// The end of a run of `step` steps, given each one's time, length and plate.
    pub fn after(step: u64, each: impl Fn(u64) -> (f64, f64, Kinematics)) -> Self {
        let first = step.saturating_sub(3);
        let before = Self {
            steps: first as f64,
            ..Self::starting(each(first).2)
        };
        (first + 1..=step)
            .map(each)
            .fold(before, |course, (time, length, plate)| {
                course.then(time, length, plate)
            })
    }

    /// One more step, of `length`, which ends at `time` with `plate`.
    pub fn then(&self, time: f64, length: f64, plate: Kinematics) -> Self {
        Self {
            steps: self.steps + 1.0,
            time,
            lengths: [length, self.lengths[0], self.lengths[1]],
            plates: [plate, self.plates[0], self.plates[1]],
        }
    }

    /// Steps taken so far.
    pub fn step(&self) -> u64 {
        self.steps as u64
    }

    pub fn plate(&self) -> Kinematics {
        self.plates[0]
    }

    /// The weights of the latest step.
    pub fn bdf2(&self) -> Bdf2 {
        Bdf2::new(self.lengths[0], self.lengths[1])
    }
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

impl Bdf2 {
    /// For a step of `dt` after one of `before`, which is zero at the start.
    pub fn new(dt: f64, before: f64) -> Self {
        let ratio = if before > 0.0 { dt / before } else { 0.0 };
        let memory = ratio / (1.0 + 2.0 * ratio);
        Self {
            dt,
            ratio,
            memory,
            tau: dt * (1.0 - memory),
        }
    }

    /// The weights of wⁿ⁺¹, wⁿ and wⁿ⁻¹ in dw/dt. At t = 0 they are zero, which leaves out the
    /// impulse of a sudden start.
    pub fn differences(self) -> [f64; 3] {
        let (r, dt) = (self.ratio, self.dt);
        let weights = [(1.0 + 2.0 * r) / (1.0 + r), -(1.0 + r), r * r / (1.0 + r)];
        weights.map(|weight| if dt > 0.0 { weight / dt } else { 0.0 })
    }
}
