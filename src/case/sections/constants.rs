//! `[constants]`: names for numbers, which formulas and other values may use.

use super::section::Section;
use crate::case::document::{Entry, Origin};
use crate::case::plates::general_name;
use crate::case::reader::Reader;
use crate::import::text::nearest;
use crate::motion::{built_in_names, is_in_name};

/// Any name is a key of it.
pub const SECTION: Section = Section::new("constants", &[]);

const MOST_CONSTANTS: usize = 200;

/// One constant may use another, wherever that stands.
pub fn read(reader: &mut Reader) {
    let entries = &reader.document.entries;
    let mut waiting: Vec<_> = entries
        .iter()
        .filter_map(|entry| Some((entry.name.strip_prefix("constants.")?, entry)))
        .collect();
    if let Some((_, entry)) = waiting.get(MOST_CONSTANTS) {
        reader.reject(
            &entry.name,
            &format!("a case is limited to {MOST_CONSTANTS} constants"),
        );
        waiting.truncate(MOST_CONSTANTS);
    }
    let names: Vec<_> = waiting.iter().map(|(name, _)| *name).collect();
    while !waiting.is_empty() {
        let is_ready =
            |(_, entry): &(_, &Entry)| !waiting.iter().any(|(name, _)| uses(entry, name));
        let ready = waiting.iter().position(is_ready);
        let (name, entry) = waiting.remove(ready.unwrap_or(0));
        let fault = if !name.starts_with(char::is_alphabetic) || !name.chars().all(is_in_name) {
            Some("a name is a letter, and then letters, digits or `_`")
        } else if name == "t" {
            Some(
                "letter case is ignored, so this name is the time's; choose another, such as `period`",
            )
        } else if name == "π" || built_in_names().any(|taken| taken == name) {
            Some("formulas already have this name; choose another")
        } else {
            ready
                .is_none()
                .then_some("its value goes round in a circle of constants")
        };
        let value = match fault {
            None => reader.number(&entry.name, None, -1e12..=1e12),
            Some(cause) => reader.require(false, &entry.name, cause).and(None),
        };
        // After an error, a stand-in keeps each use from being one more.
        reader.constants.push((name.into(), value.unwrap_or(1.0)));

        // A resolved case has numbers in place of all uses but those in formulas.
        let is_pinned = reader.document.format.is_some() && entry.origin != Origin::CommandLine;
        if value.is_none() || is_pinned || entries.iter().any(|other| uses(other, name)) {
            continue;
        }
        if entry.origin == Origin::CommandLine {
            let hint = match nearest(name, names.iter().copied().filter(|other| *other != name)) {
                "" => String::new(),
                other => format!("; did you mean `{other}`?"),
            };
            reader.reject(&entry.name, &format!("no formula or value uses it{hint}"));
        } else {
            reader
                .warnings
                .push(format!("no formula or value uses {}", entry.name));
        }
    }
}

fn uses(entry: &Entry, name: &str) -> bool {
    let is_it = |word: &str| word.chars().flat_map(char::to_lowercase).eq(name.chars());
    general_name(&entry.name) != "motion.table" && entry.value.split(|c| !is_in_name(c)).any(is_it)
}
