//! A sweep's runs, grouped by case file and arranged in rows and columns by their parameters.

use std::cmp::Reverse;

use crate::plot::style::distinct;
use crate::results::sweep_table::{Cell, SweepRow, SweepTable};
use crate::storage::layout::SINGLE_RUNS;

/// The runs of one case file. Those of case files that have just one run form a group together.
pub struct RunGroup<'a> {
    pub name: String,
    pub runs: Vec<&'a SweepRow>,
    /// Those that differ among the runs. The first has the most values, and runs across the page.
    pub parameters: Vec<Parameter<'a>>,
}

pub struct Parameter<'a> {
    /// The key, without its section unless that is needed to tell it from another.
    pub name: &'a str,
    /// In increasing order if they are numbers, otherwise as they come.
    pub values: Vec<&'a Cell>,
    column: &'a str,
}

pub fn groups(table: &SweepTable) -> Vec<RunGroup<'_>> {
    let keys = Vec::from_iter(
        table
            .columns
            .iter()
            .map(String::as_str)
            .filter(|name| name.contains('.')),
    );
    let (mut groups, mut singles) = (Vec::new(), Vec::new());
    for case in distinct(table.rows.iter().map(SweepRow::case)) {
        let runs = Vec::from_iter(table.rows.iter().filter(|run| run.case() == case));
        match runs[..] {
            [single] => singles.push(single),
            _ => groups.push(RunGroup::new(case, runs, &keys)),
        }
    }
    match singles[..] {
        [] => {}
        [single] => groups.push(RunGroup::new(single.case(), singles, &[])),
        _ => groups.push(RunGroup::new(SINGLE_RUNS.into(), singles, &["case"])),
    }
    groups
}

impl<'a> RunGroup<'a> {
    fn new(name: String, runs: Vec<&'a SweepRow>, keys: &[&'a str]) -> Self {
        let short = |key: &'a str| key.split_once('.').map_or(key, |parts| parts.1);
        let parameter = |&column: &&'a str| {
            let mut values = distinct(runs.iter().map(|run| run.cell(column)));
            if values.iter().all(|value| value.number().is_some()) {
                values.sort_by(|a, b| a.number().partial_cmp(&b.number()).expect("finite numbers"));
            }
            let is_ambiguous = keys
                .iter()
                .any(|&key| key != column && short(key) == short(column));
            let name = if is_ambiguous { column } else { short(column) };
            (values.len() > 1).then_some(Parameter {
                name,
                values,
                column,
            })
        };
        let mut parameters = Vec::from_iter(keys.iter().filter_map(parameter));
        parameters.sort_by_key(|parameter| Reverse(parameter.values.len()));
        Self {
            name,
            runs,
            parameters,
        }
    }

    /// A column for each value of the first parameter, and a row for each combination of the others.
    pub fn grid(&self) -> Vec<Vec<Option<&'a SweepRow>>> {
        let Some((across, down)) = self.parameters.split_first() else {
            return vec![self.runs.iter().copied().map(Some).collect()];
        };
        let row_of = |run| Vec::from_iter(down.iter().map(|parameter| parameter.index(run)));
        let mut runs = self.runs.clone();
        runs.sort_by_cached_key(|&run| row_of(run));
        let cells = |row: &[&'a SweepRow]| {
            let find = |&value| {
                row.iter()
                    .copied()
                    .find(|run| run.cell(across.column) == value)
            };
            across.values.iter().map(find).collect()
        };
        let rows = runs.chunk_by(|&a, &b| row_of(a) == row_of(b));
        rows.map(cells).collect()
    }
}

impl Parameter<'_> {
    fn index(&self, run: &SweepRow) -> Option<usize> {
        let value = run.cell(self.column);
        self.values.iter().position(|&other| other == value)
    }
}

/// Such as "kc = 1, strouhal = 0.2".
pub fn settings(parameters: &[Parameter], run: &SweepRow) -> String {
    let setting = |one: &Parameter| format!("{} = {}", one.name, run.cell(one.column));
    Vec::from_iter(parameters.iter().map(setting)).join(", ")
}
