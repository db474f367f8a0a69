//! A sweep's report: for each case file, the study's grid of force panels and maps of its results.

mod force_grid;
mod group;
mod map;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::draw::rounded;
use super::page::Page;
use super::report::warnings;
use super::results::read_summary;
use super::style::distinct;
use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::import::text::{excerpt, nearest};
use crate::results::sweep_table::{SweepRow, SweepTable};
use crate::storage::layout::{RunDirectory, SWEEP_TABLE, SweepFigures};

const ERROR: &str = "relative_l1_error";
const ERROR_MAP: &str =
    "Relative L1 error between the models' normal forces. A run with none says why.";
/// The colours reach at least this error, so that most maps of it can be compared by eye.
const ERROR_REACH: [f64; 2] = [0.0, 0.5];
/// Mapped without being asked for, wherever a run has one.
const USUAL_MAPS: [&str; 4] = [
    "efficiency",
    "harvest_efficiency",
    "damper_efficiency",
    "speed",
];
const MAP: &str = "A star marks a mean that has not settled.";
const FORCE_GRID: &str = "The normal force on the first plate of each run, on axes of its own.";

pub fn report(path: &Path, maps: &[String]) -> Result<PathBuf> {
    let table = SweepTable::read(&path.join(SWEEP_TABLE))?;
    let mut mapped = Vec::from_iter(USUAL_MAPS.iter().flat_map(|name| columns(&table, name)));
    // A plate that is held has only the stream's speed, which is the unit.
    mapped.retain(|column| {
        let mut values = table.rows.iter().filter_map(|run| run.number(column));
        values.any(|value| (value - 1.0).abs() > 1e-9)
    });
    for name in maps {
        mapped.extend(requested_columns(&table, name)?);
    }
    let mut page = Page::new(path);
    page.paragraph(&status_counts(&table));
    let mut all_warnings = BTreeMap::<_, Vec<_>>::new();
    for run in table.rows.iter().map(SweepRow::run) {
        let summary = read_summary(&RunDirectory::new(path.join(&run)));
        for warning in summary.iter().flat_map(warnings) {
            all_warnings.entry(warning).or_default().push(run.clone());
        }
    }
    let with_runs = |(warning, runs): (String, Vec<String>)| match runs.len() {
        all if all > 1 && all == table.rows.len() => format!("Every run: {warning}"),
        _ => format!("{}: {warning}", runs.join(", ")),
    };
    page.warnings(&Vec::from_iter(all_warnings.into_iter().map(with_runs)));
    let (groups, mapped) = (group::groups(&table), distinct(mapped));
    for group in &groups {
        let names = SweepFigures::of((groups.len() > 1).then_some(&group.name));
        page.heading(&group.name);
        let errors = Vec::from_iter(group.runs.iter().filter_map(|run| run.number(ERROR)));
        if !errors.is_empty() {
            let mean = rounded(errors.iter().sum::<f64>() / errors.len() as f64, 3);
            let (counted, all) = (errors.len(), group.runs.len());
            page.paragraph(&format!(
                "Mean relative L1 error: {mean}, over {counted} of {all} runs."
            ));
        }
        let figure = map::figure(group, ERROR, &ERROR_REACH);
        page.figure(&names.error_map(), figure, ERROR_MAP)?;
        for column in &mapped {
            let figure = map::figure(group, column, &[]);
            page.figure(&names.map(column), figure, &format!("{column}. {MAP}"))?;
        }
        for (part, figure) in (1..).zip(force_grid::figures(group, path)) {
            page.figure(&names.force_grid(part), figure, FORCE_GRID)?;
        }
    }
    page.heading("Runs");
    page.table(&outline(&table));
    page.note("sweep.csv also has each run's parameters and means; `platesim plot --map COLUMN` draws any of them.");
    page.save()
}

/// The column of that name, or that of each model, plate and total. A column's name must be able to
/// stand in a file's.
fn columns<'a>(table: &'a SweepTable, name: &str) -> Vec<&'a str> {
    let models = ModelKind::ALL.map(|model| format!("{}_", model.name()));
    let groups = table
        .columns
        .iter()
        .filter_map(|column| column.strip_suffix("settled"));
    let prefixes = groups.chain(models.iter().map(String::as_str)).chain([""]);
    let wanted = Vec::from_iter(prefixes.map(|prefix| format!("{prefix}{name}").to_lowercase()));
    let all = table.columns.iter().filter(|column| !column.contains('/'));
    let found = all.filter(|column| wanted.contains(&column.to_lowercase()));
    found.map(String::as_str).collect()
}

/// Likewise, for a name that a user has typed.
fn requested_columns<'a>(table: &'a SweepTable, name: &str) -> Result<Vec<&'a str>> {
    let (found, typed) = (columns(table, name.trim()), excerpt(name));
    let has_numbers = |run: &SweepRow| found.iter().any(|column| run.number(column).is_some());
    let cause = if found.is_empty() {
        let names = table
            .columns
            .iter()
            .map(|name| name.trim_start_matches("viscous_"));
        let nearest = nearest(name, names);
        format!("sweep.csv has no column {typed}; did you mean `{nearest}`?")
    } else if !table.rows.iter().any(has_numbers) {
        format!("no run in sweep.csv has a number for {typed}")
    } else {
        return Ok(found);
    };
    Err(Error::Input(cause))
}

/// Such as "Runs: 8 done, 1 failed."
fn status_counts(table: &SweepTable) -> String {
    let statuses = || table.rows.iter().map(|run| run.cell("status"));
    let count = |status| format!("{} {status}", statuses().filter(|&s| s == status).count());
    match Vec::from_iter(distinct(statuses()).into_iter().map(count)).join(", ") {
        counts if counts.is_empty() => "Runs: none.".into(),
        counts => format!("Runs: {counts}."),
    }
}

/// A header, and each run's folder, status, error and time. sweep.csv has the rest.
fn outline(table: &SweepTable) -> Vec<Vec<String>> {
    let row = |run: &SweepRow| {
        let number = |column| run.number(column).map_or(String::new(), |x| rounded(x, 3));
        let status = run.cell("status").to_string();
        vec![run.run(), status, number(ERROR), number("seconds")]
    };
    let header = ["run", "status", "relative L1 error", "seconds"].map(String::from);
    Vec::from_iter(
        [header.into()]
            .into_iter()
            .chain(table.rows.iter().map(row)),
    )
}
