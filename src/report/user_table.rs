//! Force histories from a table made elsewhere: a measurement, or another program's result.

use std::path::Path;

use super::source::first_fault;
use super::{History, Labelled};
use crate::case::{ModelKind, read_text};
use crate::error::{Error, Result};
use crate::store::forces::COLUMNS;

const LARGEST_MEGABYTES: u64 = 4096;
const EXPECTED: &str = "expected a `time` column and one of `normal_force`, `force`, \
    `viscous_normal_force` and `inviscid_normal_force`, or just two columns, time and force";

/// A history for each model that has a column, or else one of no model.
pub(super) fn read(path: &Path) -> Result<Vec<Labelled>> {
    let text = read_text(path, LARGEST_MEGABYTES)
        .map_err(|cause| Error::Input(format!("{} {cause}", path.display())))?;
    let table = UserTable::split(path, &text)?;
    let prefix = |kind: ModelKind| format!("{}_", kind.name());
    let mut found = Vec::new();
    for model in ModelKind::ALL.map(Some).into_iter().chain([None]) {
        if model.is_some() || found.is_empty() {
            let history = table.history(&model.map(prefix).unwrap_or_default())?;
            found.extend(history.map(|history| Labelled { model, history }));
        }
    }
    if found.is_empty() {
        return Err(table.refuse(table.first_line, EXPECTED));
    }
    Ok(found)
}

struct UserTable<'a> {
    path: &'a Path,
    first_line: usize,
    /// As forces.csv would have them.
    names: Vec<String>,
    /// Each row's line number and cells.
    rows: Vec<(usize, Vec<&'a str>)>,
}

impl<'a> UserTable<'a> {
    fn split(path: &'a Path, text: &'a str) -> Result<Self> {
        // A forces.csv that does not end its last line is still being written.
        let growing = text.starts_with(&COLUMNS.join(",")) && !text.ends_with('\n');
        let lines = text
            .lines()
            .take(text.lines().count() - usize::from(growing));
        let mut rows: Vec<_> = (1..)
            .zip(lines.map(str::trim))
            .filter(|(_, line)| !line.is_empty() && !line.starts_with('#'))
            .map(|(number, line)| (number, cells(line)))
            .collect();
        let (first_line, first) = rows.first().cloned().unwrap_or((1, Vec::new()));
        if first
            .first()
            .is_some_and(|cell| cell.parse::<f64>().is_err())
        {
            rows.remove(0);
        }
        let table = Self {
            path,
            first_line,
            names: names(&first),
            rows,
        };
        if let Some((line, row)) = table.rows.iter().find(|(_, row)| row.len() != first.len()) {
            return Err(table.refuse(
                *line,
                &format!("expected {} columns, found {}", first.len(), row.len()),
            ));
        }
        if table.rows.len() < 2 {
            return Err(table.refuse(
                first_line,
                "a force history needs at least two rows of numbers",
            ));
        }
        Ok(table)
    }

    /// The history whose loads are in the columns that start with `prefix`, if there is one.
    fn history(&self, prefix: &str) -> Result<Option<History>> {
        let mut columns = Vec::new();
        for name in COLUMNS {
            let own = if name == "time" {
                name.into()
            } else {
                format!("{prefix}{name}")
            };
            if let Some(index) = self.names.iter().position(|other| *other == own) {
                columns.push((name, self.numbers(index)?));
            }
        }
        Ok(History::from_columns(|name| {
            columns.iter().find(|c| c.0 == name).map(|c| &c.1[..])
        }))
    }

    fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let parse = |(line, row): &(usize, Vec<&str>)| {
            let cell = row[column];
            cell.parse()
                .map_err(|_| self.refuse(*line, &format!("{cell:?} is not a number")))
        };
        let values = self.rows.iter().map(parse).collect::<Result<Vec<f64>>>()?;
        match first_fault(&self.names[column], &values) {
            Some((row, cause)) => Err(self.refuse(self.rows[row].0, &cause)),
            None => Ok(values),
        }
    }

    fn refuse(&self, line: usize, cause: &str) -> Error {
        Error::Input(format!("{}:{line}: {cause}", self.path.display()))
    }
}

/// Split at commas, or at blanks where there are none.
fn cells(line: &str) -> Vec<&str> {
    if line.contains(',') {
        line.split(',')
            .map(|cell| cell.trim().trim_matches('"'))
            .collect()
    } else {
        line.split_whitespace().collect()
    }
}

/// The names that the first row gives the columns. Two columns that name no load are time and force.
fn names(first_row: &[&str]) -> Vec<String> {
    let name = |cell: &&str| match cell.to_lowercase().as_str() {
        "t" => "time".into(),
        "force" => "normal_force".into(),
        other => other.to_string(),
    };
    let names: Vec<String> = first_row.iter().map(name).collect();
    let is_known = |name: &str| {
        COLUMNS
            .iter()
            .any(|known| name == *known || name.ends_with(&format!("_{known}")))
    };
    match &names[..] {
        [first, second] if !is_known(second) && !first.ends_with("normal_force") => {
            vec!["time".into(), "normal_force".into()]
        }
        _ => names,
    }
}
