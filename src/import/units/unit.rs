//! A unit as somebody wrote it, such as `mm`, `N·m/rad` or `kg m^-3` → its quantity and size.

use std::f64::consts::{PI, TAU};

use super::quantity::Quantity::{self, *};
use super::quantity::{Dimension, QUANTITIES};

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const POUND: f64 = 0.453_592_37;
const GRAVITY: f64 = 9.80665;
const PIXELS: &str = "px pix pixel pixels";

/// The units of which others are products: their spellings, and their size in SI.
const FACTORS: &[(Quantity, &str, f64)] = &[
    (Time, "s sec secs second seconds", 1.0),
    (Time, "ms msec millis millisecond milliseconds", 1e-3),
    (Time, "us usec micros microsecond microseconds", 1e-6),
    (Time, "ns nanoseconds", 1e-9),
    (Time, "min minutes", 60.0),
    (Time, "h hr hours", 3600.0),
    (Length, "m metre metres meter meters", 1.0),
    (Length, "cm", 1e-2),
    (Length, "mm", 1e-3),
    (Length, "um micron microns", 1e-6),
    (Length, "km", 1e3),
    (Length, "in inch inches", INCH),
    (Length, "ft feet", FOOT),
    (Length, PIXELS, 1.0),
    (Volume, "l", 1e-3),
    (Volume, "ml cc", 1e-6),
    (Speed, "mps", 1.0),
    (Speed, "kph", 1.0 / 3.6),
    (Speed, "mph", 0.447_04),
    (Speed, "kn kt knot knots", 1852.0 / 3600.0),
    (Angle, "deg degs degree degrees ° º", PI / 180.0),
    (Angle, "rad rads radian radians", 1.0),
    (Angle, "mrad", 1e-3),
    (Angle, "rev", TAU),
    (Turning, "rpm", TAU / 60.0),
    (Turning, "rps", TAU),
    (Frequency, "hz fps", 1.0),
    (Frequency, "khz", 1e3),
    (Mass, "kg", 1.0),
    (Mass, "g gram grams", 1e-3),
    (Mass, "mg", 1e-6),
    (Mass, "lb lbs", POUND),
    (Force, "n newton newtons", 1.0),
    (Force, "mn", 1e-3),
    (Force, "un", 1e-6),
    (Force, "kn", 1e3),
    (Force, "lbf lb lbs", POUND * GRAVITY),
    (Force, "kgf kg", GRAVITY),
    (Force, "gf g gram grams", 1e-3 * GRAVITY),
    (Moment, "inlbf", POUND * GRAVITY * INCH),
    (Moment, "ftlbf", POUND * GRAVITY * FOOT),
    (Power, "w watt watts", 1.0),
    (Power, "mw", 1e-3),
    (Power, "kw", 1e3),
    (Pressure, "pa", 1.0),
    (Pressure, "kpa", 1e3),
    (Pressure, "mpa", 1e6),
    (Pressure, "gpa", 1e9),
    (Viscosity, "st", 1e-4),
    (Viscosity, "cst", 1e-6),
    (DynamicViscosity, "cp", 1e-3),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub quantity: Quantity,
    /// In SI and radians, or with pixels for metres.
    pub size: f64,
    pub in_pixels: bool,
    /// Whether it is for each length of span, as a force in N/m is.
    pub is_per_span: bool,
}

impl Unit {
    /// In bytes. Nothing longer is taken for a unit.
    pub const LONGEST: usize = 24;

