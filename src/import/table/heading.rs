//! A column's name and unit, from `Time (s)`, `angle [deg]`, `y_mm`, `y/c`, `$C_L$` and the like.

use std::fmt;

use crate::import::text::excerpt;
use crate::import::units::{Quantity, Unit, Units};

const TIMES: &str = "t xvalue timestamp timestar seconds elapsed epoch tstar tuc tul";
/// Units which say that a column is in the model's own.
const PLAIN: [&str; 12] = [
    "-",
    "–",
    "−",
    "1",
    "*",
    "c",
    "l",
    "u",
    "chord",
    "chords",
    "nondimensional",
    "dimensionless",
];

#[derive(Clone, Debug, PartialEq)]
pub struct Heading {
    /// As it was written.
    pub text: String,
    /// Its letters and digits up to the unit, in lower case.
    pub name: String,
    /// Empty if none is given.
    pub unit: String,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = text.trim().trim_end_matches(',');
        let lower = text.to_lowercase().replace('（', "(").replace('）', ")");
        let (outside, inside) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let inside = inside
            .rsplit_once([')', ']'])
            .map_or(inside, |(unit, _)| unit)
            .trim();
        let (name, suffix) = split_off_unit(outside.trim());
        let is_bare = inside.is_empty() || (inside == "-" && !suffix.is_empty());
        Self {
            text: text.into(),
            name: name.chars().filter(|c| c.is_alphanumeric()).collect(),
            unit: if is_bare { suffix } else { inside }.into(),
        }
    }

    /// Whether its name is one of some `words`, which spaces separate.
    pub fn is_one_of(&self, words: &str) -> bool {
        words.split(' ').any(|word| word == self.name)
    }

    pub fn is_time(&self) -> bool {
        let is_cost = ["cpu", "wall", "exec", "delta"]
            .iter()
            .any(|word| self.name.contains(word));
        self.is_one_of(TIMES) || (self.name.ends_with("time") && !is_cost)
    }

    /// Adds a `unit` from another line. A dash does not replace a unit that it has.
    pub(super) fn add_unit(&mut self, unit: &str) {
        let lower = unit.to_lowercase();
        if !unit.is_empty() && lower != self.unit && (unit != "-" || self.unit.is_empty()) {
            *self = Self::new(&format!("{} ({unit})", self.text));
        }
    }

    /// Whether it is no more than a unit, as in a row of them.
    pub(super) fn is_unit(&self) -> bool {
        self.name.is_empty() || is_unit(&self.text.to_lowercase())
    }

    /// The factor that puts a column of `quantity` into the model's units, if its unit is a
    /// physical one and `units` are given. What is assumed otherwise goes into `doubts`.
    pub fn conversion(
        &self,
        quantity: Quantity,
        units: &Units,
        doubts: &mut Vec<String>,
    ) -> Result<Option<f64>, String> {
        let mut doubt = |why: &str| {
            doubts.push(format!("the column {self} is not converted, {why}"));
            Ok(None)
        };
        let unit = if self.unit.is_empty() && self.is_one_of("seconds xvalue") {
            "s"
        } else {
            &self.unit
        };
        let Some(known) = Unit::parse(unit, quantity) else {
            return match unit {
                "" if units.are_given() && !self.is_one_of("tstar tuc tul") => doubt(
                    "as it has no unit: give one in brackets after its name, or `(-)` if it is \
                     dimensionless",
                ),
                _ if unit.is_empty() || unit.split('/').any(|part| PLAIN.contains(&part)) => {
                    Ok(None)
                }
                _ => doubt("as its unit is unknown"),
            };
        };
        if known.quantity != quantity {
            let (found, wanted) = (known.quantity.name(), quantity.name());
            return Err(format!(
                "the column {self} has the unit of {found}, but is read as {wanted}"
            ));
        }
        // Seconds and metres are often no more than labels, with a chord and a speed of 1.
        let may_be_label = [Quantity::Time, Quantity::Length, Quantity::Speed].contains(&quantity);
        match units.factor(known) {
            Ok(factor) => Ok(Some(factor)),
            Err(keys) if units.are_given() => {
                Err(format!("to convert the column {self}, set {keys}"))
            }
            Err(_) if may_be_label && known.size == 1.0 && !known.in_pixels => Ok(None),
            Err(keys) => doubt(&format!(
                "but taken as dimensionless: to convert it, set {keys} in [units]"
            )),
        }
    }

    /// This heading, which a user gave for a column, with the unit of the column's `own` if it
    /// has none.
    pub fn with_unit_of(mut self, own: Option<&Self>) -> Self {
        if let Some(own) = own.filter(|own| self.unit.is_empty() && !own.unit.is_empty()) {
            (self.text, self.unit) = (own.text.clone(), own.unit.clone());
        }
        self
    }
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&excerpt(&self.text))
    }
}

fn is_unit(text: &str) -> bool {
    PLAIN.contains(&text) || Unit::parse(text, Quantity::Length).is_some()
}

/// `x_dot` and `y error` have no unit, and neither has `C_N`.
fn split_off_unit(text: &str) -> (&str, &str) {
    let marks = text
        .char_indices()
        .filter(|(_, c)| !c.is_alphanumeric() || *c == 'º');
    let mut splits = marks.map(|(at, _)| {
        let rest = text[at..].trim_start_matches([' ', '\u{a0}', '_', '/', ',']);
        (
            &text[..at],
            rest.strip_prefix("in ")
                .unwrap_or(rest)
                .trim_end_matches('.'),
        )
    });
    let is_symbol = |name: &str| ["", "c", "f"].contains(&name.trim_start_matches(['$', '-']));
    let found = splits.find(|(name, unit)| !is_symbol(name) && is_unit(unit));
    found.unwrap_or((text, ""))
}

/// A user's list of columns, as in `time (ms), _, -y`: each one's heading and sign.
pub fn split_list(text: &str) -> Vec<(Heading, f64)> {
    let mut items: Vec<String> = Vec::new();
    for part in text.split(',') {
        let first = items.len();
        for word in part.split_whitespace() {
            // Spaces alone may separate the names, but a unit stays with its name.
            match items[first..].last_mut() {
                Some(item)
                    if item.contains(['(', '[']) != item.contains([')', ']'])
                        || word.starts_with(['(', '[']) =>
                {
                    *item += &format!(" {word}")
                }
                _ => items.push(word.into()),
            }
        }
    }
    let signed = |item: &String| match item.strip_prefix(['-', '−']) {
        Some(name) => (Heading::new(name), -1.0),
        None => (Heading::new(item), 1.0),
    };
    items.iter().map(signed).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_parted_from_its_unit() {
        for (text, name, unit) in [
            ("Time (s)", "time", "s"),
            ("Time Step", "timestep", ""),
            ("y/c", "y", "c"),
            ("x_left_px", "xleft", "px"),
            ("speed in m/s", "speed", "m/s"),
            ("angle°", "angle", "°"),
            ("angle_rad (-)", "angle", "rad"),
            ("Pitching moment [N m]", "pitchingmoment", "n m"),
            ("lift_N", "lift", "n"),
            ("$C_N$", "cn", ""),
            ("C_L", "cl", ""),
            ("x_dot", "xdot", ""),
        ] {
            let heading = Heading::new(text);
            assert_eq!((&*heading.name, &*heading.unit), (name, unit));
        }
    }
}
