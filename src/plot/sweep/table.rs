//! sweep.csv → runs, arranged in rows and columns by their parameters.

use std::path::Path;

use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::import::text::{excerpt, nearest};
use crate::plot::draw::rounded;
use crate::storage::files;
use crate::storage::layout::SINGLE_RUNS;
use crate::storage::sweep::SweepTable;

pub struct Sweep {
    header: Vec<String>,
    pub runs: Vec<Run>,
}

pub struct Run {
    pub folder: String,
    pub status: String,
    pub error: Option<f64>,
    seconds: Option<f64>,
    case: String,
    cells: Vec<String>,
}

/// The runs of one case file. Those of case files that have just one run form a family together.
pub struct Family<'a> {
    pub name: String,
    pub runs: Vec<&'a Run>,
    /// Those that differ among the runs. The first has the most values, and runs across the page.
    pub parameters: Vec<Parameter>,
}

pub struct Parameter {
    /// The key, without its section unless that is needed to tell it from another.
    pub name: String,
    /// In increasing order if they are numbers, otherwise as they come.
    pub values: Vec<String>,
    column: usize,
}

/// A column of numbers.
pub struct Column {
    pub name: String,
    index: usize,
    /// For a mean over cycles, the column that says whether its run has settled.
    settled: Option<usize>,
}

impl Column {
    pub fn value(&self, run: &Run) -> Option<f64> {
        run.cells[self.index]
            .parse()
            .ok()
            .filter(|value: &f64| value.is_finite())
    }

    pub fn is_unsettled(&self, run: &Run) -> bool {
        self.settled
            .is_some_and(|settled| run.cells[settled] == "false")
    }
}

impl Sweep {
    /// The column of that name, or each model's.
    pub fn columns(&self, name: &str) -> Vec<Column> {
        let find = |name: &str| self.header.iter().position(|other| other == name);
        let of_models = ModelKind::ALL.map(|model| format!("{}_{name}", model.name()));
        let column = |name: String| {
            let index = find(&name).filter(|_| !name.contains('/'))?;
            let settled = name
                .split_once('_')
                .and_then(|(model, _)| find(&format!("{model}_settled")));
            Some(Column {
                settled: settled.filter(|&settled| settled < index),
                name,
                index,
            })
        };
        of_models
            .into_iter()
            .chain([name.into()])
            .filter_map(column)
            .collect()
    }

    /// Likewise, for a name that a user has typed.
    pub fn columns_for_user(&self, name: &str) -> Result<Vec<Column>> {
        let columns = self.columns(&name.trim().to_lowercase());
        let has_numbers = |column: &Column| self.runs.iter().any(|run| column.value(run).is_some());
        let names = self
            .header
            .iter()
            .map(|name| name.trim_start_matches("viscous_"));
        match (columns.is_empty(), columns.iter().any(has_numbers)) {
            (true, _) => Err(Error::Input(format!(
                "sweep.csv has no column {}; did you mean `{}`?",
                excerpt(name),
                nearest(name, names)
            ))),
            (_, false) => Err(Error::Input(format!(
                "no run in sweep.csv has a number for {}",
                excerpt(name)
            ))),
            _ => Ok(columns),
        }
    }

    pub fn read(path: &Path) -> Result<Self> {
        let refuse = |cause: String| Error::Input(format!("{}: {cause}", files::cannot_read(path)));
        let SweepTable { header, rows } = SweepTable::read(path)?;
        let column = |name: &str| header.iter().position(|other| other == name);
        let needed =
            |name: &str| column(name).ok_or_else(|| refuse(format!("it has no column `{name}`")));
        let (folder, case, status) = (needed("run")?, needed("case")?, needed("status")?);
        let number = |cells: &[String], name: &str| {
            cells[column(name)?]
                .parse()
                .ok()
                .filter(|value: &f64| value.is_finite())
        };
        let run = |cells: Vec<String>| Run {
            folder: cells[folder].clone(),
            status: cells[status].clone(),
            error: number(&cells, "relative_l1_error"),
            seconds: number(&cells, "seconds"),
            case: cells[case].clone(),
            cells,
        };
        Ok(Self {
            runs: rows
                .into_iter()
                .map(|row| row.map(run))
                .collect::<Result<_>>()?,
            header,
        })
    }

