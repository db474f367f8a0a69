//! Loads from a table made elsewhere: a measurement, or another program's result.

use std::path::Path;

use super::loads::{Labelled, VOCABULARY};
use super::picking::pick;
use super::request::Request;
use crate::case::rounded;
use crate::import::table::{Gaps, Table, TableColumn, list_lines};
use crate::import::text::read_text;
use crate::import::units::{Quantity, Units};
use crate::results::history::History;

const LARGEST_MEGABYTES: u64 = 4096;

/// The loads at `path` in the model's units. An error, and each warning, starts with the path.
pub fn read(
    path: &Path,
    request: &Request,
    units: &Units,
    all_warnings: &mut Vec<String>,
) -> Result<Vec<Labelled>, String> {
    let name = path.display().to_string();
    let text = read_text(path, LARGEST_MEGABYTES).map_err(|cause| format!("{name} {cause}"))?;
    // A forces.csv that does not end its last line is still being written.
    let is_ours = text.starts_with("time,normal_force,tangential_force");
    let end = if is_ours { text.rfind('\n') } else { None };
    let table = Table::new(&name, &text[..end.unwrap_or(text.len())], VOCABULARY)?;
    let (in_header, mut warnings) = (|cause: String| table.at(table.line, &cause), Vec::new());
    let (mut time, mut loads) = pick(
        &table,
        request.columns.as_deref(),
        request.load,
        &mut warnings,
    )
    .map_err(in_header)?;
    if is_ours {
        let is_si = path.ends_with("forces_si.csv");
        let unit = |quantity| if is_si { units.written(quantity) } else { "-" };
        time.heading.unit = unit(Quantity::Time).into();
        for (column, meaning) in &mut loads {
            column.heading.unit = unit(meaning.quantity()).into();
        }
    }

    let columns: Vec<_> = loads.iter().map(|(column, _)| column).collect();
    let numbers = table.numbers(&time, &columns, table.widest(), Gaps::Note)?;
    if !numbers.timeless.is_empty() {
        warnings.push(format!(
            "left out for want of a time: {}",
            list_lines(&numbers.timeless)
        ));
    }
    // Where the user gives a factor, a unit that cannot be converted is no surprise.
    let factor =
        |column: &TableColumn, quantity, given: Option<f64>, warnings: &mut Vec<String>| {
            let mut own = Vec::new();
            let factor = column
                .conversion(quantity, units, &mut own)
                .map_err(in_header);
            warnings.extend(own.into_iter().filter(|_| given.is_none()));
            factor.map(|factor| factor.unwrap_or(1.0))
        };
    let mut time_scale = factor(&time, Quantity::Time, request.time_scale, &mut warnings)?;
    if let (Some(speed), Some(chord)) = (table.setting("magUInf"), table.setting("lRef"))
        && speed / chord > 0.0
        && request.time_scale.is_none()
    {
        // OpenFOAM's coefficients come with the scales of their times.
        time_scale = speed / chord;
    }

    let mut found = Vec::new();
    for ((column, meaning), values) in loads.iter().zip(&numbers.columns) {
        let (filled, gaps): (Vec<_>, Vec<_>) =
            (0..values.len()).partition(|&row| !values[row].is_nan());
        let shown = column.describe();
        if !gaps.is_empty() {
            let lines = list_lines(&Vec::from_iter(gaps.iter().map(|&row| numbers.lines[row])));
            warnings.push(format!("{shown} has no number on {lines}: left out"));
        }
        if filled.len() < 2 {
            continue;
        }
        let scale = match meaning.is_coefficient {
            true => 0.5,
            false => factor(column, meaning.quantity(), request.scale, &mut warnings)?,
        } * column.sign;
        let history = History::default()
            .with(
                "time",
                filled.iter().map(|&row| time_scale * numbers.times[row]),
            )
            .with(
                meaning.load.name,
                filled.iter().map(|&row| scale * values[row]),
            );
        let factors = describe(" ×", scale) + &describe(", its times ×", time_scale);
        found.push(Labelled {
            model: meaning.model,
            load: meaning.load,
            history,
            origin: format!("{shown} of {name}{factors}"),
        });
    }
    if found.is_empty() {
        warnings.push("a history needs at least two rows of numbers".into());
        return Err(format!("{name}: {}", warnings.join("; ")));
    }
    share_moments(&mut found);
    all_warnings.extend(warnings.iter().map(|text| format!("{name}: {text}")));
    Ok(found)
}

/// Gives each normal force its model's moment, which helps to tell it from noise.
fn share_moments(sides: &mut [Labelled]) {
    let moments = sides.iter().filter(|side| side.load.name == "moment");
    for (model, moment) in Vec::from_iter(moments.map(|side| (side.model, side.series()))) {
        let is_partner =
            |side: &&mut Labelled| side.model == model && side.load.name == "normal_force";
        for side in sides.iter_mut().filter(is_partner) {
            let force = side.series();
            side.history = side
                .history
                .clone()
                .with("moment", force.points().map(|[time, _]| moment.at(time)));
        }
    }
}

/// Nothing for a factor of 1.
pub fn describe(words: &str, factor: f64) -> String {
    match factor {
        1.0 => String::new(),
        _ => format!("{words} {}", rounded(factor, 6)),
    }
}
