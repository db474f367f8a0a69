//! Smoothing splines for measured or rounded data, and the choice of how much to smooth.

use std::f64::consts::{SQRT_2, TAU};

use super::spline::Spline;

/// The spline s that minimises ∫ (s − data)² + τ⁶ s‴² dt, where τ = `cutoff` / 2π.
///
/// It scales a sine wave of period P by 1 / (1 + (`cutoff`/P)⁶) and does not delay it. Penalising
/// s‴ leaves the acceleration free at the ends. The spline is a sum of evenly spaced B-splines,
/// three to each τ, so the equations are well conditioned however dense the data.
pub fn smooth(times: &[f64], values: &[f64], cutoff: f64) -> Spline {
    let last = times.len() - 1;
    let (start, span, tau) = (times[0], times[last] - times[0], cutoff / TAU);
    let intervals = ((3.0 * span / tau).ceil() as usize).clamp(1, 100_000.max(4 * last));
    let h = span / intervals as f64;
    let knots: Vec<f64> = (0..=intervals).map(|j| start + j as f64 * h).collect();

    let mut system = LeastSquares::new(intervals + 3);
    let mut observe = |time: f64, value: f64, weight: f64| {
        let place = (time - start) / h;
        let j = (place as usize).min(intervals - 1);
        system.add(j, b_splines(place - j as f64), value, weight);
    };
    for i in 0..=last {
        let width = (times[(i + 1).min(last)] - times[i.saturating_sub(1)]) / 2.0;
        observe(times[i], values[i], width / h);
    }
    // A faint pull towards the interpolant keeps the equations regular across long gaps.
    let gaps = times.windows(2).any(|pair| pair[1] - pair[0] > 20.0 * h);
    if gaps {
        let interpolant = Spline::through(times, values);
        for &knot in &knots {
            observe(knot, interpolant.at(knot)[0], 1e-6);
        }
    }
    for j in 0..intervals {
        system.add(j, [-1.0, 3.0, -3.0, 1.0], 0.0, (tau / h).max(1.0).powi(6));
    }

    let weights = system.solve();
    let at_knots = |stencil: &dyn Fn(&[f64]) -> f64| weights.windows(3).map(stencil).collect();
    Spline::from_moments(
        knots,
        at_knots(&|c| (c[0] + 4.0 * c[1] + c[2]) / 6.0),
        at_knots(&|c| (c[0] - 2.0 * c[1] + c[2]) / (h * h)),
    )
}

/// The four cubic B-splines that are not zero at the fraction `s` of an interval.
fn b_splines(s: f64) -> [f64; 4] {
    let outer = |s: f64| s * s * s / 6.0;
    let inner = |s: f64| 2.0 / 3.0 - s * s * (1.0 - s / 2.0);
    [outer(1.0 - s), inner(s), inner(1.0 - s), outer(s)]
}

/// Normal equations in which each observation involves four neighbouring unknowns.
struct LeastSquares {
    /// Each row from its diagonal rightwards.
    rows: Vec<[f64; 4]>,
    right: Vec<f64>,
}

impl LeastSquares {
    fn new(unknowns: usize) -> Self {
        Self {
            rows: vec![[0.0; 4]; unknowns],
            right: vec![0.0; unknowns],
        }
    }

    fn add(&mut self, first: usize, factors: [f64; 4], value: f64, weight: f64) {
        for a in 0..4 {
            self.right[first + a] += weight * factors[a] * value;
            for b in a..4 {
                self.rows[first + a][b - a] += weight * factors[a] * factors[b];
            }
        }
    }

    /// Gaussian elimination, which needs no pivoting on a positive definite band.
    fn solve(self) -> Vec<f64> {
        let Self {
            mut rows,
            mut right,
        } = self;
        let count = rows.len();
        for i in 0..count {
            let row = rows[i];
            for a in 1..4.min(count - i) {
                let factor = row[a] / row[0];
                right[i + a] -= factor * right[i];
                for b in a..4 {
                    rows[i + a][b - a] -= factor * row[b];
                }
            }
        }
        for i in (0..count).rev() {
            let known: f64 = (1..4.min(count - i))
                .map(|a| rows[i][a] * right[i + a])
                .sum();
            right[i] = (right[i] - known) / rows[i][0];
        }
        right
    }
}

