//! Where a motion's table comes from: a file, the case itself, an example, or a stored case.

use std::path::PathBuf;

use super::record::{Record, Rules};
use crate::case::document::Origin;
use crate::case::examples;
use crate::case::reader::Reader;
use crate::case::resolved::table_file;
use crate::import::table::LARGEST_MEGABYTES;
use crate::import::text;
use crate::import::units::Units;

const FILE: &str = "motion.file";
const TABLE: &str = "motion.table";
const COLUMNS: &str = "motion.columns";
const RATE: &str = "motion.rate";

pub enum Source {
    /// Its name, as the case gives it.
    File(String),
    Text(String),
}

impl Source {
    /// Of `file` and `table`, one on the command line replaces the other in the file. Either way,
    /// the resolved case names the clean copy, which needs no `columns` or `rate`.
    pub fn read(reader: &mut Reader) -> Option<Self> {
        let document = reader.document;
        let [has_new_file, has_new_table] = [FILE, TABLE].map(|name| document.is_overridden(name));
        let table = document
            .get(TABLE)
            .filter(|_| has_new_table || !has_new_file);
        let copy = |written: &str| (table_file(document.plate.as_deref()), written.to_string());
        let (_, written) =
            reader.read(FILE, table.map(|_| copy("")), |written| Ok(copy(written)))?;
        let Some(table) = table else {
            return Some(Self::File(written));
        };
        let is_clear = written.is_empty() || has_new_table != has_new_file;
        reader.require(is_clear, TABLE, "motion.file gives a table too; keep one")?;
        Some(Self::Text(match table.value.contains(['\n', '\r']) {
            true => table.value.clone(),
            false => table.value.replace('|', "\n"),
        }))
    }

    pub fn load(self, reader: &mut Reader, rules: Rules, chord: f64) -> Option<Record> {
        let (document, units) = (reader.document, reader.units);
        let list = document.get(COLUMNS).map(|entry| entry.value.as_str());
        let rate = match document.get(RATE) {
            Some(_) => Some(reader.frequency(RATE)?),
            None => None,
        };
        let (key, path) = match &self {
            Self::File(written) => (FILE, locate(reader, written)),
            Self::Text(_) => (TABLE, None),
        };
        let (copy, warnings) = (table_file(document.plate.as_deref()), &mut reader.warnings);
        let mut parse = |name: &str, text: &str| {
            Record::parse((name, text), (list, rate), &units, rules, chord, warnings)
        };
        let record = match (self, path, document.stored_tables.get(&copy)) {
            (Self::Text(text), ..) => {
                text::decode(text.into_bytes()).and_then(|text| parse(TABLE, &text))
            }
            (Self::File(name), ..) if examples::table(&name).is_some() => {
                parse(&name, examples::table(&name)?)
            }
            (_, Some(path), stored) if path.exists() || stored.is_none() => {
                let name = path.display().to_string();
                let text = text::read_text(&path, LARGEST_MEGABYTES);
                text.map_err(|cause| format!("{name} {cause}"))
                    .and_then(|text| parse(&name, &text))
            }
            (_, None, _) if document.is_overridden(FILE) || list.is_some() || rate.is_some() => {
                Err("a restart cannot change the table, its columns or its rate".into())
            }
            (.., Some(stored)) => Record::parse(
                (&copy, stored),
                (None, None),
                &Units::default(),
                rules,
                chord,
                warnings,
            ),
            (.., None) => Err("the stored case lacks its table".into()),
        };
        record.map_err(|cause| reader.reject(key, &cause)).ok()
    }
}

/// A path is relative to the case file. One typed on the command line may also be relative to the
/// working directory, and one from Windows may have backslashes.
fn locate(reader: &Reader, written: &str) -> Option<PathBuf> {
    let folder = reader.document.folder.as_ref()?;
    let typed = reader.document.get(FILE)?.origin == Origin::CommandLine;
    let places = [
        folder.join(written),
        folder.join(written.replace('\\', "/")),
    ];
    let mut places = places.into_iter().chain(typed.then(|| written.into()));
    Some(
        places
            .find(|path| path.exists())
            .unwrap_or_else(|| folder.join(written)),
    )
}
