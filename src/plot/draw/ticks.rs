//! Round numbers for axes and captions.

use super::Interval;

/// A value and its label.
pub type Tick = (f64, String);

/// At most `most` + 1 multiples of 1, 2 or 5 times a power of ten, within `range`.
pub fn ticks(range: Interval, most: f64) -> Vec<Tick> {
    let least_step = range.length() / most.max(3.0);
    if !least_step.is_normal() {
        return Vec::new();
    }
    let power = least_step.log10().floor() as i32;
    let (step, power) = [(1.0, power), (2.0, power), (5.0, power), (1.0, power + 1)]
        .map(|(digit, power)| (digit * 10f64.powi(power), power))
        .into_iter()
        .find(|&(step, _)| step >= least_step * (1.0 - 1e-9))
        .unwrap_or((least_step, power));
    let first = (range.low / step - 1e-6).ceil() as i64;
    let last = (range.high / step + 1e-6).floor() as i64;
    let label = |value: f64| match power {
        -4..=4 => with_minus(&format!("{value:.*}", (-power).max(0) as usize)),
        _ => rounded(value, 6),
    };
    (first..=last)
        .map(|i| i as f64 * step)
        .map(|value| (value, label(value)))
        .collect()
}

/// `value` to so many significant digits, without trailing zeros.
pub fn rounded(value: f64, digits: usize) -> String {
    let value: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    if value == 0.0 {
        "0".into()
    } else if (1e-3..1e5).contains(&value.abs()) {
        with_minus(&format!("{value}"))
    } else {
        with_minus(&format!("{value:e}"))
    }
}

fn with_minus(number: &str) -> String {
    number.replace('-', "−")
}
