//! `[units]`: the real plate and fluid, by which values and tables in physical units are converted.

use std::ops::RangeInclusive;

use super::section::Section;
use crate::case::reader::Reader;
use crate::case::values::{self, Constants, Parsed, rounded};
use crate::import::units::{Quantity, Unit, Units};
use crate::motion::Formula;

pub const SECTION: Section = Section::new(
    "units",
    &["chord", "speed", "density", "viscosity", "span", "pixel"],
);
pub const REYNOLDS: &str = "viscous.reynolds";
/// A converted value is rounded to these, so that 5 s at 4 to the second is exactly 20.
const DIGITS: usize = 13;

pub fn read(reader: &mut Reader) {
    let pixel = scale(reader, "units.pixel", Quantity::Length, "m", None);
    let mut read = |name, quantity, si| scale(reader, name, quantity, si, pixel);
    reader.units = Units {
        chord: read("units.chord", Quantity::Length, "m"),
        speed: read("units.speed", Quantity::Speed, "m/s"),
        density: read("units.density", Quantity::Density, "kg/m^3"),
        viscosity: read("units.viscosity", Quantity::Viscosity, "m^2/s"),
        span: read("units.span", Quantity::Length, "m"),
        pixel,
    };
    if let (Some(_), Err(keys)) = (reader.units.viscosity, reader.units.si(Quantity::Viscosity)) {
        reader.reject(
            "units.viscosity",
            &format!("to set the Reynolds number, it needs {keys}"),
        );
    }
}

/// Refuses a Reynolds number that was given as well, unless it is the same to three figures.
pub fn check_reynolds(reader: &mut Reader, given: f64) {
    if let Some(implied) = reader.units.reynolds() {
        let cause = format!(
            "[units] gives {}, as chord × speed / viscosity; leave out this key or units.viscosity",
            rounded(implied, 6)
        );
        reader.require((given / implied - 1.0).abs() <= 5e-3, REYNOLDS, &cause);
    }
}

impl Reader<'_> {
    /// A dimensionless number in `range`. It may be written as a `quantity` in a physical unit.
    pub fn measure(
        &mut self,
        name: &str,
        default: impl Into<Option<f64>>,
        range: RangeInclusive<f64>,
        quantity: Quantity,
    ) -> Option<f64> {
        self.measure_any(name, default, range, &[(quantity, 1.0)])
    }

    /// Likewise as one of several quantities, each with a factor that makes the key's value of it.
    pub fn measure_any(
        &mut self,
        name: &str,
        default: impl Into<Option<f64>>,
        range: RangeInclusive<f64>,
        quantities: &[(Quantity, f64)],
    ) -> Option<f64> {
        let units = self.units;
        self.evaluate(name, default.into(), |text, constants| {
            let amount = |text: &str| values::number(text, constants, &(f64::MIN..=f64::MAX));
            let readings = Vec::from_iter(
                quantities
                    .iter()
                    .map(|one| (split_unit(text, one.0, amount), one.1)),
            );
            let (split, factor) = readings
                .iter()
                .find(|one| one.0.is_ok())
                .unwrap_or(&readings[0]);
            let Some((amount, unit)) = split.clone()? else {
                return values::number(text, constants, &range);
            };
            let value = rounded(amount * factor * to_model(unit, &units)?, DIGITS);
            values::number(&value, &[], &range)
                .map_err(|cause| format!("made dimensionless it is {value}, which is {cause}"))
        })
    }

    /// A number of events in a second, which the resolved case does not keep.
    pub fn frequency(&mut self, name: &str) -> Option<f64> {
        let text = &self.document.get(name)?.value;
        let number = |text: &str| values::number(text, &self.constants, &(1e-9..=1e12));
        let value = split_unit(text, Quantity::Frequency, number).and_then(|split| match split {
            Some((amount, unit)) => Ok(amount * unit.size),
            None => number(text),
        });
        value.map_err(|cause| self.reject(name, &cause)).ok()
    }
}

/// A formula in `s` that may end in a unit of `quantity` → a dimensionless one.
pub fn formula_along(
    text: &str,
    constants: &Constants,
    quantity: Quantity,
    units: &Units,
) -> Parsed<(String, Formula)> {
    let parse = |text: &str| values::formula_along(text, constants);
    let Some(((spelling, formula), unit)) = split_unit(text, quantity, parse)? else {
        return parse(text);
    };
    let factor = to_model(unit, units)?;
    parse(&match formula.constant() {
        Some(amount) => rounded(amount * factor, DIGITS),
        None => format!("({spelling}) * {}", rounded(factor, DIGITS)),
    })
}

/// What turns a value in `unit` into a key's own, in which an angle is in degrees.
fn to_model(unit: Unit, units: &Units) -> Parsed<f64> {
    let factor = units
        .factor(unit)
        .map_err(|keys| format!("to convert this unit, set {keys}"))?;
    Ok(match unit.quantity {
        Quantity::Angle | Quantity::Turning => factor.to_degrees(),
        _ => factor,
    })
}

/// The amount and the unit of `text`; none if it is an `amount` by itself, or ends in no unit.
fn split_unit<T>(
    text: &str,
    quantity: Quantity,
    amount: impl Fn(&str) -> Parsed<T>,
) -> Parsed<Option<(T, Unit)>> {
    if amount(text).is_ok() {
        return Ok(None);
    }
    let mut other = None;
    // The amount is as long as can be, so that a constant in it is not taken for a unit.
    for (at, first) in text.char_indices().rev().take(Unit::LONGEST) {
        let (before, after) = text.split_at(at);
        let is_in_word = first.is_alphabetic() && before.ends_with(char::is_alphabetic);
        if let Some(unit) = Unit::parse(after, quantity).filter(|_| !is_in_word)
            && let Ok(amount) = amount(before)
        {
            if unit.quantity == quantity {
                return Ok(Some((amount, unit)));
            }
            other = Some(unit.quantity);
        }
    }
    other.map_or(Ok(None), |found| {
        Err(format!(
            "this is {}, where {} is wanted",
            found.name(),
            quantity.name()
        ))
    })
}

/// The value in SI of a key of this section, if it is given.
fn scale(
    reader: &mut Reader,
    name: &str,
    quantity: Quantity,
    si: &str,
    pixel: Option<f64>,
) -> Option<f64> {
    reader.document.get(name)?;
    let value = reader.evaluate(name, None, |text, constants| {
        let text = text.trim_end_matches("/px").trim_end_matches("/pixel");
        let number = |text: &str| values::number(text, constants, &(1e-12..=1e12));
        let split = split_unit(text, quantity, number)
            .map_err(|cause| format!("{cause}, such as in `{si}`"))?;
        let Some((amount, unit)) = split else {
            return number(text).map_err(|cause| {
                format!("expected a number above 0 and a unit, such as `{si}` ({cause})")
            });
        };
        let pixel = if unit.in_pixels { pixel } else { Some(1.0) };
        let size =
            amount * unit.size * pixel.ok_or("the size of a pixel, units.pixel, is not known")?;
        // So that 50 mm and 0.05 are the same.
        Ok(rounded(size, 15).parse().unwrap_or(size))
    })?;
    reader.annotate(name, si.into());
    Some(value)
}
