//! How far a plate has gone, which says whether it leaves its wake behind.

use super::Vector;
use crate::motion::Motion;

/// How far from where it is now a plate that gets nowhere is taken to roam.
const WIDEST_RANGE: f64 = 5.0;
/// Merging leaves about as many points as are shed while the wake goes this far beyond that range.
const UNMERGED_LENGTH: f64 = 4.0;
/// The wake of a plate that stays leaves it at about this fraction of the edges' speed.
const SLOWEST_WAKE: f64 = 0.25;

#[derive(Clone, Copy, Debug)]
pub struct PathLength {
    start: Vector,
    /// The length of the faster edge's path.
    length: f64,
}

impl PathLength {
    pub fn starting(start: Vector) -> Self {
        Self { start, length: 0.0 }
    }

    /// Its values in the order of a checkpoint.
    pub fn saved(&mut self) -> impl Iterator<Item = &mut f64> {
        self.start.iter_mut().chain([&mut self.length])
    }

    /// Roughly, from samples that no period keeps step with.
    pub fn along(motion: &Motion, time: f64) -> Self {
        const SAMPLES: u32 = 200;
        let mut path = Self::starting(motion.at(0.0).position);
        for sample in 1..=SAMPLES {
            let fraction = (f64::from(sample) * std::f64::consts::SQRT_2).fract();
            let speed = motion.at(fraction * time).edge_speed();
            path.advance(speed, time / f64::from(SAMPLES));
        }
        path
    }

    pub fn advance(&mut self, edge_speed: f64, dt: f64) {
        self.length += edge_speed * dt;
    }

    /// Of the faster edge; zero at the start.
    pub fn mean_speed(&self, time: f64) -> f64 {
        self.length / time.max(f64::MIN_POSITIVE)
    }

    /// How far from where it is the plate may yet meet its wake: nowhere if its path is straight,
    /// and about the rotor's diameter for a turbine's blade.
    pub fn range(&self, position: Vector) -> f64 {
        ((self.length / self.gained(position)).powi(2) - 1.0)
            .abs()
            .min(WIDEST_RANGE)
    }

    /// For how long, on average, a point is likely to last before it is merged, if it must go
    /// an `extra` distance to pass the other plates.
    pub fn lifetime_of_points(&self, position: Vector, time: f64, extra: f64) -> f64 {
        let distance = self.gained(position).max(SLOWEST_WAKE * self.length);
        match distance > 0.0 {
            true => (self.range(position) + UNMERGED_LENGTH + extra) * time / distance,
            false => f64::INFINITY,
        }
    }

    fn gained(&self, position: Vector) -> f64 {
        (position[0] - self.start[0]).hypot(position[1] - self.start[1])
    }
}
