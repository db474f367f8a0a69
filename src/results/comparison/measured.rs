//! Loads from a table made elsewhere: a measurement, or another program's result.

use std::path::Path;

use super::loads::{Labelled, Meaning};
use super::picking::{Column, pick};
use crate::import::table::{Gaps, Heading, Table, list_lines};
use crate::import::text::read_text;
use crate::import::units::{Quantity, Units};
use crate::results::history::History;

const LARGEST_MEGABYTES: u64 = 4096;

/// What is known of a table beyond its own text.
#[derive(Clone, Copy, Default)]
pub struct Reading<'a> {
    pub load: Option<Meaning>,
    pub columns: Option<&'a str>,
    pub units: Units,
    /// Whether the user gives a factor for the loads, and one for the times. A unit that cannot
    /// be converted is then no surprise.
    pub is_scaled: [bool; 2],
}

/// The loads at `path` in the model's units. An error, and each warning, starts with the path.
pub fn read(
    path: &Path,
    reading: Reading,
    warnings: &mut Vec<String>,
) -> Result<Vec<Labelled>, String> {
    let name = path.display().to_string();
    let text = read_text(path, LARGEST_MEGABYTES).map_err(|cause| format!("{name} {cause}"))?;
    // A forces.csv that does not end its last line is still being written.
    let is_ours = text.starts_with("time,normal_force,tangential_force");
    let end = if is_ours { text.rfind('\n') } else { None };
    let table = Table::new(&name, &text[..end.unwrap_or(text.len())], |heading| {
        Meaning::of(heading).is_some() || heading.name == "force"
    })?;
    let (in_header, mut doubts) = (|cause: String| table.at(table.line, &cause), Vec::new());
    let (mut time, mut loads) =
        pick(&table, reading.columns, reading.load, &mut doubts).map_err(in_header)?;
    if is_ours {
        let is_si = path.ends_with("forces_si.csv");
        let columns = loads
            .iter_mut()
            .map(|(column, meaning)| (column, meaning.load.quantity));
        for (column, quantity) in columns.chain([(&mut time, Quantity::Time)]) {
            column.heading.unit = if is_si {
                reading.units.written(quantity)
            } else {
                "-"
            }
            .into();
        }
    }

    let places = [&time]
        .into_iter()
        .chain(loads.iter().map(|(column, _)| column));
    let wanted: Vec<_> = places
        .map(|column| (column.place, column.heading.name.as_str()))
        .collect();
    let numbers = table.numbers(&wanted, table.width.max(table.headings.len()), Gaps::Note)?;
    if !numbers.timeless.is_empty() {
        doubts.push(format!(
            "left out for want of a time: {}",
            list_lines(&numbers.timeless)
        ));
    }
    let mut pace = factor(&time, Quantity::Time, reading, &mut doubts).map_err(in_header)?;
    if let (Some(speed), Some(chord)) = (table.setting("magUInf"), table.setting("lRef"))
        && speed / chord > 0.0
        && !reading.is_scaled[1]
    {
        // OpenFOAM's coefficients come with the scales of their times.
        pace = speed / chord;
    }

    let mut found = Vec::new();
    for ((column, meaning), values) in loads.iter().zip(&numbers.columns) {
        let rows = (0..values.len()).partition(|&row| !values[row].is_nan());
        let (filled, gaps): (Vec<_>, Vec<_>) = rows;
        if !gaps.is_empty() {
            let lines: Vec<_> = gaps.iter().map(|&row| numbers.lines[row]).collect();
            doubts.push(format!(
                "{} has no number on {}: left out",
                column.describe(),
                list_lines(&lines)
            ));
        }
        if filled.len() < 2 {
            continue;
        }
        let size = column.sign
            * match meaning.is_coefficient {
                true => 0.5,
                false => factor(column, meaning.load.quantity, reading, &mut doubts)
                    .map_err(in_header)?,
            };
        let keep =
            |all: &[f64], factor| Vec::from_iter(filled.iter().map(|&row| factor * all[row]));
        let columns = [
            ("time", keep(&numbers.times, pace)),
            (meaning.load.name, keep(values, size)),
        ];
        let history = History::from_iter(columns);
        let origin = format!(
            "{} of {name}{}{}",
            column.describe(),
            describe(" ×", size),
            describe(", its times ×", pace)
        );
        found.push(Labelled {
            model: meaning.model,
            load: meaning.load,
            history,
            origin,
        });
    }
    // A table's moment helps to tell its normal force from noise.
    for moment in found
        .clone()
        .iter()
        .filter(|side| side.load.name == "moment")
    {
        let series = moment.series();
        for side in found
            .iter_mut()
            .filter(|side| side.model == moment.model && side.load != moment.load)
        {
            let values = Vec::from_iter(side.series().points().map(|[time, _]| series.at(time)));
            side.history = side.history.clone().with("moment", values);
        }
    }
    if found.is_empty() {
        doubts.push("a history needs at least two rows of numbers".into());
        return Err(format!("{name}: {}", doubts.join("; ")));
    }
    warnings.extend(doubts.iter().map(|doubt| format!("{name}: {doubt}")));
    Ok(found)
}

/// What puts a column into the model's units.
fn factor(
    column: &Column,
    quantity: Quantity,
    reading: Reading,
    doubts: &mut Vec<String>,
) -> Result<f64, String> {
    let heading = Heading {
        text: match column.heading.text.as_str() {
            "" => (column.place + 1).to_string(),
            text => text.into(),
        },
        ..column.heading.clone()
    };
    let mut own = Vec::new();
    let factor = heading.conversion(quantity, &reading.units, &mut own)?;
    if !reading.is_scaled[usize::from(quantity == Quantity::Time)] {
        doubts.append(&mut own);
    }
    Ok(factor.unwrap_or(1.0))
}

/// Nothing for a factor of 1.
pub fn describe(words: &str, factor: f64) -> String {
    let rounded: f64 = format!("{factor:.5e}").parse().unwrap_or(factor);
    if factor == 1.0 {
        String::new()
    } else {
        format!("{words} {rounded}")
    }
}
