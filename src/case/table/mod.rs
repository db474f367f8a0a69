//! The keys of `kind = table`, and the way from a file to a motion.
//!
//! `dialect` splits lines into cells, `header` and `columns` say what each holds, `rows` reads the
//! numbers into a [`Table`], and `fitting` turns that into curves, closing any `cycle`.

mod columns;
mod cycle;
pub mod dialect;
mod fitting;
mod header;
mod rows;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

use super::document::{Origin, TABLE_FILE};
use super::plan::{Plan, pivot_and_stream};
use super::reader::Reader;
use super::{text, values};
use crate::motion::{Motion, Smoothing};
use columns::Column;

const FILE: &str = "motion.file";
const COLUMNS: &str = "motion.columns";
const LARGEST_MEGABYTES: u64 = 512;

/// The numbers of a table, as they were written.
#[derive(Debug, PartialEq)]
struct Table {
    /// They increase.
    times: Vec<f64>,
    columns: Vec<(Column, Vec<f64>)>,
}

impl Table {
    /// Plain CSV that reads back exactly, and is the same however the table was saved.
    fn clean_text(&self) -> String {
        let names: String = self
            .columns
            .iter()
            .map(|(column, _)| format!(",{}", column.name()))
            .collect();
        let mut text = format!("time{names}\n");
        let mut digits = ryu::Buffer::new();
        for (row, time) in self.times.iter().enumerate() {
            text += digits.format(time + 0.0);
            for (_, values) in &self.columns {
                text.push(',');
                text += digits.format(values[row] + 0.0);
            }
            text.push('\n');
        }
        text
    }
}

pub fn read(reader: &mut Reader) -> Option<Plan> {
    let table = load(reader);
    let frame = pivot_and_stream(reader);
    let periodic = reader.read("motion.periodic", Some(false), values::switch);
    let smoothing = reader.read("motion.smoothing", Some(Smoothing::Off), values::smoothing);
    let (table, (pivot, stream), periodic) = (table?, frame?, periodic?);

    let fit = fitting::fit(&table, periodic, smoothing?, stream, &mut reader.warnings);
    let fit = fit
        .map_err(|(name, cause)| reader.reject(name, &cause))
        .ok()?;
    if smoothing == Some(Smoothing::Automatic) {
        reader.annotate(fit.describe_smoothing());
    }
    Some(Plan {
        period: periodic.then_some(fit.end),
        last_time: if periodic { f64::INFINITY } else { fit.end },
        table: Some(table.clean_text()),
        ..Plan::new(
            Motion::from_curves(fit.curves, fit.end, pivot, stream),
            fit.end,
        )
    })
}

/// Reads the file. The resolved case names the clean copy, whose header makes `columns` needless.
fn load(reader: &mut Reader) -> Option<Table> {
    let file = reader.read(FILE, None, |written| {
        Ok((TABLE_FILE.to_string(), written.to_string()))
    });
    let listed = reader
        .document
        .get(COLUMNS)
        .map(|entry| columns::parse_list(&entry.value));
    let listed = listed
        .transpose()
        .map_err(|cause| reader.reject(COLUMNS, &cause))
        .ok()?;
    let (_, written) = file?;

    let path = locate(reader, &written);
    let table = match (path, reader.document.stored_table.as_deref()) {
        (Some(path), stored) if path.exists() || stored.is_none() => {
            let name = path.display().to_string();
            text::read_text(&path, LARGEST_MEGABYTES)
                .map_err(|cause| format!("{name} {cause}"))
                .and_then(|text| rows::parse(&name, &text, listed, &mut reader.warnings))
        }
        (None, _) if reader.document.is_overridden(FILE) || listed.is_some() => {
            Err("a restart cannot change the table or its columns".into())
        }
        (_, Some(stored)) => rows::parse(TABLE_FILE, stored, None, &mut reader.warnings),
        (_, None) => Err("the stored case lacks its table".into()),
    };
    table.map_err(|cause| reader.reject(FILE, &cause)).ok()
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
