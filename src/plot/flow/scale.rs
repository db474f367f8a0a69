//! A two-sided logarithmic scale of vorticity.

use std::sync::LazyLock;

use crate::plot::draw::colour::{Colour, FAINT, diverging};
use crate::plot::draw::{Area, Canvas, Interval, Tick, colour_bar};

/// log₂|ω| at the scale's white middle and at its dark ends.
const WEAKEST_POWER: i32 = -4;
const STRONGEST_POWER: i32 = 10;
pub const WEAKEST: f64 = 1.0 / (1 << -WEAKEST_POWER) as f64;
const DOUBLINGS: f64 = (STRONGEST_POWER - WEAKEST_POWER) as f64;
/// Colours on each side: too many to see the steps.
const SHADES: i32 = 168;

static COLOURS: LazyLock<Vec<Colour>> = LazyLock::new(|| {
    (-SHADES..=SHADES)
        .map(|i| diverging(f64::from(i) / f64::from(SHADES)))
        .collect()
});

/// Grey where there is no value, outside the grid.
pub fn colour(vorticity: Option<f64>) -> Colour {
    vorticity.map_or(FAINT, |value| {
        COLOURS[((position(value) + 1.0) * f64::from(SHADES) + 0.5) as usize]
    })
}

/// From −1 to 1, in equal steps for each doubling.
pub fn position(vorticity: f64) -> f64 {
    match vorticity.abs() / WEAKEST {
        ratio if ratio > 1.0 => (ratio.log2() / DOUBLINGS).min(1.0).copysign(vorticity),
        _ => 0.0,
    }
}

pub fn bar(page: &mut Canvas, area: Area) {
    let powers: &[i32] = if area.y.length() < 300.0 {
        &[3, 10]
    } else {
        &[-2, 0, 2, 4, 6, 8, 10]
    };
    let tick = |sign: &str, power: i32, side: f64| -> Tick {
        (
            side * position(2f64.powi(power)),
            format!("{sign}2{}", superscript(power)),
        )
    };
    let ticks: Vec<Tick> = (powers.iter())
        .flat_map(|&power| [tick("", power, 1.0), tick("−", power, -1.0)])
        .chain([tick("±", WEAKEST_POWER, 0.0)])
        .collect();
    colour_bar(
        page,
        area,
        "vorticity ωL / U",
        Interval::new(-1.0, 1.0),
        &ticks,
        diverging,
    );
}

fn superscript(number: i32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| DIGITS[digit as usize]);
    number.to_string().chars().map(raise).collect()
}