/// The cutoff at which the derivative of the given `order` changes least when the cutoff does, or
/// none if the data have no noise to speak of.
///
/// Below that cutoff the noise moves the derivative; above it the motion is being worn down. Only
/// cutoffs that keep the spline within the noise of the data are tried, so real detail survives.
pub fn choose_cutoff(times: &[f64], values: &[f64], order: usize, least_noise: f64) -> Option<f64> {
    let allowed = 1.5 * noise(times, values).max(least_noise);
    let rows = (0..times.len()).step_by(times.len().div_ceil(20_000));
    let fit = |cutoff| -> Vec<[f64; 3]> {
        let spline = smooth(times, values, cutoff);
        rows.clone().map(|i| spline.at(times[i])).collect()
    };
    let span = times[times.len() - 1] - times[0];
    let mut cutoff = 3.0 * median(times.windows(2).map(|pair| pair[1] - pair[0]));
    let (mut best, mut least) = (None, f64::INFINITY);
    let mut current = fit(cutoff);
    while cutoff < span {
        let misfit = rows
            .clone()
            .zip(&current)
            .map(|(i, at)| (at[0] - values[i]).powi(2));
        if (misfit.sum::<f64>() / current.len() as f64).sqrt() >= allowed {
            break;
        }
        let next = fit(cutoff * SQRT_2);
        let changes = current
            .iter()
            .zip(&next)
            .map(|(a, b)| (a[order] - b[order]).abs());
        let change = changes.sum();
        if change < least {
            (best, least) = (Some(cutoff), change);
        }
        (cutoff, current) = (cutoff * SQRT_2, next);
    }
    best
}

/// The standard deviation of the errors in some values, be they scatter or rounding.
pub fn noise(times: &[f64], values: &[f64]) -> f64 {
    scatter(times, values).max(quantum(values) / 12_f64.sqrt())
}

/// The standard deviation of independent noise, from fourth divided differences.
fn scatter(times: &[f64], values: &[f64]) -> f64 {
    const MEDIAN_OF_NORMAL: f64 = 0.6745;
    let deviations = times.windows(5).zip(values.windows(5)).map(|(t, y)| {
        let factor = |i: usize| {
            let others = (0..5).filter(|&j| j != i);
            others.map(|j| (t[4] - t[0]) / (t[i] - t[j])).product()
        };
        let factors: [f64; 5] = std::array::from_fn(factor);
        let difference: f64 = factors.iter().zip(y).map(|(f, y)| f * y).sum();
        difference.abs() / factors.iter().map(|f| f * f).sum::<f64>().sqrt()
    });
    median(deviations) / MEDIAN_OF_NORMAL
}

/// The step to which the values were rounded, or zero. Dense rounded data form a staircase, whose
/// error is not independent from row to row.
fn quantum(values: &[f64]) -> f64 {
    let round_off = 1e-12 * largest(values);
    let bends = values.windows(3).map(|y| (y[0] - 2.0 * y[1] + y[2]).abs());
    let bends = bends.filter(|&bend| bend > round_off);
    let step = bends.clone().reduce(f64::min).unwrap_or(0.0);
    let whole = |bend: f64| (bend / step - (bend / step).round()).abs() < 0.05;
    if bends.clone().all(whole) { step } else { 0.0 }
}

/// The greatest magnitude among some values.
pub fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| value.abs().max(most))
}

/// Zero if there are no values.
pub fn median(values: impl Iterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.collect();
    match values.len() {
        0 => 0.0,
        count => *values.select_nth_unstable_by(count / 2, f64::total_cmp).1,
    }
}
