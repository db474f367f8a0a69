//! Hands out a document's values by name, and keeps what it handed out and what was wrong.
//!
//! A value that is wrong, or required and absent, comes back as `None` and leaves a problem behind.
//! Callers ask for all their keys before they use `?`, so that every problem is reported at once.

use std::ops::RangeInclusive;

use super::document::{Document, Origin, Problem};
use super::values::{self, Constants, Parsed, Spell};
use crate::import::text::excerpt;
use crate::import::units::Units;
use crate::motion::Stream;

/// A key as the resolved case spells it.
#[derive(Clone, Debug)]
pub struct Setting {
    pub name: String,
    pub value: String,
    /// A comment to stand beside the value.
    pub note: Option<String>,
}

pub struct Reader<'a> {
    pub document: &'a Document,
    /// What `[constants]` and `[units]` hold, which are read first.
    pub constants: Vec<(String, f64)>,
    pub units: Units,
    /// The first plate's, while another plate is read.
    pub shared_stream: Option<Stream>,
    pub settings: Vec<Setting>,
    pub problems: Vec<Problem>,
    pub warnings: Vec<String>,
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a Document) -> Self {
        Self {
            document,
            constants: Vec::new(),
            units: Units::default(),
            shared_stream: None,
            settings: Vec::new(),
            problems: document.problems.clone(),
            warnings: Vec::new(),
        }
    }

    /// The value of `name`, which is required if it has no default.
    pub fn read<T: Spell>(
        &mut self,
        name: &str,
        default: Option<T>,
        parse: impl FnOnce(&str) -> Parsed<T>,
    ) -> Option<T> {
        self.evaluate(name, default, |text, _| parse(text))
    }

    /// Likewise for a value in which constants may stand.
    pub fn evaluate<T: Spell>(
        &mut self,
        name: &str,
        default: Option<T>,
        parse: impl FnOnce(&str, &Constants) -> Parsed<T>,
    ) -> Option<T> {
        let outcome = match self.document.get(name) {
            None => default.ok_or_else(|| "required, but not given".into()),
            Some(entry) if entry.value.is_empty() => Err("the value is missing".into()),
            Some(entry) => parse(&entry.value, &self.constants),
        };
        let value = outcome.map_err(|cause| self.reject(name, &cause)).ok()?;
        self.settings.push(Setting {
            name: name.into(),
            value: value.spell(),
            note: None,
        });
        Some(value)
    }

    pub fn number(
        &mut self,
        name: &str,
        default: impl Into<Option<f64>>,
        range: RangeInclusive<f64>,
    ) -> Option<f64> {
        self.evaluate(name, default.into(), |text, constants| {
            values::number(text, constants, &range)
        })
    }

    pub fn count(
        &mut self,
        name: &str,
        default: usize,
        range: RangeInclusive<usize>,
    ) -> Option<usize> {
        self.evaluate(name, Some(default), |text, constants| {
            values::count(text, constants, &range)
        })
    }

    pub fn choice<T: Copy>(
        &mut self,
        name: &str,
        default: &str,
        options: &[(&str, T)],
    ) -> Option<T> {
        let parse = |text: &str| values::choice(text, options);
        self.read(name, parse(default).ok(), parse)
            .map(|(_, value)| value)
    }

    /// Records what is wrong with the value of `name`.
    pub fn reject(&mut self, name: &str, cause: &str) {
        self.problems.push(match self.document.get(name) {
            Some(entry) => (
                entry.origin,
                format!("{name} = {}: {cause}", excerpt(&entry.value)),
            ),
            None => (Origin::File, format!("{name}: {cause}")),
        });
    }

    /// Rejects the value of `name` unless a condition `holds`.
    pub fn require(&mut self, holds: bool, name: &str, cause: &str) -> Option<()> {
        if !holds {
            self.reject(name, cause);
        }
        holds.then_some(())
    }

    /// Warns of each of `names` that is given, as it has no effect.
    pub fn pass_over(&mut self, names: &[&str], cause: &str) {
        let is_given = |name: &&&str| {
            (self.document.get(name)).is_some_and(|entry| entry.origin != Origin::Inherited)
        };
        let given = names.iter().filter(is_given);
        (self.warnings).extend(given.map(|name| format!("{name} has no effect: {cause}")));
    }

    /// Puts a comment beside the value of `name`, which has been read.
    pub fn annotate(&mut self, name: &str, note: String) {
        if let Some(setting) = self
            .settings
            .iter_mut()
            .find(|setting| setting.name == name)
        {
            setting.note = Some(note);
        }
    }
}
