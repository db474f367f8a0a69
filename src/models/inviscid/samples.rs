//! A few of a plate's collocation points, and the polynomials that interpolate between them.

use super::lists::{refill, reset};
use crate::geometry::Vector;

#[derive(Default)]
pub struct Samples {
    /// The collocation points that are nearest to Chebyshev's points of a lower order.
    pub points: Vec<usize>,
    /// For each, its Lagrange polynomial at all the collocation points.
    pub polynomials: Vec<f64>,
    weights: Vec<f64>,
}

impl Samples {
    /// Takes `count` of the `collocation` points, which lie along the x axis, symmetrically.
    pub fn choose(&mut self, count: usize, collocation: &[Vector]) {
        if count == self.points.len() {
            return;
        }
        let n = collocation.len();
        let from_edge = |sample: usize| (2 * sample + 1) * n / (2 * count);
        let point = |sample: usize| match 2 * sample < count {
            true => from_edge(sample),
            false => n - 1 - from_edge(count - 1 - sample),
        };
        refill(&mut self.points, (0..count).map(point));

        // The barycentric formula. The factor 4 keeps a long product near 1.
        let apart = |a: usize, b: usize| 4.0 * (collocation[a][0] - collocation[b][0]);
        let weight = |&a: &usize| {
            let others = self.points.iter().filter(|&&b| b != a);
            1.0 / others.map(|&b| apart(a, b)).product::<f64>()
        };
        refill(&mut self.weights, self.points.iter().map(weight));
        reset(&mut self.polynomials, count * n, 0.0);
        for at in 0..n {
            if let Ok(sample) = self.points.binary_search(&at) {
                self.polynomials[sample * n + at] = 1.0;
                continue;
            }
            let term = |sample: usize| self.weights[sample] / apart(at, self.points[sample]);
            let sum: f64 = (0..count).map(term).sum();
            (0..count).for_each(|sample| self.polynomials[sample * n + at] = term(sample) / sum);
        }
    }
}
