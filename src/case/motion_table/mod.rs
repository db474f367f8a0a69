//! The keys of `kind = table`, and the way from a file to a motion.
//!
//! `source` finds the text, `columns` says what each column holds, and `reading` gives their
//! numbers as a `record`.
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
mod source;
#[cfg(test)]
mod tests;

use std::f64::consts::{PI, TAU};

use super::plan::{CHORDS, Plan, Tunnel};
use super::reader::Reader;
use super::resolved::table_file;
use super::values::{self, Parsed};
use crate::motion::{Motion, Smoothing};
use angles::Wrap;
use columns::Column;
use record::Rules;
pub use record::is_same;
use source::Source;

pub fn read(reader: &mut Reader) -> Option<Plan> {
    let source = Source::read(reader);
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
    // The plate's chord is checked, and kept, with its other keys.
    let chord = reader
        .document
        .get("motion.chord")
        .and_then(|entry| values::number(&entry.value, &reader.constants, &CHORDS).ok());
    let record = source?.load(reader, rules?, chord.unwrap_or(1.0))?;
    let has_speed = record
        .columns
        .iter()
        .any(|(column, _)| *column == Column::Speed);
    let cause = "all plates share one stream, so only the first plate's table may have a `speed`; in motion.columns, `_` skips it";
    reader.require(
        !has_speed || reader.shared_stream.is_none(),
        "motion.kind",
        cause,
    )?;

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
        tables: [(table_file(reader.document.plate.as_deref()), table.into())].into(),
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