    pub fn families(&self) -> Vec<Family<'_>> {
        let (mut families, mut singles) = (Vec::new(), Vec::new());
        for case in distinct(self.runs.iter().map(|run| &run.case)) {
            let runs: Vec<&Run> = self.runs.iter().filter(|run| run.case == case).collect();
            match runs[..] {
                [single] => singles.push(single),
                _ => families.push(self.family(case, runs, |column| column.contains('.'))),
            }
        }
        if let Some(first) = singles.first() {
            let name = if singles.len() == 1 {
                first.case.clone()
            } else {
                SINGLE_RUNS.into()
            };
            families.push(self.family(name, singles, |column| column == "case"));
        }
        families
    }

    fn family<'a>(
        &self,
        name: String,
        runs: Vec<&'a Run>,
        is_parameter: fn(&str) -> bool,
    ) -> Family<'a> {
        let key = |name: &str| name.rsplit('.').next().unwrap_or(name).to_string();
        let parameter = |(column, name): (usize, &String)| {
            let mut values = distinct(runs.iter().map(|run| &run.cells[column]));
            let number = |value: &String| value.parse().unwrap_or(f64::NAN);
            if !values.iter().any(|value| number(value).is_nan()) {
                values.sort_by(|a, b| number(a).total_cmp(&number(b)));
            }
            let ambiguous = self
                .header
                .iter()
                .filter(|other| key(other) == key(name))
                .count()
                > 1;
            Parameter {
                name: if ambiguous { name.clone() } else { key(name) },
                values,
                column,
            }
        };
        let mut parameters: Vec<Parameter> = (self.header.iter().enumerate())
            .filter(|(_, name)| is_parameter(name))
            .map(parameter)
            .filter(|parameter| parameter.values.len() > 1)
            .collect();
        parameters.sort_by_key(|parameter| std::cmp::Reverse(parameter.values.len()));
        Family {
            name,
            runs,
            parameters,
        }
    }

    /// A header, and each run's folder, status, error and time. sweep.csv has the rest.
    pub fn outline(&self) -> Vec<Vec<String>> {
        let number = |value: Option<f64>| value.map_or(String::new(), |value| rounded(value, 3));
        let row = |run: &Run| {
            [
                run.folder.clone(),
                run.status.clone(),
                number(run.error),
                number(run.seconds),
            ]
        };
        let header = ["run", "status", "relative L1 error", "seconds"].map(String::from);
        [header]
            .into_iter()
            .chain(self.runs.iter().map(row))
            .map(Vec::from)
            .collect()
    }
}

impl<'a> Family<'a> {
    /// A column for each value of the first parameter, and a row for each combination of the others.
    pub fn grid(&self) -> Vec<Vec<Option<&'a Run>>> {
        let Some((across, down)) = self.parameters.split_first() else {
            return vec![self.runs.iter().copied().map(Some).collect()];
        };
        let row_of = |run: &Run| -> Vec<usize> {
            down.iter().map(|parameter| parameter.index(run)).collect()
        };
        let mut runs = self.runs.clone();
        runs.sort_by_key(|run| row_of(run));
        let cells = |row: &[&'a Run]| {
            (0..across.values.len())
                .map(|column| row.iter().copied().find(|run| across.index(run) == column))
                .collect()
        };
        runs.chunk_by(|a, b| row_of(a) == row_of(b))
            .map(cells)
            .collect()
    }
}

impl Parameter {
    /// Such as "kc = 1".
    pub fn setting(&self, run: &Run) -> String {
        format!("{} = {}", self.name, self.value(run))
    }

    pub fn value<'a>(&self, run: &'a Run) -> &'a str {
        &run.cells[self.column]
    }

    fn index(&self, run: &Run) -> usize {
        self.values
            .iter()
            .take_while(|value| *value != self.value(run))
            .count()
    }
}

fn distinct<'a>(values: impl Iterator<Item = &'a String>) -> Vec<String> {
    let mut found = Vec::new();
    for value in values {
        if !found.contains(value) {
            found.push(value.clone());
        }
    }
    found
}
