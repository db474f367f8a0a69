//! A case as text that pins every value: what is broadcast, checkpointed and saved with results.

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::document::{Document, FORMAT, HEADING};
use super::resolve::resolve;
use super::sections::SECTIONS;
use super::settings::Case;
use crate::error::Result;

/// Each motion table as plain CSV, by the name of its file beside a resolved case.
pub type MotionTables = BTreeMap<String, Arc<str>>;

/// That name, for the first plate or for another.
pub fn table_file(plate: Option<&str>) -> String {
    plate.map_or("motion.csv".into(), |name| {
        format!("motion_{}.csv", name.to_lowercase())
    })
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ResolvedCase {
    pub case: String,
    /// The first plate's motion table, as plain CSV.
    pub table: Option<String>,
    /// The other plates', by the names of their files. There were none before format 3.
    #[serde(default)]
    pub other_tables: BTreeMap<String, String>,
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
        ResolvedCase::new(case, |name| {
            self.tables
                .get(name)
                .map(|table| table.to_string())
                .ok_or(())
        })
        .expect("a case has each table that it names")
    }
}

impl ResolvedCase {
    /// The resolved `case`, with each table that it names as `find` gives it.
    pub fn new<E>(
        case: String,
        mut find: impl FnMut(&str) -> std::result::Result<String, E>,
    ) -> std::result::Result<Self, E> {
        let mut other_tables = BTreeMap::new();
        for name in Self::table_files(&case) {
            other_tables.insert(name.to_string(), find(name)?);
        }
        let table = other_tables.remove(&table_file(None));
        Ok(Self {
            case,
            table,
            other_tables,
        })
    }

    /// Tells the case.in of a run from a user's own file of that name.
    pub fn is_resolved(text: &str) -> bool {
        text.starts_with(HEADING)
    }

    /// The names of the tables that the text of a resolved case has beside it.
    pub fn table_files(case: &str) -> impl Iterator<Item = &str> {
        let names = case.lines().filter_map(|line| line.strip_prefix("file = "));
        names.filter(|name| Self::is_table_file(name))
    }

    /// Whether a resolved case could call a table by this `name`.
    pub fn is_table_file(name: &str) -> bool {
        let stem = name.strip_suffix(".csv").unwrap_or_default();
        stem.starts_with("motion") && stem.chars().all(|c| c.is_alphanumeric() || c == '_')
    }

    /// Each table's file name and text.
    pub fn tables(&self) -> impl Iterator<Item = (String, &str)> {
        let first = self.table.as_deref().map(|table| (table_file(None), table));
        first.into_iter().chain(
            self.other_tables
                .iter()
                .map(|(name, table)| (name.clone(), table.as_str())),
        )
    }

    /// The resolved case that a run saved at `path`, with its tables; none for any other file.
    pub fn read(path: &Path) -> Option<Self> {
        let case = fs::read_to_string(path)
            .ok()
            .filter(|text| Self::is_resolved(text))?;
        Self::new(case, |name| fs::read_to_string(path.with_file_name(name))).ok()
    }

    /// The case as one text, with its tables in it.
    #[cfg(any(test, feature = "python"))]
    pub fn with_tables(&self) -> String {
        self.tables()
            .fold(self.case.clone(), |case, (name, table)| {
                let rows = table.trim_end().replace('\n', " | ");
                case.replace(
                    &format!("\nfile = {name}\n"),
                    &format!("\ntable = {rows}\n"),
                )
            })
    }

    /// The case again, without reading any file.
    pub fn open(&self, overrides: &[String]) -> Result<Case> {
        resolve(&self.document(overrides))
    }

    pub(super) fn document(&self, overrides: &[String]) -> Document {
        Document {
            stored_tables: self
                .tables()
                .map(|(name, table)| (name, table.into()))
                .collect(),
            ..Document::parse("the stored case", &self.case, overrides)
        }
    }
}
