//! A column's name and unit, from `Time (s)`, `angle [deg]`, `y_mm`, `y/c`, `$C_L$` and the like.

use std::fmt;

use crate::import::text::{excerpt, is_among};
use crate::import::units::{Quantity, Unit};

/// Flow solvers' names for the flow's own time, which they give in seconds.
const FLOW_TIMES: &str = "flowtime curtime physicaltime solutiontime";
/// Names that do not end in `time`.
const OTHER_TIMES: &str = "xvalue timestamp timestar seconds elapsed epoch tstar tuc tul";
/// Parts of a name which say that a time is the computer's, or an interval.
const NOT_TIMES: [&str; 7] = ["cpu", "wall", "clock", "exec", "delta", "solver", "comput"];
/// Names and units of what counts frames or steps, the surest first.
const COUNTERS: &str = "frame frames framenumber frameno frameindex sample samples timestep \
    timeiter step steps tick ticks index row iteration iter";
/// Units which say that a column is in the model's own.
pub const PLAIN: &str = "- – − 1 * c l u chord chords nondimensional dimensionless";
/// Those of them that, in no bracket and after no slash, only label a channel, as in `Lift 1`.
const LABELS: &str = "1 c l u";

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Heading {
    /// As it was written.
    pub text: String,
    /// Its letters and digits up to the unit or the label, in lower case.
    pub name: String,
    /// Empty if none is given.
    pub unit: String,
    /// Whether the unit is not written, but is that of the program that wrote the table.
    pub is_unit_implied: bool,
}

impl Heading {
    pub fn new(text: &str) -> Self {
        let text = text.trim().trim_end_matches(',');
        let lower = text.to_lowercase().replace('（', "(").replace('）', ")");
        let (outside, inside) = lower.split_once(['(', '[']).unwrap_or((&lower, ""));
        let inside = inside
            .rsplit_once([')', ']'])
            .map_or(inside, |(unit, _)| unit);
        // In `Lift (wing) [N]`, the unit is in the last brackets.
        let last = inside
            .rsplit_once([')', ']'])
            .and_then(|(_, rest)| rest.trim().strip_prefix(['(', '[']));
        let inside = last.filter(|unit| is_unit(unit)).unwrap_or(inside).trim();
        let (name, suffix) = split_off_unit(outside.trim());
        let is_bare = inside.is_empty() || (inside == "-" && !suffix.is_empty());
        let mut heading = Self {
            text: text.into(),
            name: name.chars().filter(|c| c.is_alphanumeric()).collect(),
            unit: if is_bare { suffix } else { inside }.into(),
            is_unit_implied: false,
        };
        if heading.is_one_of(FLOW_TIMES) {
            heading.imply_unit("s");
        }
        heading
    }

    /// Whether its name is one of some `words`, which spaces separate.
    pub fn is_one_of(&self, words: &str) -> bool {
        is_among(words, &self.name)
    }

    pub fn is_time(&self) -> bool {
        self.time_rank().is_some()
    }

    /// How surely it names the flow's time, from 0 for the surest; none if it names no time.
    pub(super) fn time_rank(&self) -> Option<usize> {
        let says = |parts: &[&str]| parts.iter().any(|part| self.name.contains(part));
        let is_time = self.name.ends_with("time") && !says(&NOT_TIMES);
        let tests = [
            is_time && (self.is_one_of(FLOW_TIMES) || says(&["flow", "physical", "sim"])),
            self.is_one_of("time t"),
            is_time || self.is_one_of(OTHER_TIMES),
        ];
        tests.iter().position(|&holds| holds)
    }

    /// Likewise for a count of frames or steps, such as `frame` or `time (frames)`.
    pub(super) fn counter_rank(&self) -> Option<usize> {
        let word = if self.is_time() {
            &self.unit
        } else {
            &self.name
        };
        COUNTERS.split(' ').position(|known| known == word)
    }

    pub fn is_counter(&self) -> bool {
        self.counter_rank().is_some()
    }

    /// Adds a `unit` from another line. A dash does not replace a unit that it has.
    pub(super) fn add_unit(&mut self, unit: &str) {
        let is_new = unit.to_lowercase() != self.unit || self.is_unit_implied;
        let has_none = self.unit.is_empty() || self.is_unit_implied;
        if !unit.is_empty() && is_new && (unit != "-" || has_none) {
            *self = Self::new(&format!("{} ({unit})", self.text));
        }
    }

    /// Gives it a program's usual `unit`, unless it has one.
    pub(super) fn imply_unit(&mut self, unit: &str) {
        if self.unit.is_empty() {
            (self.unit, self.is_unit_implied) = (unit.into(), true);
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
    let is_mark = |&(at, c): &(usize, char)| {
        (!c.is_alphanumeric() || c == 'º') && text.len() - at < 2 * Unit::LONGEST
    };
    let is_symbol = |name: &str| ["", "c", "f"].contains(&name.trim_start_matches(['$', '-']));
    for (at, _) in text.char_indices().filter(is_mark) {
        let (name, rest) = text.split_at(at);
        let unit = rest.trim_start_matches([' ', '\u{a0}', '_', '/', ',']);
        let unit = unit
            .strip_prefix("in ")
            .unwrap_or(unit)
            .trim_end_matches('.');
        // A unit does not start with a hyphen: `cl-m` is a name.
        let is_hyphenated = unit.len() > 1 && unit.starts_with(['-', '.']);
        if !is_symbol(name) && !is_hyphenated && is_unit(unit) {
            let is_label = is_among(LABELS, unit) && !rest.contains('/');
            return (name, if is_label { "" } else { unit });
        }
    }
    (text, "")
}
