//! A column's name and unit, from `Time (s)`, `angle [deg]`, `y_mm`, `y/c`, `$C_L$` and the like.

use std::fmt;

use crate::import::text::{excerpt, is_among};
use crate::import::units::{Quantity, Unit};

const TIMES: &str = "t xvalue timestamp timestar seconds elapsed epoch tstar tuc tul";
/// Units which say that a column is in the model's own.
pub const PLAIN: &str = "- – − 1 * c l u chord chords nondimensional dimensionless";

#[derive(Clone, Debug, Default, PartialEq)]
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
        is_among(words, &self.name)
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
}

impl fmt::Display for Heading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&excerpt(&self.text))
    }
}

fn is_unit(text: &str) -> bool {
    is_among(PLAIN, text) || Unit::parse(text, Quantity::Length).is_some()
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
