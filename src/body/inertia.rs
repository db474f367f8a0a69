//! A plate's mass and weight, as point masses: one for a straight plate, and Gauss's for another.

use ndarray::ArrayViewMut2;

use super::PlateSettings;
use crate::geometry::{Coordinates, PlateState, Stations};

/// All is in terms of the plate's velocities ν, for the plate as it was last placed.
pub struct Inertia {
    pub points: Stations,
    /// Each point's fraction of the mass.
    shares: Vec<f64>,
    mass: f64,
    /// The moment of inertia that the points leave out.
    rotary: f64,
    weight: f64,
}

impl Inertia {
    pub fn new(plate: &PlateSettings) -> Self {
        let (body, geometry) = (&plate.body, plate.geometry());
        let ((fractions, shares), rotary) = match plate.is_shaped() {
            true => (geometry.quadrature(4).unzip(), 0.0),
            false => ((vec![body.mass_centre], vec![1.0]), body.inertia),
        };
        Self {
            points: Stations::new(geometry, fractions),
            mass: body.mass,
            weight: body.weight,
            shares,
            rotary,
        }
    }

    pub fn place(&mut self, plate: &PlateState) {
        self.points.place(plate).differentiate();
    }

    /// The loads that it takes to give the plate `acceleration` against its weight:
    /// Σ Jᵀ (m (J `acceleration` + the centripetal part) + the weight).
    pub fn loads(&self, acceleration: &Coordinates) -> Coordinates {
        let mut loads = [0.0; _];
        for (j, share) in self.shares.iter().enumerate() {
            let (jacobian, mut total) = (self.points.jacobian(j), self.points.centripetal[j]);
            for ([x, y], part) in jacobian.iter().zip(acceleration) {
                total = [total[0] + x * part, total[1] + y * part];
            }
            let force = [self.mass * total[0], self.mass * total[1] + self.weight];
            for (load, [x, y]) in loads.iter_mut().zip(jacobian) {
                *load += share * (force[0] * x + force[1] * y);
            }
        }
        loads[2] += self.rotary * acceleration[2];
        loads
    }

    /// The kinetic energy in a tunnel whose stream has this velocity, and the weight's power.
    pub fn energy(&self, stream: [f64; 2], spin: f64) -> [f64; 2] {
        let points = self.points.velocities.iter().zip(&self.shares);
        points.fold(
            [0.5 * self.rotary * spin * spin, 0.0],
            |[kinetic, power], (velocity, share)| {
                let [u, v] = [0, 1].map(|i| velocity[i] + stream[i]);
                [
                    kinetic + 0.5 * share * self.mass * (u * u + v * v),
                    power - share * self.weight * v,
                ]
            },
        )
    }

    /// Adds `scale` times the mass matrix Σ m JᵀJ, or as much of it as `matrix` holds.
    pub fn add_matrix(&self, scale: f64, mut matrix: ArrayViewMut2<'_, f64>) {
        for (j, share) in self.shares.iter().enumerate() {
            let (jacobian, mass) = (self.points.jacobian(j), scale * share * self.mass);
            for (row, [x, y]) in matrix.rows_mut().into_iter().zip(jacobian) {
                let row = row.into_slice().expect("rows are contiguous");
                for (entry, [u, v]) in row.iter_mut().zip(jacobian) {
                    *entry += mass * (x * u + y * v);
                }
            }
        }
        matrix[[2, 2]] += scale * self.rotary;
    }
}
