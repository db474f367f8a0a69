//! A case as text that pins every value: what is broadcast, checkpointed and saved with results.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::document::{Document, FORMAT, HEADING, TABLE_FILE};
use super::resolve::resolve;
use super::sections::SECTIONS;
use super::settings::Case;
use crate::error::Result;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ResolvedCase {
    pub case: String,
    /// The motion table, as plain CSV.
    pub table: Option<String>,
}

impl Case {
    pub fn resolved(&self) -> ResolvedCase {
        let mut case = format!("{HEADING}{FORMAT}\n");
        let mut sections = Vec::from_iter(SECTIONS.iter().map(|section| section.name.to_string()));
        let others = (self.plates[1..].iter()).flat_map(|plate| {
            ["motion", "body"].map(|section| format!("{section}.{}", plate.name))
        });
        let place = sections
            .iter()
            .position(|name| name == "viscous")
            .unwrap_or_default();
        sections.splice(place..place, others);
        for section in sections {
            let (mut heading, lower) = (Some(format!("\n[{section}]\n")), section.to_lowercase());
            for setting in &self.settings {
                let Some((_, key)) = setting
                    .name
                    .rsplit_once('.')
                    .filter(|(own, _)| *own == lower)
                else {
                    continue;
                };
                let note = setting.note.as_ref().map(|note| format!("  # {note}"));
                case += &heading.take().unwrap_or_default();
                case += &format!("{key} = {}{}\n", setting.value, note.unwrap_or_default());
            }
        }
        ResolvedCase {
            case,
            table: self.table.clone(),
        }
    }
}

impl ResolvedCase {
    /// Tells the case.in of a run from a user's own file of that name.
    pub fn is_resolved(text: &str) -> bool {
        text.starts_with(HEADING)
    }

    /// Whether a resolved case has a table beside it.
    pub fn needs_table(case: &str) -> bool {
        case.contains(TABLE_FILE)
    }

    /// The resolved case that a run saved at `path`, with its table; none for any other file.
    pub fn read(path: &Path) -> Option<Self> {
        let case = fs::read_to_string(path)
            .ok()
            .filter(|text| Self::is_resolved(text))?;
        let table = match Self::needs_table(&case) {
            true => Some(fs::read_to_string(path.with_file_name(TABLE_FILE)).ok()?),
            false => None,
        };
        Some(Self { case, table })
    }

    /// The case as one text, with its table in it.
    pub fn with_tables(&self) -> String {
        let Some(table) = &self.table else {
            return self.case.clone();
        };
        let rows = table.trim_end().replace('\n', " | ");
        (self.case).replace(
            &format!("\nfile = {TABLE_FILE}\n"),
            &format!("\ntable = {rows}\n"),
        )
    }

    /// The case again, without reading any file.
    pub fn open(&self, overrides: &[String]) -> Result<Case> {
        resolve(&self.document(overrides))
    }

    pub(super) fn document(&self, overrides: &[String]) -> Document {
        Document {
            stored_table: self.table.clone(),
            ..Document::parse("the stored case", &self.case, overrides)
        }
    }
}
