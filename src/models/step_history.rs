//! What a model is told of time and of the plates, and the differences in time that follow.

use crate::geometry::PlateState;
use crate::motion::Kinematics;

/// The latest three steps, newest first.
#[derive(Clone, Debug, PartialEq)]
pub struct StepHistory {
    /// A float, so that the whole is saved as one array.
    steps: f64,
    pub time: f64,
    /// Each step's length; zero for one before the start.
    pub lengths: [f64; 3],
    /// The plates at the end of each; their first states for one before the start.
    pub plates: [Vec<PlateState>; 3],
}

impl StepHistory {
    /// At t = 0.
    pub fn starting(plates: Vec<PlateState>) -> Self {
        Self {
            steps: 0.0,
            time: 0.0,
            lengths: [0.0; 3],
            plates: [plates.clone(), plates.clone(), plates],
        }
    }

    /// Likewise, for one straight plate.
    #[cfg(test)]
    pub fn of_one(frame: Kinematics) -> Self {
        Self::starting(vec![PlateState::straight(
            crate::geometry::PlateGeometry::STRAIGHT,
            frame,
        )])
    }

    /// Becomes `other` without allocating.
    pub fn copy_from(&mut self, other: &Self) {
        (self.steps, self.time, self.lengths) = (other.steps, other.time, other.lengths);
        self.plates.clone_from(&other.plates);
    }

    /// Adds a step of `length` that ends at `time`, and gives its plates to be filled in.
    pub fn push(&mut self, time: f64, length: f64) -> &mut [PlateState] {
        (self.steps, self.time) = (self.steps + 1.0, time);
        self.lengths = [length, self.lengths[0], self.lengths[1]];
        self.plates.rotate_right(1);
        &mut self.plates[0]
    }

    /// Steps taken so far.
    pub fn step(&self) -> u64 {
        self.steps as u64
    }

    /// The first plate's frame after the latest step.
    pub fn plate(&self) -> Kinematics {
        self.plates[0][0].frame
    }

    /// One plate's frame after each step.
    pub fn frames(&self, plate: usize) -> [Kinematics; 3] {
        self.plates.each_ref().map(|plates| plates[plate].frame)
    }

    /// The weights of the latest step.
    pub fn bdf2(&self) -> Bdf2 {
        Bdf2::new(self.lengths[0], self.lengths[1])
    }

    /// Its values in the order of a checkpoint.
    pub fn saved(&mut self) -> impl Iterator<Item = &mut f64> {
        let plates = self.plates.iter_mut().flatten();
        [&mut self.steps, &mut self.time]
            .into_iter()
            .chain(&mut self.lengths)
            .chain(plates.flat_map(PlateState::saved))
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
