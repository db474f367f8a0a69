//! A path → the force histories that are there.

use std::path::Path;

use super::{History, user_table};
use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::simulation::COLUMNS;
use crate::store::forces::Table;
use crate::store::layout::RunDirectory;

/// A history, and the model that made it if that is known.
#[derive(Clone, Debug)]
pub struct Labelled {
    pub model: Option<ModelKind>,
    pub history: History,
}

impl Labelled {
    /// The histories of a run, of one model's folder, or of a table.
    pub(super) fn read_all(path: &Path) -> Result<Vec<Self>> {
        if !path.is_dir() {
            return user_table::read(path);
        }
        let run = RunDirectory::new(path);
        let tables: Vec<_> = match run.models()[..] {
            [] if path.join("forces.csv").is_file() => {
                let folder = path.canonicalize().unwrap_or_else(|_| path.into());
                let is_named = |kind: &ModelKind| folder.ends_with(kind.name());
                vec![(
                    ModelKind::ALL.into_iter().find(is_named),
                    path.join("forces.csv"),
                )]
            }
            [] => {
                let path = path.display();
                return Err(Error::Input(format!(
                    "{path} holds no run: it has no <model>/forces.csv"
                )));
            }
            ref models => models
                .iter()
                .map(|&kind| (Some(kind), run.model(kind).forces()))
                .collect(),
        };
        (tables.into_iter())
            .map(|(model, path)| {
                Ok(Self {
                    model,
                    history: History::read(&path)?,
                })
            })
            .collect()
    }
}

impl History {
    /// From a forces.csv, which may be empty or end in a row that is still being written.
    pub fn read(path: &Path) -> Result<Self> {
        let mut table = Table::read(path)?;
        if table.names().iter().all(String::is_empty) {
            table = Table::new(COLUMNS);
        }
        let columns = COLUMNS.map(|name| (name, table.column(name)));
        let column = |name: &str| columns.iter().find(|c| c.0 == name)?.1.as_deref();
        let refuse =
            |line, cause: &str| Error::Input(format!("{}:{line}: {cause}", path.display()));
        for (name, values) in &columns {
            if let Some((row, cause)) = values.as_ref().and_then(|values| first_fault(name, values))
            {
                return Err(refuse(row + 2, &cause));
            }
        }
        Self::from_columns(column).ok_or_else(|| refuse(1, "expected `time` and `normal_force`"))
    }
}

/// The first row of a column that cannot belong to a history, and why.
pub(super) fn first_fault(name: &str, values: &[f64]) -> Option<(usize, String)> {
    values.iter().enumerate().find_map(|(row, &value)| {
        if !value.is_finite() {
            Some((row, format!("`{name}` is {value}")))
        } else if name == "time" && row > 0 && value <= values[row - 1] {
            Some((
                row,
                format!(
                    "time must increase, but {value} follows {}",
                    values[row - 1]
                ),
            ))
        } else {
            None
        }
    })
}
