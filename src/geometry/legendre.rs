//! Legendre polynomials Pₙ(2ξ − 1) on 0 ≤ ξ ≤ 1, and Gauss's quadrature.

use std::f64::consts::PI;
use std::iter::{once, successors};

/// P₀, P₁, … at `xi`, by (n + 1) Pₙ₊₁ = (2n + 1) x Pₙ − n Pₙ₋₁.
pub fn values(xi: f64) -> impl Iterator<Item = f64> {
    let x = 2.0 * xi - 1.0;
    let next = move |&(n, now, before): &(f64, f64, f64)| {
        let after = ((2.0 * n + 1.0) * x * now - n * before) / (n + 1.0);
        Some((n + 1.0, after, now))
    };
    successors(Some((0.0, 1.0, 0.0)), next).map(|(_, value, _)| value)
}

/// Their integrals from 0 to `xi`: ξ, and then (Pₙ₊₁ − Pₙ₋₁)/(4n + 2).
pub fn integrals(xi: f64) -> impl Iterator<Item = f64> {
    let pairs = values(xi).skip(2).zip(values(xi)).zip(1..);
    once(xi).chain(pairs.map(|((after, before), n)| (after - before) / f64::from(4 * n + 2)))
}

/// `count` nodes in rising order, with weights that sum to 1.
pub fn gauss(count: usize) -> impl Iterator<Item = (f64, f64)> {
    let n = count as f64;
    // Pₙ, and its derivative in x.
    let at = move |x: f64| {
        let mut last = values(0.5 + 0.5 * x).skip(count - 1);
        let [before, value] = [(); 2].map(|()| last.next().unwrap_or_default());
        (value, n * (before - x * value) / (1.0 - x * x))
    };
    (0..count).map(move |i| {
        let guess = -(PI * (i as f64 + 0.75) / (n + 0.5)).cos();
        let x = (0..6).fold(guess, |x, _| x - at(x).0 / at(x).1);
        (0.5 + 0.5 * x, 1.0 / ((1.0 - x * x) * at(x).1.powi(2)))
    })
}
