//! What goes into sweep.csv, and which runs an earlier one lists.

use std::path::Path;

use super::plan::{PlannedRun, SweepPlan};
use super::state::RunState;
use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::results::cycles::{CycleMeans, Cycles};
use crate::results::sweep_table::{Cell, FORMAT_VERSION, SweepTable, VERSION_COLUMN};
use crate::storage::layout::SWEEP_TABLE;

type NamedCells = Vec<(String, Cell)>;

/// A run's folder, and the stem of its case file.
pub type RunName = (String, String);

pub fn write(plan: &SweepPlan, states: &[RunState], directory: &Path) -> Result<()> {
    let has_body = (plan.runs.iter()).any(|run| run.resolved.case.contains("\n[body]\n"));
    let means = Vec::from_iter(Cycles::headlines(has_body));
    let runs = plan.runs.iter().zip(states);
    let rows = runs.map(|(run, state)| row(&plan.parameters, &means, run, state));
    SweepTable::write(&directory.join(SWEEP_TABLE), rows)
}

fn row(parameters: &[String], means: &[&str], run: &PlannedRun, state: &RunState) -> NamedCells {
    let model = |kind| state.finished().and_then(|summary| summary.model(kind));
    let mut row = name_cells(&run.folder, &run.case);
    let values = run.values.iter().map(|value| Cell::parse(value));
    row.extend(parameters.iter().cloned().zip(values));
    row.push(("status".into(), Cell::Text(state.status_name().into())));
    for kind in ModelKind::ALL {
        let loads = model(kind).map(|model| model.mean_loads);
        for (load, mean) in loads.unwrap_or_default().named() {
            let name = format!("{}_mean_{load}", kind.name());
            row.push((name, loads.and(Some(mean)).into()));
        }
    }
    let seconds = state.seconds().map(|exact| (exact * 1e3).round() / 1e3);
    row.extend([
        ("relative_l1_error".into(), state.error().into()),
        ("seconds".into(), seconds.into()),
        ("note".into(), Cell::Text(state.note())),
        version_cell(),
    ]);
    for kind in ModelKind::ALL {
        let found = model(kind).and_then(|model| model.averages.cycle_means.as_ref());
        row.extend(mean_cells(kind.name(), means, found));
    }
    row
}

/// The period, whether the means have settled, and each of the `names` with its uncertainty.
fn mean_cells(prefix: &str, names: &[&str], means: Option<&CycleMeans>) -> NamedCells {
    let settled = means.map_or(Cell::Empty, |means| Cell::Flag(means.settled));
    let mut cells = vec![
        (
            format!("{prefix}_period"),
            means.map(|means| means.period).into(),
        ),
        (format!("{prefix}_settled"), settled),
    ];
    for name in names
        .iter()
        .flat_map(|name| [name.to_string(), format!("{name}_uncertainty")])
    {
        let value = means.and_then(|means| means.get(&name));
        cells.push((format!("{prefix}_{name}"), value.into()));
    }
    cells
}

fn name_cells(folder: &str, case: &str) -> NamedCells {
    vec![
        ("run".into(), Cell::Text(folder.into())),
        ("case".into(), Cell::Text(case.into())),
    ]
}

fn version_cell() -> (String, Cell) {
    (VERSION_COLUMN.into(), Cell::Number(FORMAT_VERSION.into()))
}

/// The runs in the table of an earlier sweep, if there is one at `path`.
pub fn read_runs(path: &Path) -> Result<Vec<RunName>> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let rows = SweepTable::salvage(path)?.ok_or_else(|| {
        let path = path.display();
        Error::Input(format!(
            "{path} is not platesim's, and would be replaced. Move it, or choose another --out"
        ))
    })?;
    // The names lead to files that may be removed, so they must not lead out of the directory.
    let is_plain = |name: &str| Path::new(name).file_name() == Some(name.as_ref());
    let names = rows.iter().map(|row| (row.run(), row.case()));
    Ok(names
        .filter(|(run, case)| is_plain(run) && is_plain(case))
        .collect())
}

/// A table of no more than [`read_runs`] reads.
pub fn write_runs(path: &Path, runs: &[RunName]) -> Result<()> {
    let row = |(folder, case): &RunName| [name_cells(folder, case), vec![version_cell()]].concat();
    SweepTable::write(path, runs.iter().map(row))
}
