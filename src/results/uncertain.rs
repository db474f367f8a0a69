//! A value with its uncertainty, written with only the digits that the uncertainty supports.

use std::fmt;

/// Loads are of order one, so anything smaller is round-off.
const ROUND_OFF: f64 = 1e-12;
/// The significant digits of a value whose uncertainty is slight, and of one without any.
const MOST_DIGITS: i32 = 5;
const UNKNOWN_DIGITS: i32 = 3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Uncertain {
    pub value: f64,
    pub uncertainty: Option<f64>,
}

/// The power of ten of a number's leading digit.
fn order(number: f64) -> i32 {
    number.abs().log10().floor() as i32
}

/// As `0.203 ± 0.004`, `0.55 ± 0.13` or `(1.2 ± 0.3)e-6`. The uncertainty has one digit, or two if
/// the first is 1, and the value ends at the same place.
impl fmt::Display for Uncertain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (value, uncertainty) = (self.value, self.uncertainty.filter(|u| u.is_finite()));
        let size = value.abs().max(uncertainty.unwrap_or(0.0));
        if !value.is_finite() || size < ROUND_OFF {
            return f.pad(if value.is_finite() { "0" } else { "undefined" });
        }
        let digits = uncertainty.map_or(UNKNOWN_DIGITS, |_| MOST_DIGITS);
        let finest = order(size) + 1 - digits;
        let shown = uncertainty.filter(|&u| u >= 10f64.powi(finest));
        let place = shown.map_or(finest, |u| order(u / 1.95).max(finest));
        let exponent = match (-4..5).contains(&order(size)) {
            true => 0,
            false => order(size),
        };
        let text = |number: f64| {
            // Adding zero turns −0 into 0.
            let rounded = (number / 10f64.powi(place)).round() * 10f64.powi(place - exponent) + 0.0;
            format!("{rounded:.*}", (exponent - place).max(0) as usize)
        };
        f.pad(&match (shown, exponent) {
            (None, 0) => text(value),
            (None, _) => format!("{}e{exponent}", text(value)),
            (Some(u), 0) => format!("{} ± {}", text(value), text(u)),
            (Some(u), _) => format!("({} ± {})e{exponent}", text(value), text(u)),
        })
    }
}
