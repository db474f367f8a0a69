//! Force histories from a table made elsewhere: a measurement, or another program's result.

use std::path::Path;

use super::source::first_fault;
use super::{History, Labelled};
use crate::case::dialect::{self, Separator};
use crate::case::{ModelKind, read_text};
use crate::error::{Error, Result};
use crate::simulation::COLUMNS;

const LARGEST_MEGABYTES: u64 = 4096;
/// The lines from which the separator is judged.
const SAMPLE: usize = 1000;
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
        let is_content =
            |line: &str| !line.trim().is_empty() && !line.trim_start().starts_with('#');
        let lines = (1..).zip(lines).filter(|(_, line)| is_content(line));
        let separator = separator(
            &lines
                .clone()
                .map(|(_, line)| line)
                .take(SAMPLE)
                .collect::<Vec<_>>(),
        );
        let mut rows: Vec<_> = lines
            .map(|(number, line)| (number, separator.split(line)))
            .collect();
        let (first_line, mut first) = rows.first().cloned().unwrap_or((1, Vec::new()));
        while first.pop_if(|cell| cell.is_empty()).is_some() {}
        for (_, row) in &mut rows {
            while row.len() > first.len() && row.pop_if(|cell| cell.is_empty()).is_some() {}
        }
        if first
            .first()
            .is_some_and(|cell| dialect::number(cell).is_none())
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
                match self.numbers(index) {
                    Ok(values) => columns.push((name, values)),
                    Err(fault) if ["time", "normal_force"].contains(&name) => return Err(fault),
                    // The rest only help to tell a force from noise.
                    Err(_) => {}
                }
            }
        }
        Ok(History::from_columns(|name| {
            columns.iter().find(|c| c.0 == name).map(|c| &c.1[..])
        }))
    }

    fn numbers(&self, column: usize) -> Result<Vec<f64>> {
        let parse = |(line, row): &(usize, Vec<&str>)| {
            let cell = row[column];
            dialect::number(cell)
                .ok_or_else(|| self.refuse(*line, &format!("{cell:?} is not a number")))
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

/// Tabs that give every line the same width are not blanks: there may be an empty cell between two.
fn separator(lines: &[&str]) -> Separator {
    let tab = Separator::Mark('\t');
    let first = lines
        .first()
        .map(|line| tab.split(line))
        .unwrap_or_default();
    let is_even = lines
        .iter()
        .all(|line| tab.split(line).len() == first.len());
    match is_even && first.len() > 1 && !first.contains(&"") {
        true => tab,
        false => Separator::detect(lines.iter().copied()),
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
