//! A column's unit → the factor that makes its numbers dimensionless.

use super::dialect;
use super::heading::PLAIN;
use super::selection::TableColumn;
use crate::import::text::is_among;
use crate::import::units::{Quantity, Unit, Units};

impl TableColumn {
    /// The factor that puts a column of `quantity` into the model's units, if its unit is a
    /// physical one and `units` are given. What is assumed otherwise goes into `warnings`.
    pub fn conversion(
        &self,
        quantity: Quantity,
        units: &Units,
        warnings: &mut Vec<String>,
    ) -> Result<Option<f64>, String> {
        let (heading, column) = (&self.heading, self.describe());
        let mut warn = |why: &str| {
            warnings.push(format!("the {column} is not converted, {why}"));
            Ok(None)
        };
        let unit = match heading.unit.as_str() {
            "" if heading.is_one_of("seconds xvalue") => "s",
            unit => unit,
        };
        let Some((multiple, known)) = multiple_of_unit(unit, quantity) else {
            let is_ratio = || {
                unit.split('/')
                    .any(|part| part != "1" && is_among(PLAIN, part))
            };
            return match unit {
                "" if units.are_given() && !heading.is_one_of("tstar tuc tul") => warn(
                    "as it has no unit: give one in brackets after its name, or `(-)` if it is \
                     dimensionless",
                ),
                _ if ["", "1"].contains(&unit) || is_ratio() => Ok(None),
                _ => warn("as its unit is unknown"),
            };
        };
        if known.quantity != quantity {
            let (found, wanted) = (known.quantity.name(), quantity.name());
            return Err(format!(
                "the {column} has the unit of {found}, but is read as {wanted}"
            ));
        }
        // Seconds and metres are often no more than labels, with a chord and a speed of 1.
        let may_be_label = [Quantity::Time, Quantity::Length, Quantity::Speed].contains(&quantity);
        match units.factor(known) {
            Ok(factor) => Ok(Some(multiple * factor)),
            Err(keys) if units.are_given() && !heading.is_unit_implied => {
                Err(format!("to convert the {column}, set {keys}"))
            }
            Err(_)
                if may_be_label && !units.are_given() && known.size == 1.0 && !known.in_pixels =>
            {
                Ok((multiple != 1.0).then_some(multiple))
            }
            Err(keys) => warn(&format!(
                "but taken as dimensionless: to convert it, set {keys} in [units]"
            )),
        }
    }
}

/// Reads `mm`, `0.1 mm`, `1/40 s` or `10^-3 s`.
pub fn multiple_of_unit(text: &str, quantity: Quantity) -> Option<(f64, Unit)> {
    let amount = |text: &str| match (text.split_once('/'), text.strip_prefix("10^")) {
        (Some((above, below)), _) => {
            Some(dialect::number(above.trim())? / dialect::number(below.trim())?)
        }
        (_, Some(power)) => Some(10_f64.powf(dialect::number(power)?)),
        _ => dialect::number(text),
    };
    let mut splits = text
        .char_indices()
        .take(2 * Unit::LONGEST)
        .map(|(at, _)| text.split_at(at));
    splits.find_map(|(number, unit)| {
        let multiple = if number.is_empty() {
            1.0
        } else {
            amount(number.trim())?
        };
        let starts_with_letter = number.is_empty() || unit.starts_with(char::is_alphabetic);
        let unit = Unit::parse(unit, quantity).filter(|_| starts_with_letter)?;
        (1e-12..=1e12)
            .contains(&multiple)
            .then_some((multiple, unit))
    })
}
