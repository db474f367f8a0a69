//! How a marker reads the grid's velocity (E), and spreads a force to it (Eᵀ).
//!
//! The kernel is B − B″/4 along each axis, where B is the quintic B-spline. It is smooth, so the
//! force hardly flickers as a plate crosses cells, and its second moment is zero, so the
//! plate stays thin.

use std::ops::Range;

use crate::models::viscous::grid::{U, V, Velocity};

/// The nodes that the kernel covers along an axis.
pub const WIDTH: usize = 6;

/// 120 times the kernel at each of those nodes, in rising powers of the distance past the third.
const PIECES: [[f64; 6]; WIDTH] = [
    [-4.0, 10.0, -5.0, -5.0, 5.0, -1.0],
    [16.0, -80.0, 80.0, -5.0, -20.0, 5.0],
    [96.0, 0.0, -150.0, 50.0, 30.0, -10.0],
    [16.0, 80.0, 80.0, -70.0, -20.0, 10.0],
    [-4.0, -10.0, -5.0, 35.0, 5.0, -5.0],
    [0.0, 0.0, 0.0, -5.0, 0.0, 1.0],
];

/// The mean distance, in cells, between two nodes drawn with the kernel's weights, over all places
/// of the kernel.
pub const MEAN_DISTANCE: f64 = 0.241;

/// The kernel at the nodes of one axis.
#[derive(Clone, Copy, Default)]
pub struct Weights {
    pub first: usize,
    pub values: [f64; WIDTH],
}

impl Weights {
    /// Round the point `at`, on an axis whose node i lies at i.
    #[inline]
    pub fn new(at: f64) -> Self {
        let (node, t) = (at as usize, at - (at as usize) as f64);
        let mut values = [0.0; WIDTH];
        for power in (0..6).rev() {
            for (value, piece) in values.iter_mut().zip(&PIECES) {
                *value = *value * t + piece[power] / 120.0;
            }
        }
        Self {
            first: node - 2,
            values,
        }
    }
}

/// A point of a plate, in the even part of the grid.
#[derive(Clone, Default)]
pub struct Marker {
    /// In cells: face i of either axis lies at i.
    pub position: [f64; 2],
    pub tangent: [f64; 2],
    /// For each component of the velocity, along x and along y.
    pub weights: [[Weights; 2]; 2],
}

impl Marker {
    pub fn new(position: [f64; 2], tangent: [f64; 2]) -> Self {
        let [x, y] = position;
        Self {
            position,
            tangent,
            weights: [
                [Weights::new(x), Weights::new(y - 0.5)],
                [Weights::new(x - 0.5), Weights::new(y)],
            ],
        }
    }

    /// The components of a vector along the plate and normal to it.
    #[inline(always)]
    pub fn to_plate(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let [cos, sin] = self.tangent;
        [cos * x + sin * y, cos * y - sin * x]
    }

    pub fn to_grid(&self, [along, across]: [f64; 2]) -> [f64; 2] {
        let [cos, sin] = self.tangent;
        [cos * along - sin * across, sin * along + cos * across]
    }

    /// What `rows` add to the velocity here, along the plate and normal to it.
    pub fn interpolate(&self, w: &Velocity, rows: &Range<usize>) -> [f64; 2] {
        self.to_plate([U, V].map(|component| {
            let [x, y] = &self.weights[component];
            let along = |j: usize| -> f64 {
                let values = &w[component].row(j)[x.first..][..WIDTH];
                values.iter().zip(x.values).map(|(w, x)| w * x).sum()
            };
            let ours = (y.first..).zip(y.values).filter(|(j, _)| rows.contains(j));
            ours.map(|(j, y)| y * along(j)).sum()
        }))
    }

    /// Shares out a vector that is given along the plate and normal to it, by calls of
    /// `add(component, row, first column, values)`.
    #[inline]
    pub fn spread(
        &self,
        vector: [f64; 2],
        mut add: impl FnMut(usize, usize, usize, &[f64; WIDTH]),
    ) {
        for (component, total) in self.to_grid(vector).into_iter().enumerate() {
            let [x, y] = &self.weights[component];
            for (j, y) in (y.first..).zip(y.values) {
                add(component, j, x.first, &x.values.map(|x| total * y * x));
            }
        }
    }
}
