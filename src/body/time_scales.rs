//! How quickly a free plate is likely to move, which is what its steps must resolve.

use std::f64::consts::{PI, TAU};

use ndarray::{Array2, arr1};

use super::{Body, PlateSettings, linear};
use crate::motion::Stream;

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

    /// A lower bound on the natural periods: the ω² of all the modes sum to the trace of M⁻¹K.
    pub fn shortest_period(&self) -> f64 {
        TAU / self.squared_frequencies().iter().sum::<f64>().sqrt()
    }

    /// The longest step that resolves the stiffest spring.
    pub fn longest_step(&self) -> f64 {
        self.shortest_period() / STEPS_PER_PERIOD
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
        released.into_iter().fold(fall, f64::max)
    }
}
