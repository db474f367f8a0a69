//! How quickly a plate is likely to move, which is what its steps must resolve.

use std::f64::consts::{PI, TAU};

use ndarray::{Array2, arr1};

use super::{Body, PlateSettings, linear};
use crate::geometry::Stations;
use crate::motion::{Pace, Stream};

/// With this many steps in a spring's period, BDF2 has its frequency within 0.4%.
const STEPS_PER_PERIOD: f64 = 60.0;

impl PlateSettings {
    /// That of potential flow: along the plate, across it and in rotation.
    fn added_mass(&self) -> [f64; 3] {
        let chord = self.drive.chord;
        [0.0, PI / 4.0 * chord.powi(2), PI / 128.0 * chord.powi(4)]
    }

    /// The ω² of each coordinate's spring alone, in still fluid at the start.
    fn squared_frequencies(&self) -> [f64; 3] {
        let body = Body::new(self, &Stream::steady([0.0; 2]), 0.0);
        let mut mass = Array2::from_diag(&arr1(&self.added_mass()));
        body.add_mass(1.0, mass.view_mut());
        body.to_pivot_axes(&mut mass, 0);
        (0..3)
            .filter(|&i| !body.is_free(i))
            .for_each(|i| linear::hold(&mut mass, i));
        linear::factor(&mut mass);
        [0, 1, 2].map(|i| {
            let mut acceleration = [0, 1, 2].map(|j| f64::from(i == j) * self.body.stiffness[i]);
            linear::solve(&mass, &mut acceleration);
            acceleration[i].abs()
        })
    }

    /// Of the prescribed motion and shape alone, up to `end_time`.
    pub fn pace(&self, stream: &Stream, end_time: f64) -> Pace {
        let (at, mut points) = (self.prescribed(stream), Stations::even(self.geometry(), 2));
        Pace::of(
            end_time,
            if self.is_shaped() { 500 } else { 4000 },
            |time| {
                let plate = at(time);
                let speed = points.place(&plate).top_speed();
                let ([u, v], spin) = (points.velocities[1], plate.frame.angular_velocity);
                let across = |j: usize| plate.frame.to_body(points.velocities[j])[1];
                let [left, right] = [0, 2].map(|j| f64::from(self.is_shaped()) * across(j));
                (speed, [u, v, 0.5 * self.drive.chord * spin, left, right])
            },
        )
    }

    /// The ω of the first bending mode of the longer side in still fluid, taken as an even beam
    /// with an added mass of 0.6 times its length. It is zero for a plate that does not bend.
    fn bending_frequency(&self) -> f64 {
        let (body, chord, left) = (
            &self.body,
            self.drive.chord,
            self.drive.pivot.clamp(0.0, 1.0),
        );
        let length = chord * left.max(1.0 - left);
        let stiffness = (body.bending.as_ref()).map_or(0.0, |bending| bending.mean_stiffness());
        let is_pinned = body.free[2] && body.stiffness[2] * length < stiffness;
        let eigenvalue = if is_pinned { 15.42 } else { 3.516 };
        eigenvalue * (stiffness / (body.mass / chord + 0.6 * length)).sqrt() / length.powi(2)
    }

    /// A lower bound on the periods of the vibrations that it is set up to have: the ω² of all the
    /// springs' modes sum to the trace of M⁻¹K.
    pub fn shortest_period(&self) -> f64 {
        let on_springs = self.squared_frequencies().iter().sum::<f64>().sqrt();
        let is_released = (self.body.bending.as_ref()).is_some_and(|bending| bending.start != 0.0);
        TAU / on_springs.max(f64::from(is_released) * self.bending_frequency())
    }

    /// The longest step that resolves those, and its bending, if its motion needs steps of
    /// `for_motion`. A beam far quicker than those steps only follows its loads.
    pub fn longest_step(&self, for_motion: f64) -> f64 {
        let bending =
            Some(TAU / self.bending_frequency()).filter(|&period| period > 15.0 * for_motion);
        self.shortest_period().min(bending.unwrap_or(f64::INFINITY)) / STEPS_PER_PERIOD
    }

    /// The spectral radius that cuts the time scheme's damping as many times as the plate is heavier
    /// than its added mass, since the fluid's damping is cut as much. Along the plate, a boundary
    /// layer of a twentieth of the chord stands for that mass.
    pub fn usual_spectral_radius(&self) -> f64 {
        let (body, [_, across, turning]) = (&self.body, self.added_mass());
        let along = 0.05 * self.drive.chord.powi(2);
        let sprung = |i: usize| f64::from(body.stiffness[i] > 0.0);
        let ratios = [
            sprung(0) * body.mass / along,
            body.mass / across,
            sprung(2) * body.inertia / turning / 2.0,
        ];
        let root = ratios.into_iter().fold(1.0, f64::max).cbrt();
        ((root - 1.0) / (root + 1.0)).min(0.9)
    }

    /// Roughly the speed that an edge gets from the plate's start, springs and weight. A weight
    /// gives that of a broadside fall, or of a chord's fall if that is less.
    pub fn likely_speed(&self) -> f64 {
        let (body, drive, squares) = (&self.body, &self.drive, self.squared_frequencies());
        let reach = [1.0, 1.0, 0.5 * drive.chord + drive.arm().abs()];
        let released = [0, 1, 2]
            .map(|i| reach[i] * (body.start[i] * squares[i].sqrt()).hypot(body.start_velocity[i]));
        let falls = body.free[1] || (body.free[2] && body.mass_centre != drive.pivot);
        let fall = f64::from(falls) * (body.weight.abs() / body.mass.max(drive.chord)).sqrt();
        let bend = (body.bending.as_ref()).map_or(0.0, |bending| bending.start.abs());
        let unbent = 0.5 * drive.chord * bend * self.bending_frequency();
        released.into_iter().fold(fall.max(unbent), f64::max)
    }
}
