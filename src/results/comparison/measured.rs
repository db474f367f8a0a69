//! Loads from a table made elsewhere: a measurement, or another program's result.

use std::path::Path;

use super::loads::{Labelled, Meaning, VOCABULARY};
use super::picking::{passed_over, pick};
use super::request::Request;
use crate::case::{Case, rounded};
use crate::import::table::{
    Gaps, LARGEST_MEGABYTES, Table, TableColumn, TimeSource, list_lines, list_some,
};
use crate::import::text::read_text;
use crate::import::units::{Quantity, Units};
use crate::results::history::History;

/// What is known of the run that a table is compared with.
#[derive(Clone, Copy, Default)]
pub struct Reference {
    units: Units,
    /// In chords from the left edge.
    pivot: Option<f64>,
}

impl Reference {
    pub fn of(case: &Case, plate: Option<&str>) -> Self {
        let plate = case
            .plates
            .iter()
            .find(|own| plate.is_none_or(|name| name.eq_ignore_ascii_case(&own.name)));
        Self {
            units: case.units,
            pivot: plate.map(|plate| plate.drive.pivot),
        }
    }
}

/// The loads at `path` in the model's units. An error, and each warning, starts with the path.
pub fn read(
    path: &Path,
    request: &Request,
    run: &Reference,
    all_warnings: &mut Vec<String>,
) -> Result<Vec<Labelled>, String> {
    let name = path.display().to_string();
    let text = read_text(path, LARGEST_MEGABYTES).map_err(|cause| format!("{name} {cause}"))?;
    // A forces.csv that does not end its last line is still being written.
    let is_ours = text.starts_with("time,normal_force,tangential_force");
    let end = if is_ours { text.rfind('\n') } else { None };
    let mut table = Table::new(
        &name,
        &text[..end.unwrap_or(text.len())],
        VOCABULARY,
        request.rate,
    )?;
    if is_ours {
        add_our_units(
            &mut table,
            path.ends_with("forces_si.csv").then_some(&run.units),
        );
    }
    let (in_header, mut warnings) = (|cause: String| table.at(table.line, &cause), Vec::new());
    let (time, mut loads) = pick(
        &table,
        request.columns.as_deref(),
        request.load,
        &mut warnings,
    )
    .map_err(in_header)?;
    let is_told =
        request.load.is_some() || request.columns.iter().any(|list| list.contains("moment"));
    for (column, meaning) in loads
        .iter_mut()
        .filter(|load| load.1.quantity() == Quantity::Moment)
    {
        place_moment(
            &table,
            column,
            meaning,
            run.pivot.filter(|_| !is_told),
            &mut warnings,
        );
    }
    if request.scale.is_none() && loads.iter().any(|load| load.1.is_coefficient) {
        warnings.extend(unlike_scales(&table, &run.units));
    }
    let time_scale =
        time_factor(&table, &time, request, &run.units, &mut warnings).map_err(in_header)?;
    let mut used: Vec<_> = loads.iter().map(|(column, _)| column).collect();
    let numbers = table.numbers(&time, &used, table.widest(), Gaps::Note, &mut warnings)?;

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
        let scale = column.sign
            * load_factor(column, *meaning, request, &run.units, &mut warnings)
                .map_err(in_header)?;
        let history = History::default()
            .with(
                "time",
                filled.iter().map(|&row| time_scale * numbers.times[row]),
            )
            .with(
                meaning.load.name,
                filled.iter().map(|&row| scale * values[row]),
            );
        let (factor, time_factor) = (describe(" ×", scale), describe(" ×", time_scale));
        found.push(Labelled {
            model: meaning.model,
            load: meaning.load,
            history,
            origin: format!(
                "{shown} of {name}{factor}, its times from {}{time_factor}",
                time.describe()
            ),
        });
    }
    if found.is_empty() {
        warnings.push("a history needs at least two rows of numbers".into());
        return Err(format!("{name}: {}", warnings.join("; ")));
    }
    share_moments(&mut found);
    used.extend(time.column());
    let others = passed_over(&table, &used);
    if !others.is_empty() && !is_ours {
        log::info!("{name}: columns not compared: {}", list_some(&others));
    }
    all_warnings.extend(warnings.iter().map(|text| format!("{name}: {text}")));
    Ok(found)
}

