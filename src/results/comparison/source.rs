//! A run's folder → its loads.

use std::path::{Path, PathBuf};

use super::history::History;
use super::loads::{Labelled, Load, NORMAL_FORCE};
use super::series::Series;
use crate::case::{Case, ModelKind, ResolvedCase};
use crate::error::{Error, Result};
use crate::results::cycles::Rows;
use crate::simulation::Saved;
use crate::storage::forces::TableFile;
use crate::storage::layout::RunDirectory;

/// The force tables of a run, or of one model's folder.
pub struct Results {
    tables: Vec<(Option<ModelKind>, PathBuf)>,
    case: Option<ResolvedCase>,
}

impl Results {
    pub fn at(path: &Path) -> Result<Self> {
        let run = RunDirectory::new(path);
        let tables = Vec::from_iter(
            run.models()
                .into_iter()
                .map(|kind| (Some(kind), run.model(kind).forces())),
        );
        if !tables.is_empty() {
            let case = ResolvedCase::read(&run.case_file());
            return Ok(Self { tables, case });
        }
        if !path.join("forces.csv").is_file() {
            let path = path.display();
            return Err(Error::Input(format!(
                "{path} holds no run: it has no <model>/forces.csv"
            )));
        }
        let folder = path.canonicalize().unwrap_or_else(|_| path.into());
        let model = ModelKind::ALL
            .into_iter()
            .find(|kind| folder.ends_with(kind.name()));
        let run = model.and(folder.parent()).map(RunDirectory::new);
        Ok(Self {
            tables: vec![(model, path.join("forces.csv"))],
            case: run.and_then(|run| ResolvedCase::read(&run.case_file())),
        })
    }

    /// The case that was run, if it is still there.
    pub fn case(&self, overrides: &[String]) -> Option<Result<Case>> {
        self.case.as_ref().map(|case| case.open(overrides))
    }

    /// Each of `loads`, of each model.
    pub fn read(&self, loads: &[&'static Load]) -> Result<Vec<Labelled>> {
        let mut found = Vec::new();
        for (model, path) in &self.tables {
            let normal = History::read(path)?;
            for &load in loads {
                let history = match load == NORMAL_FORCE {
                    true => normal.clone(),
                    false => History::of_load(self.series(path, load)?, Some(&normal)),
                };
                let origin = path.display().to_string();
                found.push(Labelled {
                    model: *model,
                    load,
                    history,
                    origin,
                });
            }
        }
        Ok(found)
    }

    /// Results of format 1 lack some columns, which follow from the rest and the case.
    fn series(&self, path: &Path, load: &Load) -> Result<Series> {
        let (name, sign) = if load.name == "drag" {
            ("thrust", -1.0)
        } else {
            (load.name, 1.0)
        };
        let table = TableFile::open(path)?;
        let mut names = table.names();
        if names.is_empty() {
            return Ok(Series::default());
        }
        let case = (!names.contains(&name))
            .then(|| self.case(&[]))
            .flatten()
            .transpose()?;
        let old = case.as_ref().map(|case| Saved {
            format: 1,
            case,
            kind: case.models[0],
            steps: 0,
        });
        names.extend(
            old.iter()
                .flat_map(Saved::new_columns)
                .map(|name| -> &str { name }),
        );
        let place = names.iter().position(|own| *own == name).ok_or_else(|| {
            Error::Input(format!(
                "{} has no column `{name}`, nor a case.in to derive it from",
                path.display()
            ))
        })?;
        let (mut times, mut values) = (Vec::new(), Vec::new());
        for row in table.rows()? {
            let mut row = row?;
            old.iter().for_each(|old| old.complete_row(&mut row));
            times.push(row[0]);
            values.push(sign * row[place]);
        }
        Ok(Series::new(&times, &values))
    }
}
