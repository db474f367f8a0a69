//! A column's unit → the factor that makes its numbers dimensionless.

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
        let Some(known) = Unit::parse(unit, quantity) else {
            return match unit {
                "" if units.are_given() && !heading.is_one_of("tstar tuc tul") => warn(
                    "as it has no unit: give one in brackets after its name, or `(-)` if it is \
                     dimensionless",
                ),
                _ if unit.is_empty() || unit.split('/').any(|part| is_among(PLAIN, part)) => {
                    Ok(None)
                }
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
            Ok(factor) => Ok(Some(factor)),
            Err(keys) if units.are_given() => Err(format!("to convert the {column}, set {keys}")),
            Err(_) if may_be_label && known.size == 1.0 && !known.in_pixels => Ok(None),
            Err(keys) => warn(&format!(
                "but taken as dimensionless: to convert it, set {keys} in [units]"
            )),
        }
    }
}
