//! What may change when a run is continued.

use std::path::Path;

use super::document::Document;
use super::motion_table;
use super::plates;
use super::resolve::resolve;
use super::resolved::ResolvedCase;
use super::sections::SECTIONS;
use super::settings::Case;
use crate::error::{Error, Result};

const END_TIME: &str = "run.end_time";
/// Of the changes that are refused.
const MOST_SHOWN: usize = 8;

/// The case that continues `stored`: that of `case_file` if there is one, with `overrides`.
pub fn resume(
    stored: &ResolvedCase,
    case_file: Option<&Path>,
    overrides: &[String],
) -> Result<Case> {
    let document = match case_file {
        Some(path) => Document::read(path, overrides)?,
        None => stored.document(overrides),
    };
    resume_document(stored, &document)
}

pub(super) fn resume_document(stored: &ResolvedCase, document: &Document) -> Result<Case> {
    let before = stored.open(&[])?;
    let given = Document {
        stored_tables: stored.document(&[]).stored_tables,
        ..document.clone()
    };
    let mut document = given.clone();
    let inherited = Vec::from_iter(SECTIONS.iter().flat_map(|section| section.inherited_keys()));
    for setting in &before.settings {
        if inherited.contains(&plates::general_name(&setting.name)) {
            document.inherit(&setting.name, &setting.value);
        }
    }
    // The plates keep their order in the checkpoint, and the spelling of their folders.
    let stored_names = before.plates[1..].iter().map(|plate| &plate.name);
    for name in stored_names.rev() {
        let mut names = document.plate_names.iter();
        if let Some(place) = names.position(|own| own.to_lowercase() == name.to_lowercase()) {
            document.plate_names.remove(place);
            document.plate_names.insert(0, name.clone());
        }
    }
    // A changed case may not suit what it inherits. The change is then the cause to name.
    let mut case = resolve(&document).or_else(|error| {
        compare(&before, &resolve(&given).map_err(|_| error.clone())?)?;
        Err(error)
    })?;
    // A requeued job names the original case file, which must not undo an extension.
    if case.end_time < before.end_time && !document.is_overridden(END_TIME) {
        let (shorter, longer) = (case.end_time, before.end_time);
        case = resolve(&document.with(END_TIME, &longer.to_string()))?;
        case.warnings.push(format!(
            "the run keeps its end time of {longer}, though {} says {shorter}; \
             to shorten it, add {END_TIME}={shorter} to the command",
            document.name
        ));
    }
    compare(&before, &case)?;
    Ok(case)
}

/// `stored`, with the end time of `other` if that is later. The two must be of the same run.
pub fn with_later_end(stored: &ResolvedCase, other: &ResolvedCase) -> Result<ResolvedCase> {
    let (case, other) = (stored.open(&[])?, other.open(&[])?);
    compare(&other, &case)?;
    if other.end_time <= case.end_time {
        return Ok(stored.clone());
    }
    let longer = stored.open(&[format!("{END_TIME}={}", other.end_time)])?;
    Ok(longer.resolved())
}

/// Refuses a case that is not the `stored` one in all that bears on the flow.
pub fn check_same_run(stored: &ResolvedCase, case: &Case) -> Result<()> {
    if *stored == case.resolved() {
        return Ok(());
    }
    compare(&stored.open(&[])?, case)
}

fn compare(before: &Case, after: &Case) -> Result<()> {
    let is_free = |name: &str| {
        // Units bear on the flow only through the Reynolds number and the table.
        let free = [
            END_TIME,
            "run.period",
            "run.settle",
            // An immersed grid grows to hold a new region.
            "viscous.region",
            "output.",
            "checkpoint.",
            "units.",
        ];
        free.iter().any(|start| name.starts_with(start))
    };
    let squeezed = |value: &str| value.replace(' ', "").to_lowercase();
    let change = |name: &str| {
        let [old, new] = [before, after].map(|case| case.value(name).unwrap_or("not set"));
        let has_changed = !is_free(name) && squeezed(old) != squeezed(new);
        has_changed.then(|| format!("{name} was {old} and is now {new}"))
    };
    let dropped = (before.settings.iter()).filter(|old| after.value(&old.name).is_none());
    let names = after
        .settings
        .iter()
        .chain(dropped)
        .map(|setting| setting.name.as_str());
    let mut changes: Vec<_> = names.filter_map(change).take(MOST_SHOWN).collect();
    for (name, new) in &after.tables {
        if before
            .tables
            .get(name)
            .is_some_and(|old| !motion_table::is_same(old, new))
        {
            changes.push(format!("motion.file, read with its columns, its rate and [units], gives another table than {name}"));
        }
    }
    if before.probes != after.probes && !(before.probes.is_empty() || after.probes.is_empty()) {
        changes.push(
            "not output.probes once there are some, as probes.csv would lose its past".into(),
        );
    }
    if changes.is_empty() {
        return Ok(());
    }
    Err(Error::Input(format!(
        "a restart may change only {END_TIME}, run.period, run.settle, viscous.region, [output], [checkpoint] and [units], but {}. \
         Undo that, or start a new run with --out or --overwrite",
        changes.join("; ")
    )))
}
