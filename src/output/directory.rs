//! Takes a directory for a run without harming what is in it. All of this is rank 0's work.

use std::path::{Path, PathBuf};

use crate::case::{ModelKind, ResolvedCase};
use crate::error::{Error, Result};
use crate::results::sweep_table::SweepTable;
use crate::storage::files;
use crate::storage::layout::{self, RunDirectory, SWEEP_TABLE};
use crate::storage::summary::Summary;

/// What to do about earlier work in the run's directory.
#[derive(Clone, Debug, PartialEq)]
pub enum Start {
    /// Refuse a directory that holds a run.
    Fresh,
    Overwrite,
    /// Go on from the newest sound checkpoints, or from t = 0 where there are none yet.
    Restart,
    /// Go on from this checkpoint.
    RestartFrom(PathBuf),
}

/// Refuses the directory, which is locked, or clears it, as `start` says.
pub fn claim(directory: &RunDirectory, start: &Start, case: &ResolvedCase) -> Result<()> {
    let path = directory.path();
    let read_ours = |file: &Path, is_ours: fn(&str) -> bool| match files::read(file)? {
        Some(text) if !text.is_empty() && !is_ours(&text) => Err(not_ours(file)),
        text => Ok(text.filter(|text| !text.is_empty())),
    };
    let old_case = read_ours(&directory.case_file(), ResolvedCase::is_resolved)?;
    let old_summary = read_ours(&directory.summary(), Summary::is_ours)?;
    let holds_run = old_case.is_some() || has_results(directory)?;
    let old_tables = Vec::from_iter(ResolvedCase::table_files(
        old_case.as_deref().unwrap_or_default(),
    ));
    for (name, _) in case.tables() {
        let is_ours = old_tables.contains(&&*name) || (old_case.is_none() && holds_run);
        if !is_ours && directory.motion_table(&name).exists() {
            return Err(not_ours(&directory.motion_table(&name)));
        }
    }
    match start {
        _ if !holds_run => {
            refuse_batch(path)?;
            refuse_foreign_files(directory)?;
        }
        Start::Fresh => {
            return Err(Error::Input(format!(
                "{} already holds a run. Add --restart to continue it or --overwrite to replace \
                 it, or choose another --out",
                path.display()
            )));
        }
        Start::Overwrite => {
            directory.remove_results()?;
            for name in old_tables {
                files::remove(&directory.motion_table(name))?;
            }
        }
        Start::Restart | Start::RestartFrom(_) => {
            // One that is whole and cannot be read is a newer platesim's.
            if old_summary
                .is_some_and(|text| serde_json::from_str::<serde_json::Value>(&text).is_ok())
            {
                Summary::read(&directory.summary())?;
            }
        }
    }
    Ok(())
}

/// Writes the case so that it reruns as it is. case.in goes first, as it marks the tables as platesim's.
pub fn write_case(directory: &RunDirectory, case: &ResolvedCase) -> Result<()> {
    files::replace(&directory.case_file(), &case.case)?;
    (case.tables())
        .try_for_each(|(name, table)| files::replace(&directory.motion_table(&name), table))
}

fn has_results(directory: &RunDirectory) -> Result<bool> {
    Ok(Summary::read(&directory.summary()).is_ok() || directory.has_checkpoints()?)
}

fn refuse_batch(path: &Path) -> Result<()> {
    let what = if SweepTable::salvage(&path.join(SWEEP_TABLE)).is_ok_and(|rows| rows.is_some()) {
        "a sweep"
    } else if !layout::levels_in(path).is_empty() {
        "a convergence study"
    } else {
        return Ok(());
    };
    let path = path.display();
    Err(Error::Input(format!(
        "{path} holds {what}; choose another folder for the results"
    )))
}

/// Refuses a directory that holds no run, but does hold a file that a run would replace.
fn refuse_foreign_files(directory: &RunDirectory) -> Result<()> {
    let mut paths = vec![directory.summary()];
    for model in ModelKind::ALL.map(|kind| directory.model(kind)) {
        paths.extend(layout::TABLES.map(|name| model.table(name)));
        paths.extend(model.plates().iter().map(|name| model.plate(name).forces()));
    }
    (paths.iter().rfind(|path| path.exists())).map_or(Ok(()), |path| Err(not_ours(path)))
}

fn not_ours(path: &Path) -> Error {
    Error::Input(format!(
        "the run would replace {}, which is not part of a platesim run, and so is never \
         overwritten. Move it, or choose another folder for the results",
        path.display()
    ))
}
