//! A run's folder → its loads.

use std::path::Path;

use super::loads::{Labelled, Load};
use crate::case::{Case, ModelKind, ResolvedCase};
use crate::error::{Error, Result};
use crate::import::text::excerpt;
use crate::results::cycles::Rows;
use crate::results::history::History;
use crate::simulation::Saved;
use crate::storage::layout::{ModelDirectory, RunDirectory};

/// The force tables of a run, or of one model's or plate's folder.
pub struct ForceTables {
    tables: Vec<(Option<ModelKind>, ModelDirectory)>,
    case: Option<ResolvedCase>,
}

impl ForceTables {
    pub fn at(path: &Path) -> Result<Self> {
        let run = RunDirectory::new(path);
        let tables = Vec::from_iter(
            run.models()
                .into_iter()
                .map(|kind| (Some(kind), run.model(kind))),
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
        let above = folder.parent().filter(|above| above.ends_with("plates"));
        let folder = above.and_then(Path::parent).unwrap_or(&folder);
        let model = ModelKind::ALL
            .into_iter()
            .find(|kind| folder.ends_with(kind.name()));
        let run = model.and(folder.parent()).map(RunDirectory::new);
        Ok(Self {
            tables: vec![(model, ModelDirectory::new(path))],
            case: run.and_then(|run| ResolvedCase::read(&run.case_file())),
        })
    }

    pub fn has_several_plates(&self) -> bool {
        self.tables
            .iter()
            .any(|(_, folder)| !folder.plates().is_empty())
    }

    /// Takes the tables of this plate in place of the first's.
    pub fn choose_plate(&mut self, name: &str) -> Result<()> {
        for (_, folder) in &mut self.tables {
            let names = [vec!["first".into()], folder.plates()].concat();
            let Some(own) = names
                .iter()
                .find(|own| own.to_lowercase() == name.to_lowercase())
            else {
                let (path, name, names) =
                    (folder.path().display(), excerpt(name), names.join(", "));
                return Err(Error::Input(format!(
                    "{path} has no plate {name}; its plates are {names}"
                )));
            };
            *folder = folder.plate(own);
        }
        Ok(())
    }

    /// The case that was run, if it is still there.
    pub fn case(&self, overrides: &[String]) -> Option<Result<Case>> {
        self.case.as_ref().map(|case| case.open(overrides))
    }

    /// Each of `loads`, of each model.
    pub fn read(&self, loads: &[Load]) -> Result<Vec<Labelled>> {
        let mut found = Vec::new();
        for (model, folder) in &self.tables {
            let path = &folder.forces();
            let mut history = History::read(path)?;
            for &load in loads {
                let name = if load.name == "drag" {
                    "thrust"
                } else {
                    load.name
                };
                if history.span().is_some() && history.column(name).is_none() {
                    history = self.completed(&history)?.ok_or_else(|| {
                        let path = path.display();
                        Error::Input(format!(
                            "{path} has no column `{name}`, nor a case.in to derive it from"
                        ))
                    })?;
                }
                if let ("drag", Some(thrust)) = (load.name, history.series("thrust")) {
                    history = history.with("drag", thrust.values().iter().map(|thrust| -thrust));
                }
                found.push(Labelled {
                    model: *model,
                    load,
                    history: history.clone(),
                    origin: path.display().to_string(),
                });
            }
        }
        Ok(found)
    }

    /// Results of format 1 lack some columns, which follow from the rest and the case.
    fn completed(&self, history: &History) -> Result<Option<History>> {
        let Some(case) = self.case(&[]).transpose()? else {
            return Ok(None);
        };
        let old = Saved {
            format: 1,
            case: &case,
            kind: case.models[0],
            steps: 0,
        };
        let (mut names, mut values) = (history.names(), Vec::new());
        names.extend(old.new_columns().map(|name| -> &str { name }));
        history.for_each(&mut |row| {
            let mut row = row.to_vec();
            old.complete_row(&mut row);
            values.append(&mut row);
        })?;
        History::of(&(names, &values[..])).map(Some)
    }
}
