//! What goes into sweep.csv, and which runs an earlier one lists.

use std::collections::HashSet;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::plan::{PlannedRun, SweepPlan};
use super::state::RunState;
use crate::case::{Case, ModelKind};
use crate::error::{Error, Result};
use crate::results::cycles::{Averages, Cycles};
use crate::results::sweep_table::{Cell, FORMAT_VERSION, SweepTable, VERSION_COLUMN};
use crate::storage::layout::SWEEP_TABLE;
use crate::storage::summary::{MeanLoads, ModelSummary};

type NamedCells = Vec<(String, Cell)>;

/// A run's folder, and the stem of its case file.
pub type RunName = (String, String);

pub fn write(plan: &SweepPlan, states: &[RunState], directory: &Path) -> Result<()> {
    let runs = plan.runs.iter().zip(states);
    let rows = runs.map(|(run, state)| row(plan, run, state));
    SweepTable::write(&directory.join(SWEEP_TABLE), rows)
}

fn row(plan: &SweepPlan, run: &PlannedRun, state: &RunState) -> NamedCells {
    let (columns, model) = (&plan.columns, |kind| state.finished()?.model(kind));
    let mut row = name_cells(&run.folder, &run.case);
    let values = run.values.iter().map(|value| Cell::parse(value));
    row.extend(plan.parameters.iter().cloned().zip(values));
    row.push(("status".into(), Cell::Text(state.status_name().into())));
    for kind in ModelKind::ALL {
        row.extend(load_cells(
            kind.name(),
            model(kind).map(|model| model.mean_loads),
        ));
    }
    let seconds = state.seconds().map(|exact| (exact * 1e3).round() / 1e3);
    row.extend([
        ("relative_l1_error".into(), state.error().into()),
        ("seconds".into(), seconds.into()),
        ("note".into(), Cell::Text(state.note())),
        version_cell(),
    ]);
    for kind in ModelKind::ALL {
        row.extend(columns.mean_cells(kind.name(), model(kind).map(|model| &model.averages)));
    }
    if !columns.plates.is_empty() {
        for kind in ModelKind::ALL {
            columns.add_plates(&mut row, kind.name(), model(kind));
        }
    }
    for kind in ModelKind::ALL.into_iter().filter(|_| columns.may_end_early) {
        let time = model(kind).map(|model| model.time);
        row.push((format!("{}_end_time", kind.name()), time.into()));
    }
    row
}

/// What some run of a sweep has, and so the table has columns for.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct OptionalColumns {
    /// Those other than the first.
    plates: Vec<String>,
    has_body: bool,
    has_shape: bool,
    may_end_early: bool,
}

impl OptionalColumns {
    pub fn include(&mut self, case: &Case) {
        for plate in &case.plates[1..] {
            if !self.plates.contains(&plate.name) {
                self.plates.push(plate.name.clone());
            }
        }
        self.has_body |= case.resolved().case.contains("\n[body");
        self.has_shape |= case.plates.iter().any(|plate| plate.is_shaped());
        self.may_end_early |= case.settle > 0.0;
    }

    /// The total's means, and then each other plate's.
    fn add_plates(&self, row: &mut NamedCells, model_name: &str, model: Option<&ModelSummary>) {
        let total = model.map(|model| model.total.as_ref().unwrap_or(&model.averages));
        row.extend(self.mean_cells(&format!("{model_name}_total"), total));
        let mut taken: HashSet<_> = row.iter().map(|(name, _)| name.clone()).collect();
        for name in &self.plates {
            let plate = model.and_then(|model| model.plates.get(name));
            let with_prefix = |count| {
                let prefix = format!("{model_name}_{}{name}", "plate_".repeat(count));
                let loads = load_cells(&prefix, plate.map(|plate| plate.mean_loads));
                [
                    loads,
                    self.mean_cells(&prefix, plate.map(|plate| &plate.averages)),
                ]
                .concat()
            };
            // The efficiency of a plate named `harvest` is not the first plate's harvest efficiency.
            let is_new = |cells: &NamedCells| !cells.iter().any(|(name, _)| taken.contains(name));
            let cells = (0..).map(with_prefix).find(is_new).unwrap_or_default();
            taken.extend(cells.iter().map(|(name, _)| name.clone()));
            row.extend(cells);
        }
    }

    /// The period, whether the means have settled, and each mean with its uncertainty.
    fn mean_cells(&self, prefix: &str, means: Option<&Averages>) -> NamedCells {
        let (period, settled) = (
            means.and_then(Averages::period),
            means.and_then(Averages::settled),
        );
        let mut cells = vec![
            (format!("{prefix}_period"), period.into()),
            (
                format!("{prefix}_settled"),
                settled.map_or(Cell::Empty, Cell::Flag),
            ),
        ];
        let is_shown = |name: &&str| self.has_shape || !name.ends_with("_amplitude");
        for name in Cycles::headlines(self.has_body).filter(is_shown) {
            for name in [name.into(), format!("{name}_uncertainty")] {
                let value = means.and_then(|means| means.get(&name));
                cells.push((format!("{prefix}_{name}"), value.into()));
            }
        }
        cells
    }
}

fn load_cells(prefix: &str, loads: Option<MeanLoads>) -> NamedCells {
    let cell = |(load, mean)| {
        (
            format!("{prefix}_mean_{load}"),
            loads.and(Some(mean)).into(),
        )
    };
    loads.unwrap_or_default().named().map(cell).into()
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
