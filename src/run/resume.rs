//! Chooses the checkpoint from which each model goes on. Nothing is changed until all are chosen.

use std::collections::BTreeMap;
use std::path::PathBuf;

use super::{Start, schedule};
use crate::case::{self, Case, ModelKind, ResolvedCase};
use crate::error::{Error, Result};
use crate::models::reaches;
use crate::parallel::Team;
use crate::storage::checkpoint::{Checkpoint, Damage};
use crate::storage::files;
use crate::storage::layout::{ModelDirectory, RunDirectory};
use crate::storage::summary::{ModelSummary, Status, Summary};

/// The earlier work that a job goes on from.
#[derive(Default)]
pub struct Earlier {
    pub checkpoints: BTreeMap<ModelKind, Checkpoint>,
    /// The models, by name, that have finished and whose checkpoints have since been deleted.
    pub results_only: BTreeMap<String, ModelSummary>,
    /// What is wrong with each damaged checkpoint that was passed over.
    pub damage: Vec<String>,
}

/// The case in any sound checkpoint of a run, on one rank. Damage is reported later.
pub fn stored_case(directory: &RunDirectory) -> Result<Option<ResolvedCase>> {
    let alone = Team::solo();
    for kind in ModelKind::ALL {
        for path in newest_first(directory, kind, &alone)? {
            if let Ok(checkpoint) = Checkpoint::examine(&path, &alone)? {
                return Ok(Some(checkpoint.case));
            }
        }
    }
    Ok(None)
}

/// A checkpoint for each model that has one, once it is known to be of the same run as `case`.
pub fn choose(
    case: &Case,
    start: &Start,
    directory: &RunDirectory,
    team: &Team,
) -> Result<Earlier> {
    let mut chosen = BTreeMap::new();
    let mut named_model = None;
    match start {
        Start::Fresh | Start::Overwrite => return Ok(Earlier::default()),
        Start::Restart => {}
        Start::RestartFrom(path) => {
            let named = Checkpoint::open(path, team)?;
            check_continues(&named, case)?;
            named_model = Some(named.model);
            chosen.insert(named.model, named);
        }
    }
    let mut damaged = Vec::new();
    for kind in ModelKind::ALL {
        let paths = newest_first(directory, kind, team)?;
        match newest_sound(&paths, kind, &mut damaged, team)? {
            Some(checkpoint) => {
                check_continues(&checkpoint, case)?;
                chosen.entry(kind).or_insert(checkpoint);
            }
            None if paths.is_empty() || chosen.contains_key(&kind) => {}
            None => return Err(none_is_sound(&directory.model(kind))),
        }
    }
    let results_only = team.on_root(|| results_only(case, directory, named_model))?;
    team.on_root(|| (damaged.iter()).try_for_each(|(path, _)| ModelDirectory::set_aside(path)))?;
    if let Some(kind) = named_model {
        team.on_root(|| make_newest(&chosen[&kind], &directory.model(kind)))?;
    }
    Ok(Earlier {
        checkpoints: chosen,
        results_only,
        damage: damaged.into_iter().map(|(_, damage)| damage).collect(),
    })
}

fn check_continues(checkpoint: &Checkpoint, case: &Case) -> Result<()> {
    case::check_same_run(&checkpoint.case, case)?;
    if checkpoint.probes.is_empty() || case.probes.is_empty() || checkpoint.probes == case.probes {
        return Ok(());
    }
    let points = checkpoint
        .probes
        .iter()
        .map(|[x, y]| format!(" ({x}, {y})"));
    Err(Error::Input(format!(
        "probes.csv holds rows for the points{}, so output.probes must be those or none. For other \
         points, start a new run with --out or --overwrite",
        String::from_iter(points)
    )))
}

/// Refuses a restart that would replace results which have no checkpoint to rebuild them from.
pub fn check_results_are_kept(case: &Case, directory: &RunDirectory) -> Result<()> {
    results_only(case, directory, None).map(drop)
}

