//! The keys of `kind = table`, and the way from a file to a motion.
//!
//! `columns` says what each column holds, and `reading` gives their numbers as a `record`.
//! `fitting` turns that into curves, by way of `edges`, `angles`, `held` readings and the `cycle`.

mod angles;
mod columns;
mod cycle;
mod edges;
mod fitting;
mod held;
mod noise;
mod reading;
mod record;
mod seam;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};
use std::path::PathBuf;

use super::document::{Origin, TABLE_FILE};
use super::examples;
use super::plan::{Plan, Tunnel};
use super::reader::Reader;
use super::values::{self, Parsed};
use crate::import::text;
use crate::motion::{Motion, Smoothing};
use angles::Wrap;
pub use record::is_same;
use record::{Record, Rules};

const FILE: &str = "motion.file";
const COLUMNS: &str = "motion.columns";
const LARGEST_MEGABYTES: u64 = 512;

pub fn read(reader: &mut Reader) -> Option<Plan> {
    // The resolved case names the clean copy, whose header makes `columns` needless.
    let file = reader.read(FILE, None, |written| {
        Ok((TABLE_FILE.to_string(), written.to_string()))
    });
    let tunnel = Tunnel::read(reader, 0.0);
    let wraps = [
        ("auto", Wrap::Automatic),
        ("off", Wrap::Off),
        ("180", Wrap::At(PI)),
        ("360", Wrap::At(TAU)),
    ];
    let wrap = reader.choice("motion.wrap", "auto", &wraps);
    let periodic = reader.read("motion.periodic", Some(false), values::switch);
    let gaining = reader.read("motion.gain", gaining("auto").ok(), gaining);
    let smoothing = reader.evaluate("motion.smoothing", Some(Smoothing::Off), values::smoothing);
    let rules = reader.choice(
        "motion.rules",
        "2",
        &[("1", Rules::First), ("2", Rules::Second)],
    );
    let record = load(reader, &file?.1, rules?)?;

    let (tunnel, table) = (tunnel?, record.clean_text(&reader.units));
    let options = fitting::Options {
        pivot: tunnel.pivot,
        stream: tunnel.stream.usual_speed(),
        periodic: periodic?,
        gaining: gaining?.1,
        wrap: wrap?,
        smoothing: smoothing?,
        rules: rules?,
    };
    let fit = fitting::fit(record, &options, &mut reader.warnings);
    let fit = fit
        .map_err(|(name, cause)| reader.reject(name, &cause))
        .ok()?;
    if options.smoothing == Smoothing::Automatic {
        reader.annotate(
            "motion.smoothing",
            format!("chosen: {}", fit.cutoffs.join(", ")),
        );
    }
    if !fit.notes.is_empty() {
        reader.annotate("motion.gain", fit.notes.join("; "));
    }
    let motion = Motion::from_curves(fit.curves, fit.end, tunnel.pivot, tunnel.stream);
    Some(Plan {
        period: fit.period,
        last_time: if options.periodic {
            f64::INFINITY
        } else {
            fit.end
        },
        formulas: tunnel.formulas,
        table: Some(table),
        ..Plan::new(motion, fit.end)
    })
}

/// The coordinates that gain in each cycle, unless that is left to the table.
fn gaining(text: &str) -> Parsed<(String, Option<Vec<&'static str>>)> {
    let text = text.to_lowercase().replace("alpha", "angle");
    let words: Vec<_> = text
        .split([',', ' '])
        .filter(|word| !word.is_empty())
        .collect();
    let names = Vec::from_iter(
        ["x", "y", "angle"]
            .into_iter()
            .filter(|name| words.contains(name)),
    );
    match words[..] {
        ["auto"] => Ok((text.clone(), None)),
        ["none" | "off"] => Ok(("none".into(), Some(names))),
        [_, ..] if names.len() == words.len() => Ok((names.join(", "), Some(names))),
        _ => Err("expected auto, none, or some of x, y and angle".into()),
    }
}

/// Reads the file whose name is `written`, or what a stored case has in its place.
fn load(reader: &mut Reader, written: &str, rules: Rules) -> Option<Record> {
    let document = reader.document;
    let list = document.get(COLUMNS).map(|entry| entry.value.as_str());
    let path = locate(reader, written);
    let units = reader.units;
    let mut parse = |file: (&str, &str), list, units| {
        Record::parse(file, list, units, rules, &mut reader.warnings)
    };
    let record = match (
        path,
        document.stored_table.as_deref(),
        examples::table(written),
    ) {
        (_, _, Some(built_in)) => parse((written, built_in), list, &units),
        (Some(path), stored, _) if path.exists() || stored.is_none() => {
            let name = path.display().to_string();
            text::read_text(&path, LARGEST_MEGABYTES)
                .map_err(|cause| format!("{name} {cause}"))
                .and_then(|text| parse((&name, &text), list, &units))
        }
        (None, ..) if document.is_overridden(FILE) || list.is_some() => {
            Err("a restart cannot change the table or its columns".into())
        }
        (_, Some(stored), _) => parse((TABLE_FILE, stored), None, &Default::default()),
        (_, None, _) => Err("the stored case lacks its table".into()),
    };
    record.map_err(|cause| reader.reject(FILE, &cause)).ok()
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
