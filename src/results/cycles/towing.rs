//! Steady travel in the prescribed motion. To tow a plate is to put it in a stream, so the means are
//! taken in the frame that travels with it, and without the work of towing.

use std::array::from_fn;

use super::search::{mean, scattered};
use super::window::LEAST_TRAVEL;
use crate::body::{BodySettings, PlateSettings};
use crate::case::Case;
use crate::geometry::{Vector, dot, length, minus};

/// Speeds within this share of each other count as equal.
const EVENNESS: f64 = 0.01;

/// Whether a coordinate is free and has no spring, so that nothing holds it to its motion.
pub fn is_unrestrained(body: &BodySettings, coordinate: usize) -> bool {
    body.free[coordinate] && body.stiffness[coordinate] == 0.0
}

/// The position and the velocity at which a plate's pivot is held.
fn held(plate: &PlateSettings, time: f64) -> [Vector; 2] {
    let pose = plate.drive.pose(time);
    let is_held = [0, 1].map(|i| !is_unrestrained(&plate.body, i));
    [pose.values(), pose.rates()].map(|parts| from_fn(|i| if is_held[i] { parts[i] } else { 0.0 }))
}

/// One plate's travel, as it is towards the end of a run.
#[derive(Clone, Copy, Default)]
struct Travel {
    /// The mean; zero if it does not travel.
    velocity: Vector,
    /// Whether its speed that way is constant. It may then have had a ramp, which is followed.
    is_even: bool,
    /// Whether its changes of speed could be a stroke, or a surging stream.
    is_ambiguous: bool,
}

impl Travel {
    fn of(plate: &PlateSettings, end: f64, period: Option<f64>) -> Self {
        const POINTS: u32 = 64;
        let shift = period.unwrap_or(0.25 * end).min(end);
        let start = (end - 2.0 * shift).max(0.0);
        // The shift of the mean position, unlike that of one point, is blind to a growing stroke.
        let times = (0..POINTS).map(|k| f64::from(k) / f64::from(POINTS) * (end - shift - start));
        let travel = |t: f64| minus(held(plate, start + t + shift)[0], held(plate, start + t)[0]);
        let velocity: Vector = from_fn(|i| mean(times.clone().map(|t| travel(t)[i])) / shift);
        let speed = length(velocity);
        let is_even_along = |axis: Vector| {
            scattered(256).all(|share| {
                let change = minus(held(plate, start + share * (end - start))[1], velocity);
                dot(axis, change).abs() <= EVENNESS * dot(axis, velocity).abs()
            })
        };
        let is_even = speed > 1e-9 && is_even_along(velocity.map(|part| part / speed));
        // A stroke that is written across the main coordinate of the travel is no surge.
        let is_mainly_x = velocity[0].abs() >= velocity[1].abs();
        let is_clear =
            is_even || (speed > 1e-9 && is_even_along([is_mainly_x, !is_mainly_x].map(f64::from)));
        match is_clear || (period.is_some() && speed * shift > 10.0 * LEAST_TRAVEL) {
            true => Self {
                velocity,
                is_even,
                is_ambiguous: !is_clear,
            },
            false => Self::default(),
        }
    }

    /// How far it has taken the `plate`, and how fast.
    fn at(self, plate: &PlateSettings, time: f64) -> [Vector; 2] {
        if !self.is_even {
            return [self.velocity.map(|part| part * time), self.velocity];
        }
        let axis = self.velocity.map(|part| part / length(self.velocity));
        held(plate, time).map(|vector| axis.map(|part| part * dot(axis, vector)))
    }
}

pub struct Towing<'a> {
    plates: &'a [PlateSettings],
    travels: Vec<Travel>,
    /// The plate whose travel all share, in the coordinates in which they are held.
    leader: Option<usize>,
}

impl<'a> Towing<'a> {
    /// As it is towards the `end` of a run.
    pub fn of(case: &'a Case, end: f64, period: Option<f64>) -> Self {
        let plates = &case.plates[..];
        let travels = Vec::from_iter(plates.iter().map(|plate| Travel::of(plate, end, period)));
        let leads = |&leader: &usize| {
            let common = travels[leader].velocity;
            let is_near = |own: &Travel, i: usize| {
                (own.velocity[i] - common[i]).abs() <= EVENNESS * length(common)
            };
            (plates.iter().zip(&travels)).all(|(plate, own)| {
                (0..2).all(|i| is_unrestrained(&plate.body, i) || is_near(own, i))
            })
        };
        Self {
            leader: (0..plates.len()).find(leads),
            plates,
            travels,
        }
    }

    /// How far the frame of the means has gone, and how fast.
    pub fn at(&self, time: f64) -> [Vector; 2] {
        let of_leader = |leader: usize| self.travels[leader].at(&self.plates[leader], time);
        self.leader.map(of_leader).unwrap_or_default()
    }

    /// The part of the drives' power that tows a `plate` against a `resistance`.
    pub fn power(&self, plate: usize, time: f64, resistance: Vector) -> f64 {
        dot(
            resistance,
            self.travels[plate].at(&self.plates[plate], time)[1],
        )
    }

    /// Whether a plate's changes of speed could be a stroke, or a surging stream.
    pub fn is_ambiguous(&self, plate: usize) -> bool {
        self.travels[plate].is_ambiguous
    }

    /// Whether the tow also works on a plate's own inertia. That has no mean, and is not known.
    pub fn moves_mass(&self, plate: usize) -> bool {
        self.travels[plate].velocity != [0.0; 2] && self.plates[plate].body.mass > 0.0
    }
}
