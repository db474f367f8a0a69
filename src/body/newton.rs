//! The plate's equations of motion about its pivot, and the time scales that follow from them.

use std::f64::consts::{PI, TAU};

use super::settings::BodySettings;
use crate::motion::{Motion, Pose};

/// A value for each of x, y and β; or for the tangent, the normal and rotation.
pub type Triple = [f64; 3];
pub type Matrix = [Triple; 3];

/// With this many steps in a spring's period, BDF2 has its frequency within 0.4%.
const STEPS_PER_PERIOD: f64 = 60.0;

pub fn each(value: impl FnMut(usize) -> f64) -> Triple {
    [0, 1, 2].map(value)
}

/// The added mass in body axes: a model's own `along` the plate, which is a layer of fluid that
/// sticks to it, and that of potential flow round a plate made longer by that layer. Too much is
/// harmless to the coupling, but a quarter too little is unstable for a light plate, and the
/// edges add up to a third to the layer.
pub fn added_mass(along: f64) -> Triple {
    let area = PI * (0.5 + along).powi(2);
    [1.3 * along, area, area * area / (8.0 * PI)]
}

/// Row k gives, from the pivot's rates, component k in body axes of the velocity of the point
/// `arm` along the plate. Its transpose takes loads about that point to loads on the pivot.
pub fn to_body_axes(angle: f64, arm: f64) -> Matrix {
    let (sin, cos) = angle.sin_cos();
    [[cos, sin, 0.0], [-sin, cos, arm], [0.0, 0.0, 1.0]]
}

pub fn times(matrix: &Matrix, vector: Triple) -> Triple {
    matrix.map(|row| (0..3).map(|i| row[i] * vector[i]).sum())
}

pub fn transposed_times(matrix: &Matrix, vector: Triple) -> Triple {
    each(|i| (0..3).map(|k| matrix[k][i] * vector[k]).sum())
}

impl BodySettings {
    /// The loads on the pivot that it takes to give the plate `acceleration` against its weight.
    pub(super) fn inertial_loads(&self, pivot: f64, pose: Pose, acceleration: Triple) -> Triple {
        let arm = self.mass_centre - pivot;
        let axes = to_body_axes(pose.angle.re, arm);
        let [along, across, turning] = times(&axes, acceleration);
        let weight = times(&axes, [0.0, self.weight, 0.0]);
        let loads = [
            self.mass * (along - arm * pose.angle.eps.powi(2)) + weight[0],
            self.mass * across + weight[1],
            self.inertia * turning,
        ];
        transposed_times(&axes, loads)
    }

    /// What the springs and dampers put on a plate at `pose` when their far ends are at `anchor`.
    pub(super) fn mounting_loads(&self, pose: Pose, anchor: Pose) -> Triple {
        each(|i| {
            self.stiffness[i] * (anchor.values()[i] - pose.values()[i])
                + self.damping[i] * (anchor.rates()[i] - pose.rates()[i])
        })
    }

    /// The mass matrix of the plate and the fluid's `added` mass, in the pivot's coordinates.
    pub(super) fn mass_matrix(&self, pivot: f64, angle: f64, added: Triple) -> Matrix {
        let parts = [
            (
                to_body_axes(angle, self.mass_centre - pivot),
                [self.mass, self.mass, self.inertia],
            ),
            (to_body_axes(angle, 0.5 - pivot), added),
        ];
        let entry = |i: usize, j: usize| {
            let of = |(axes, mass): &(Matrix, Triple)| each(|k| axes[k][i] * mass[k] * axes[k][j]);
            parts.iter().flat_map(of).sum()
        };
        [0, 1, 2].map(|i| each(|j| entry(i, j)))
    }

    /// Solves `matrix` x = `loads` in the free coordinates; the rest of x is zero. The matrix is
    /// positive definite, so it needs no pivoting.
    pub(super) fn solve(&self, mut matrix: Matrix, mut loads: Triple) -> Triple {
        let free = || (0..3).filter(|&i| self.free[i]);
        for k in free() {
            for i in free().filter(|&i| i != k) {
                let factor = matrix[i][k] / matrix[k][k];
                matrix[i] = each(|j| matrix[i][j] - factor * matrix[k][j]);
                loads[i] -= factor * loads[k];
            }
        }
        each(|i| {
            if self.free[i] {
                loads[i] / matrix[i][i]
            } else {
                0.0
            }
        })
    }

    /// Each coordinate's acceleration under a unit load on it, in still fluid at the start.
    fn mobility(&self, motion: &Motion) -> Triple {
        let angle = motion.pose(0.0).angle.re + self.start[2];
        let matrix = self.mass_matrix(motion.pivot, angle, added_mass(0.0));
        each(|i| self.solve(matrix, each(|j| f64::from(i == j)))[i])
    }

    /// A lower bound on the natural periods: the ω² of all the modes sum to the trace of M⁻¹K.
    pub fn shortest_period(&self, motion: &Motion) -> f64 {
        let mobility = self.mobility(motion);
        TAU / (0..3)
            .map(|i| self.stiffness[i] * mobility[i])
            .sum::<f64>()
            .sqrt()
    }

    /// The longest step that resolves the stiffest spring.
    pub fn longest_step(&self, motion: &Motion) -> f64 {
        self.shortest_period(motion) / STEPS_PER_PERIOD
    }

    /// Roughly the speed that an edge gets from the plate's start, springs and weight. A weight
    /// gives that of a broadside fall, or of a chord's fall if that is less.
    pub fn likely_speed(&self, motion: &Motion) -> f64 {
        let mobility = self.mobility(motion);
        let reach = [1.0, 1.0, 0.5 + (0.5 - motion.pivot).abs()];
        let released = each(|i| {
            let swing = self.start[i] * (self.stiffness[i] * mobility[i]).sqrt();
            reach[i] * swing.hypot(self.start_velocity[i])
        });
        let falls = self.free[1] || (self.free[2] && self.mass_centre != motion.pivot);
        let fall = f64::from(falls) * (self.weight.abs() / self.mass.max(1.0)).sqrt();
        released.into_iter().fold(fall, f64::max)
    }
}
