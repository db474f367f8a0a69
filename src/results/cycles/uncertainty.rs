//! How far a mean over some windows may be from its value in the long run.

use super::search::{covariance, mean};
use super::window::Window;

/// The larger of two errors in the mean of a quantity over `windows`; none for a single one.
///
/// - Scatter gives Student's 95% interval.
/// - A trend may go on. One that dies as 1/√t has still to cover twice its slope times t. That of
///   a starting vortex dies as 1/t in the end, but more slowly at first.
pub fn of(quantity: fn(&Window) -> f64, windows: &[Window]) -> Option<f64> {
    let degrees = windows
        .len()
        .checked_sub(1)
        .filter(|&degrees| degrees > 0)?;
    let times = Vec::from_iter(windows.iter().map(Window::middle));
    let values = Vec::from_iter(windows.iter().map(quantity));
    let scatter = student(degrees) * (covariance(&values, &values) / degrees as f64).sqrt();
    let slope = covariance(&times, &values) / covariance(&times, &times);
    let drift = 2.0 * slope.abs() * mean(times.into_iter());
    Some(scatter.max(drift)).filter(|error| error.is_finite())
}

/// The 97.5th percentile of Student's t, within 0.02%.
pub fn student(degrees: usize) -> f64 {
    const FIRST: [f64; 4] = [12.7062, 4.30265, 3.18245, 2.77645];
    // Fisher's expansion in powers of 1/degrees, about the normal distribution's.
    const SERIES: [f64; 5] = [1.959_964, 2.372_271, 2.822_499, 2.555_850, 1.589_534];
    let series = (SERIES.iter().rev()).fold(0.0, |sum, term| sum / degrees as f64 + term);
    FIRST.get(degrees - 1).copied().unwrap_or(series)
}