    /// Letter case is ignored, so `wanted` tells a knot from a kilonewton. A unit of another
    /// quantity is given too, for the caller to refuse.
    pub fn parse(text: &str, wanted: Quantity) -> Option<Self> {
        let plain = |c| match c {
            'µ' | 'μ' => Some('u'),
            '²' => Some('2'),
            '³' => Some('3'),
            '⁴' => Some('4'),
            '¹' => Some('1'),
            '⁻' | '−' => Some('-'),
            '_' => Some('/'),
            '^' => None,
            _ => Some(if c.is_whitespace() || "*·⋅.)".contains(c) {
                ' '
            } else {
                c
            }),
        };
        let text = Some(text).filter(|text| text.len() <= Self::LONGEST)?;
        let text: String = text.to_lowercase().chars().filter_map(plain).collect();
        // a/(b/c) is a c/b.
        let text = match text
            .split_once("/(")
            .map(|(a, rest)| (a, rest.split_once('/')))
        {
            Some((a, Some((b, c)))) => format!("{a} {c}/{b}"),
            _ => text,
        };
        let mut readings = Vec::new();
        Product::ONE.extend(&text, 1, None, &mut readings);
        // A column in plain newtons is a force, though N m/m has the same dimension.
        let is_meant =
            |unit: &Self| !unit.is_per_span || unit.quantity != Moment || text.contains('/');
        let as_unit_of = |quantity| {
            readings
                .iter()
                .find_map(|one| one.unit_of(quantity).filter(is_meant))
        };
        // By itself, `L` is the chord and not a litre.
        as_unit_of(wanted).or_else(|| {
            QUANTITIES
                .iter()
                .filter(|known| known.0 != Volume)
                .find_map(|known| as_unit_of(known.0))
        })
    }
}

/// Some factors, each to a whole power.
#[derive(Clone, Copy)]
struct Product {
    dimension: Dimension,
    size: f64,
    pixels: i32,
    factors: usize,
}

impl Product {
    const ONE: Self = Self {
        dimension: [0; 4],
        size: 1.0,
        pixels: 0,
        factors: 0,
    };

    /// Adds to `readings` each way to go on with `text`, the longest factors first. `side` is −1
    /// below a `/`, and `previous` is the factor that ends where the text starts.
    fn extend(self, text: &str, side: i32, previous: Option<Quantity>, readings: &mut Vec<Self>) {
        /// So that no text makes the search long.
        const MOST_FACTORS: usize = 5;
        match text.chars().next() {
            None => return readings.push(self),
            Some('/') => return self.extend(&text[1..], -1, None, readings),
            Some(' ' | '-' | '(') => return self.extend(&text[1..], side, None, readings),
            Some(_) => {}
        }
        let mut factors = Vec::new();
        for &(quantity, names, size) in FACTORS {
            let starts = names.split(' ').filter(|name| text.starts_with(name));
            factors.extend(starts.map(|name| (name, quantity, size, names == PIXELS)));
        }
        factors.sort_by_key(|factor| std::cmp::Reverse(factor.0.len()));
        for (name, quantity, size, is_pixel) in factors {
            // Only a length or a second is run on, as in `Nm` and `Nms`: `mN` and `mm` are not products.
            let may_follow = |previous| previous != quantity && (quantity == Length || name == "s");
            if previous.is_none_or(may_follow) && self.factors < MOST_FACTORS {
                let (power, rest) = split_power(&text[name.len()..]);
                let product = Self {
                    dimension: [0, 1, 2, 3]
                        .map(|i| self.dimension[i] + side * power * quantity.dimension()[i]),
                    size: if side > 0 {
                        self.size * size.powi(power)
                    } else {
                        self.size / size.powi(power)
                    },
                    pixels: self.pixels + side * power * i32::from(is_pixel),
                    factors: self.factors + 1,
                };
                product.extend(rest, side, Some(quantity), readings);
            }
        }
    }

    fn unit_of(&self, quantity: Quantity) -> Option<Unit> {
        let ([mass, length, time, angle], own) = (quantity.dimension(), self.dimension);
        let is_per_span = quantity.grows_with_span() && own[1] == length - 1;
        // "For each radian" goes without saying.
        let suits = [own[0], own[1] + i32::from(is_per_span), own[2]] == [mass, length, time]
            && [angle, angle.max(0)].contains(&own[3]);
        (suits && [0, 1].contains(&self.pixels)).then_some(Unit {
            quantity,
            size: self.size,
            in_pixels: self.pixels == 1,
            is_per_span,
        })
    }
}

/// The power with which `text` starts, or else 1, and what follows.
fn split_power(text: &str) -> (i32, &str) {
    let length = if text.starts_with('-') { 2 } else { 1 };
    match text.get(..length).and_then(|digit| digit.parse().ok()) {
        Some(power @ (-4..=-1 | 2..=4)) => (power, &text[length..]),
        _ => (1, text),
    }
}
