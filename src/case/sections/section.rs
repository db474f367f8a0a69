//! What is known of a section before it is read.

use crate::case::document::Document;

pub struct Section {
    pub name: &'static str,
    /// In the order of the manual.
    pub keys: &'static [&'static str],
    /// Keys whose defaults may differ when a run is continued, with its end time or with the
    /// version of platesim. Unless they are given, a restart takes them from the stored case.
    pub inherited: &'static [&'static str],
    /// Keys that an older resolved case lacks. These are inherited too.
    pub added: &'static [Added],
}

pub struct Added {
    pub key: &'static str,
    /// The first format that has it.
    pub format: u32,
    /// The value that gives an older resolved case the numerics that it was written with.
    pub before: fn(&Document) -> String,
}

impl Section {
    pub const fn new(name: &'static str, keys: &'static [&'static str]) -> Self {
        Self {
            name,
            keys,
            inherited: &[],
            added: &[],
        }
    }

    /// Adds to a resolved case of an older format the keys that it lacks.
    pub fn migrate(&self, document: &mut Document) {
        for Added {
            key,
            format,
            before,
        } in self.added
        {
            if document.format.is_some_and(|written| written < *format) {
                document.inherit(&format!("{}.{key}", self.name), &before(document));
            }
        }
    }

    /// The full names of the keys that a restart inherits.
    pub fn inherited_keys(&self) -> impl Iterator<Item = String> {
        let added = self.added.iter().map(|added| &added.key);
        (self.inherited.iter().chain(added)).map(|key| format!("{}.{key}", self.name))
    }
}