/// platesim's own tables are dimensionless, or else in the SI of some `units`.
fn add_our_units(table: &mut Table, units: Option<&Units>) {
    for heading in &mut table.headings {
        let quantity = Meaning::of(heading).map_or(Quantity::Time, Meaning::quantity);
        let unit = units.map_or("-", |units| units.written(quantity));
        heading.unit = unit.into();
    }
}

fn time_factor(
    table: &Table,
    time: &TimeSource,
    request: &Request,
    units: &Units,
    warnings: &mut Vec<String>,
) -> Result<f64, String> {
    let is_scaled = request.time_scale.is_some();
    if let TimeSource::Times(TableColumn { heading, .. }) = time {
        // A user's factor takes the place of any unit that is guessed.
        if is_scaled && (heading.is_unit_implied || heading.is_counter()) {
            return Ok(1.0);
        }
        // OpenFOAM's coefficients come with the scales of their times.
        let [speed, chord] = ["magUInf", "lRef"].map(|key| table.setting(key)?.first().copied());
        let factor = speed.zip(chord).map(|(speed, chord)| speed / chord);
        if let Some(factor) = factor.filter(|factor| !is_scaled && (1e-12..1e12).contains(factor)) {
            return Ok(factor);
        }
    }
    // Where the user gives a factor, a unit that cannot be converted is no surprise.
    let unheard = &mut Vec::new();
    table.time_factor(time, units, if is_scaled { unheard } else { warnings })
}

/// Likewise.
fn load_factor(
    column: &TableColumn,
    meaning: Meaning,
    request: &Request,
    units: &Units,
    warnings: &mut Vec<String>,
) -> Result<f64, String> {
    let factor = match request.scale {
        _ if meaning.is_coefficient => Some(0.5),
        Some(_) if column.heading.is_unit_implied => None,
        Some(_) => column.conversion(meaning.quantity(), units, &mut Vec::new())?,
        None => column.conversion(meaning.quantity(), units, warnings)?,
    };
    Ok(factor.unwrap_or(1.0))
}

/// OpenFOAM's scales are taken to be the plate's. Where `[units]` differ, its case may be a scaled
/// copy, or have a mesh of another depth; or else its coefficients are not the plate's.
fn unlike_scales(table: &Table, units: &Units) -> impl Iterator<Item = String> {
    let area = units
        .chord
        .zip(units.span)
        .map(|(chord, span)| chord * span);
    let scales = [
        ("magUInf", "speed", units.speed),
        ("lRef", "chord", units.chord),
        ("Aref", "area", area),
    ];
    scales.into_iter().filter_map(|(key, what, ours)| {
        let (theirs, ours) = (*table.setting(key)?.first()?, ours?);
        ((theirs / ours - 1.0).abs() > 1e-3).then(|| {
            format!(
                "{key} = {theirs} is taken to be the plate's {what} in that case, though it is {} \
                 by [units]; if it is not, correct the coefficients with --scale",
                rounded(ours, 6)
            )
        })
    })
}

/// Follows the axis and the centre that OpenFOAM states for a moment, as far as that is possible
/// without knowing where the plate lies in its mesh.
fn place_moment(
    table: &Table,
    column: &mut TableColumn,
    meaning: &mut Meaning,
    pivot: Option<f64>,
    warnings: &mut Vec<String>,
) {
    if meaning.is_coefficient
        && matches!(table.setting("pitchAxis").as_deref(), Some(&[_, _, z]) if z < 0.0)
    {
        column.sign = -column.sign;
    }
    let (Some(&[x, y, _]), "moment") = (table.setting("CofR").as_deref(), meaning.load.name) else {
        return;
    };
    let chord = table
        .setting("lRef")
        .and_then(|values| values.first().copied());
    let fraction = chord.map_or(f64::NAN, |chord| x.hypot(y) / chord);
    let reading = match pivot.filter(|pivot| x > 0.0 && (fraction - pivot).abs() < 1e-3) {
        Some(pivot) => {
            meaning.load = Meaning::named("pivot_moment").load;
            format!(
                "the pivot, as it is {pivot} chords from the origin; if it is the plate's centre, add --load moment"
            )
        }
        None => "the plate's centre; if it is the pivot, add --load pivot_moment".into(),
    };
    let shown = column.describe();
    warnings.push(format!(
        "the moment in {shown} is about CofR = ({x}, {y}), which is taken to be {reading}"
    ));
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