/// The finished models that have no checkpoint, neither in `directory` nor `named` by the user.
fn results_only(
    case: &Case,
    directory: &RunDirectory,
    named: Option<ModelKind>,
) -> Result<BTreeMap<String, ModelSummary>> {
    let summary = files::read(&directory.summary())?;
    let summary = summary.and_then(|text| serde_json::from_str::<Summary>(&text).ok());
    if !directory.has_checkpoints()? {
        match ResolvedCase::read(&directory.case_file()) {
            Some(stored) => case::check_same_run(&stored, case)?,
            None if directory.models().is_empty() => {}
            None => return Err(case_is_lost(directory)),
        }
    }
    let mut finished = BTreeMap::new();
    for kind in ModelKind::ALL {
        let folder = directory.model(kind);
        let has_only_results = named != Some(kind)
            && files::exists(&folder.forces())?
            && folder.checkpoints()?.is_empty();
        let found = summary
            .as_ref()
            .and_then(|all| Some((all.model(kind)?, all.end_time)));
        let Some((model, end_time)) = found.filter(|_| has_only_results) else {
            continue;
        };
        if model.status != Status::Failed && schedule::status_of(case, model) == Status::Done {
            let status = Status::Done;
            finished.insert(
                kind.name().into(),
                ModelSummary {
                    status,
                    ..model.clone()
                },
            );
        } else if model.status == Status::Done || reaches(model.time, end_time) {
            return Err(Error::Input(format!(
                "{} ended at t = {:.3} but has no checkpoint, so it cannot be extended. Put one \
                 back, or run it again from t = 0 with --overwrite or another --out",
                folder.path().display(),
                model.time
            )));
        }
    }
    Ok(finished)
}

fn case_is_lost(directory: &RunDirectory) -> Error {
    Error::Input(format!(
        "{} holds results, but neither a checkpoint nor the whole of their case, so it cannot be \
         continued. Add --overwrite to replace it, or choose another --out",
        directory.path().display()
    ))
}

/// Makes a checkpoint that the user named the newest of its folder, for this job and the next.
fn make_newest(named: &Checkpoint, folder: &ModelDirectory) -> Result<()> {
    files::create_directory(folder.path())?;
    files::copy(&named.path, &folder.checkpoint(named.summary.steps))?;
    for (step, path) in folder.checkpoints()? {
        if step > named.summary.steps {
            log::warn!("going back in time, so removing {}", path.display());
            files::remove(&path)?;
        }
    }
    Ok(())
}

/// As rank 0 sees them: another node's view of the directory may be stale.
fn newest_first(directory: &RunDirectory, kind: ModelKind, team: &Team) -> Result<Vec<PathBuf>> {
    let folder = directory.model(kind);
    let names = team.on_root(|| {
        let paths = folder.checkpoints()?.into_iter().rev();
        let names = paths.filter_map(|(_, path)| Some(path.file_name()?.to_str()?.to_owned()));
        Ok(names.collect::<Vec<_>>())
    })?;
    Ok(names.iter().map(|name| folder.path().join(name)).collect())
}

fn newest_sound(
    paths: &[PathBuf],
    kind: ModelKind,
    damaged: &mut Vec<(PathBuf, String)>,
    team: &Team,
) -> Result<Option<Checkpoint>> {
    for path in paths {
        match Checkpoint::examine(path, team)? {
            Ok(checkpoint) if checkpoint.model == kind => return Ok(Some(checkpoint)),
            Ok(Checkpoint { model, .. }) => {
                let (path, model) = (path.display(), model.name());
                return Err(Error::Input(format!(
                    "{path} is a checkpoint of the {model} model, in the wrong folder"
                )));
            }
            Err(Damage(damage)) => {
                log::warn!("{damage}; looking for an older checkpoint");
                damaged.push((path.clone(), damage));
            }
        }
    }
    Ok(None)
}

fn none_is_sound(directory: &ModelDirectory) -> Error {
    Error::Failure(format!(
        "no checkpoint in {} is sound, and nothing has been changed. Put a good copy there, or move \
         that folder away to run this model again from t = 0",
        directory.path().display()
    ))
}
