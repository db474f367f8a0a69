//! The springs and dampers that tie each free coordinate to its prescribed value. A beam's
//! stiffness ties its modes to its rest shape in the same way.

use ndarray::{Array2, s};

use super::PlateSettings;
use super::dynamics::Instant;
use crate::geometry::{Coordinates, coordinates};

pub struct Mounting {
    pub stiffness: Array2<f64>,
    pub damping: Array2<f64>,
}

impl Mounting {
    pub fn new(plate: &PlateSettings) -> Self {
        let (body, size) = (&plate.body, plate.geometry().degrees_of_freedom());
        let (mut stiffness, mut damping) =
            (Array2::zeros((size, size)), Array2::zeros((size, size)));
        for i in 0..3 {
            (stiffness[[i, i]], damping[[i, i]]) = (body.stiffness[i], body.damping[i]);
        }
        if let Some(bending) = &body.bending {
            let matrix = bending.stiffness_matrix(plate.geometry());
            (damping.slice_mut(s![3.., 3..])).assign(&(bending.damping * &matrix));
            stiffness.slice_mut(s![3.., 3..]).assign(&matrix);
        }
        Self { stiffness, damping }
    }

    /// The loads of the springs, and of the dampers, on a plate `at` one place when their far ends
    /// are at another.
    pub fn loads(&self, at: &Instant, prescribed: &Instant) -> [Coordinates; 2] {
        let pull = |matrix: &Array2<f64>, from: &Coordinates, to: &Coordinates| {
            let size = matrix.nrows();
            coordinates(size, |i| {
                (0..size).map(|k| matrix[[i, k]] * (to[k] - from[k])).sum()
            })
        };
        [
            pull(&self.stiffness, &at.position, &prescribed.position),
            pull(&self.damping, &at.velocity, &prescribed.velocity),
        ]
    }
}
