//! How far the plate has gone, which says whether it leaves its wake behind.

use bytemuck::{Pod, Zeroable};

use super::Vector;
use crate::motion::{Kinematics, Motion};

/// How far from where it is now a plate that gets nowhere is taken to roam.
const WIDEST_RANGE: f64 = 5.0;
/// Merging leaves about as many points as are shed while the wake goes this far beyond that range.
const UNMERGED_LENGTH: f64 = 4.0;
/// The wake of a plate that stays leaves it at about this fraction of the edges' speed.
const SLOWEST_WAKE: f64 = 0.25;

#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C)]
pub struct PathLength {
    start: Vector,
    /// The length of the faster edge's path.
    length: f64,
}

impl PathLength {
    pub fn starting(plate: Kinematics) -> Self {
        Self {
            start: plate.position,
            length: 0.0,
        }
    }

    /// Roughly, from samples that no period keeps step with.
    pub fn along(motion: &Motion, time: f64) -> Self {
        const SAMPLES: u32 = 200;
        let mut path = Self::starting(motion.at(0.0));
        for sample in 1..=SAMPLES {
            let fraction = (f64::from(sample) * std::f64::consts::SQRT_2).fract();
            path.advance(motion.at(fraction * time), time / f64::from(SAMPLES));
        }
        path
    }

    pub fn advance(&mut self, plate: Kinematics, dt: f64) {
        self.length += plate.edge_speed() * dt;
    }

    /// Of the faster edge; zero at the start.
    pub fn mean_speed(&self, time: f64) -> f64 {
        self.length / time.max(f64::MIN_POSITIVE)
    }

    /// How far from where it is the plate may yet meet its wake: nowhere if its path is straight,
    /// and about the rotor's diameter for a turbine's blade.
    pub fn range(&self, plate: Kinematics) -> f64 {
        ((self.length / self.gained(plate)).powi(2) - 1.0)
            .abs()
            .min(WIDEST_RANGE)
    }

    /// For how long, on average, a point is likely to last before it is merged.
    pub fn lifetime_of_points(&self, plate: Kinematics, time: f64) -> f64 {
        let distance = self.gained(plate).max(SLOWEST_WAKE * self.length);
        match distance > 0.0 {
            true => (self.range(plate) + UNMERGED_LENGTH) * time / distance,
            false => f64::INFINITY,
        }
    }

    fn gained(&self, plate: Kinematics) -> f64 {
        (plate.position[0] - self.start[0]).hypot(plate.position[1] - self.start[1])
    }
}
