//! The summary as it is printed at the end of a job: the results, then how far they can be trusted.

use std::iter::once;

use crate::case::{Case, ModelKind};
use crate::console::duration;
use crate::results::cycles::{Averages, Cycles};
use crate::results::uncertain::Uncertain;
use crate::storage::layout::RunDirectory;
use crate::storage::summary::{ModelSummary, Summary};

/// With more plates than this, only their total is shown.
const MOST_PLATES: usize = 3;
/// The most columns of means that stand side by side.
const MOST_COLUMNS: usize = 4;

/// A plate's or a total's means, under its title.
type Titled<'a> = (String, &'a Averages);

pub fn text(summary: &Summary, case: &Case, directory: &RunDirectory) -> String {
    let with_name = |kind: ModelKind| Some((kind.name(), summary.model(kind)?));
    let models = Vec::from_iter(ModelKind::ALL.into_iter().filter_map(with_name));
    let mut lines = vec![String::new()];

    let error = summary
        .relative_l1_error
        .map(|error| format!("{error:.4} between the models"));
    let error = error.or(summary.relative_l1_error_undefined.clone());
    lines.extend(error.map(|error| format!("relative L1 error of normal force: {error}")));

    let columns = Vec::from_iter(
        models
            .iter()
            .flat_map(|(name, model)| columns(name, model, case)),
    );
    for alike in columns.chunk_by(|a, b| a.1.heading() == b.1.heading()) {
        let per_table = match alike.len() {
            ..=MOST_COLUMNS => MOST_COLUMNS,
            both_models => both_models / 2,
        };
        lines.extend(alike.chunks(per_table).flat_map(|some| table(some, case)));
    }
    let without_means = models
        .iter()
        .filter(|(_, model)| model.averages.settled().is_none());
    lines.extend(without_means.flat_map(|(name, model)| whole_run(name, model)));
    lines.extend(verdict(&models));

    lines.extend(models.iter().map(|(name, model)| {
        let (steps, time, spent) = (model.steps, model.time, duration(model.seconds));
        format!("{name}: {steps} steps to t = {time:.3} in {spent}")
    }));
    let path = directory.path().display();
    lines.push(match &summary.reason {
        Some(reason) => format!("stopped with work left: {reason}. --restart continues {path}"),
        None => format!("results are in {path}"),
    });
    lines.join("\n")
}

fn columns<'a>(name: &str, model: &'a ModelSummary, case: &Case) -> Vec<Titled<'a>> {
    let Some(total) = &model.total else {
        return vec![(name.into(), &model.averages)];
    };
    let plates = case
        .plates
        .iter()
        .filter(|_| case.plates.len() <= MOST_PLATES);
    let each = plates.filter_map(|plate| Some((&plate.name[..], model.averages_of(&plate.name)?)));
    let titled = |(plate, averages)| (format!("{name}, {plate}"), averages);
    each.chain([("total", total)]).map(titled).collect()
}

/// Means of one kind, without the quantities that are zero or undefined in every column.
fn table(columns: &[Titled], case: &Case) -> Vec<String> {
    let Some(heading) = columns[0].1.heading() else {
        return Vec::new();
    };
    let titles = columns.iter().map(|column| column.0.clone());
    let mut rows = vec![Vec::from_iter(once(String::new()).chain(titles))];
    for name in Cycles::headlines(true).filter(|name| is_of_interest(name, case)) {
        let cell = |(_, averages): &Titled| averages.with_uncertainty(name).map(in_ascii);
        let cells = columns.iter().map(cell).map(Option::unwrap_or_default);
        if name == "thrust" || cells.clone().any(|cell| !["", "0"].contains(&&cell[..])) {
            rows.push(once(name.into()).chain(cells).collect());
        }
    }
    let width = |i: usize| rows.iter().map(|row| row[i].len()).max().unwrap_or(0);
    let line = |row: &Vec<String>| {
        let cells = (row.iter().enumerate()).map(|(i, cell)| format!("{cell:0$}   ", width(i)));
        format!("  {}", String::from_iter(cells).trim_end())
    };
    [heading + ":"]
        .into_iter()
        .chain(rows.iter().map(line))
        .collect()
}

/// A rigid plate's amplitudes follow from its pivot's, and a held plate's speed is the stream's.
fn is_of_interest(name: &str, case: &Case) -> bool {
    case.plates.iter().any(|plate| match name {
        "left_amplitude" | "right_amplitude" => plate.is_shaped(),
        "speed" => plate.body.free[..2].contains(&true),
        _ => true,
    })
}

fn in_ascii(value: Uncertain) -> String {
    value.to_string().replace('±', "+/-")
}

/// What there is to show of a model that has no other means.
fn whole_run(name: &str, model: &ModelSummary) -> Option<String> {
    let loads = model.mean_loads.named().map(|(load, value)| {
        let uncertainty = None;
        format!("{load} {}", Uncertain { value, uncertainty })
    });
    let of_plate = if model.total.is_some() {
        " on the first plate"
    } else {
        ""
    };
    let loads = loads[..3].join(", ");
    (model.steps > 0).then(|| format!("{name}: mean loads{of_plate}, start-up included: {loads}"))
}

/// One line for the models whose means have not settled, and one for those that have none.
fn verdict(models: &[(&str, &ModelSummary)]) -> Vec<String> {
    let mut lines = Vec::new();
    for has_means in [true, false] {
        let notes = Vec::from_iter(models.iter().filter_map(|(name, model)| {
            let note = model.all_averages().find_map(Averages::note)?;
            (model.averages.settled().is_some() == has_means).then_some((*name, note))
        }));
        let names = Vec::from_iter(notes.iter().map(|note| note.0)).join(" and ");
        let start = if has_means {
            ""
        } else {
            "no cycle means or steady values: "
        };
        lines.extend(match notes[..] {
            [] => None,
            [(_, first), (_, second)] if first != second && has_means => Some(format!(
                "{names}: the run has not settled; extend run.end_time"
            )),
            [(_, note), ..] => Some(format!("{names}: {start}{note}")),
        });
    }
    if lines.is_empty() {
        lines.push("the run has settled".into());
    }
    lines
}
