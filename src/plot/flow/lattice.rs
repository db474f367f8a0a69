//! Values on a rectangular lattice, even or not, and between its points.

use crate::plot::draw::Point;

pub struct Lattice {
    /// Increasing, as is `y`.
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// A row along x for each y.
    pub values: Vec<f32>,
}

impl Lattice {
    /// By bilinear interpolation; none outside the lattice.
    pub fn at(&self, [x, y]: Point) -> Option<f64> {
        let ((i, across), (j, up)) = (bracket(&self.x, x)?, bracket(&self.y, y)?);
        let along_row = |j: usize| {
            let pair = &self.values[j * self.x.len() + i..];
            (1.0 - across) * f64::from(pair[0]) + across * f64::from(pair[1])
        };
        Some((1.0 - up) * along_row(j) + up * along_row(j + 1))
    }

    /// The place and value of each inner point, and the area round it.
    pub fn inner_points(&self) -> impl Iterator<Item = (Point, f64, f64)> + '_ {
        let width = |axis: &[f64], i: usize| 0.5 * (axis[i + 1] - axis[i - 1]);
        let inner = |axis: &[f64]| 1..axis.len().saturating_sub(1);
        inner(&self.y).flat_map(move |j| {
            inner(&self.x).map(move |i| {
                let value = f64::from(self.values[j * self.x.len() + i]);
                (
                    [self.x[i], self.y[j]],
                    value,
                    width(&self.x, i) * width(&self.y, j),
                )
            })
        })
    }
}

/// The interval of `axis` that holds `value`, and how far along it the value lies.
fn bracket(axis: &[f64], value: f64) -> Option<(usize, f64)> {
    let after = axis.partition_point(|&point| point <= value);
    let (low, high) = (axis.get(after.checked_sub(1)?)?, axis.get(after)?);
    Some((after - 1, (value - low) / (high - low)))
}
