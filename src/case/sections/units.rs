//! `[units]`: the real plate and fluid, by which tables are converted on their way in and out.

use super::section::Section;
use crate::case::reader::Reader;
use crate::case::values::{self, Constants, Parsed, rounded};
use crate::import::units::{Quantity, Unit, Units};

pub const SECTION: Section = Section::new(
    "units",
    &["chord", "speed", "density", "viscosity", "span", "pixel"],
);
pub const REYNOLDS: &str = "viscous.reynolds";

pub fn read(reader: &mut Reader) {
    let pixel = measure(reader, "units.pixel", Quantity::Length, "m", None);
    let mut read = |name, quantity, si| measure(reader, name, quantity, si, pixel);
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

/// The value of a key in SI, if it is given.
fn measure(
    reader: &mut Reader,
    name: &str,
    quantity: Quantity,
    si: &str,
    pixel: Option<f64>,
) -> Option<f64> {
    reader.document.get(name)?;
    let value = reader.evaluate(name, None, |text, constants| {
        parse(text, constants, quantity, si, pixel)
    })?;
    reader.annotate(name, si.into());
    Some(value)
}

fn parse(
    text: &str,
    constants: &Constants,
    quantity: Quantity,
    si: &str,
    pixel: Option<f64>,
) -> Parsed<f64> {
    let text = ["/px", "/pixel"]
        .iter()
        .find_map(|per| text.strip_suffix(per))
        .unwrap_or(text);
    let number = |text: &str| values::number(text, constants, &(1e-12..=1e12));
    let bare = number(text);
    // A unit is short, and is the longest ending that is one.
    let starts = text.char_indices().filter(|(at, _)| text.len() - at < 20);
    let mut splits =
        starts.filter_map(|(at, _)| Some((&text[..at], Unit::parse(&text[at..], quantity)?)));
    let (amount, unit) = match splits.find(|(amount, _)| !amount.is_empty()) {
        Some(split) if bare.is_err() && number(split.0).is_ok() => split,
        _ => {
            return bare.map_err(|cause| {
                format!("expected a number above 0 and a unit, such as `{si}` ({cause})")
            });
        }
    };
    if unit.quantity != quantity {
        let (found, wanted) = (unit.quantity.name(), quantity.name());
        return Err(format!(
            "this is {found}, where {wanted} is wanted, such as in `{si}`"
        ));
    }
    let pixel = if unit.in_pixels { pixel } else { Some(1.0) };
    let size = number(amount)?
        * unit.size
        * pixel.ok_or("the size of a pixel, units.pixel, is not known")?;
    // So that 50 mm and 0.05 are the same.
    Ok(format!("{size:.14e}").parse().unwrap_or(size))
}
