//! `platesim CASE.in`: works out which case to run and where, then runs it.

use std::path::{Path, PathBuf};

use super::flags::{RunFlags, is_override};
use super::refuse_misspelt_command;
use crate::case::{self, Case, ResolvedCase};
use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::run::{self, Outcome, RunOptions, Start};
use crate::storage::checkpoint::Checkpoint;
use crate::storage::files;
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Summary;

#[derive(clap::Args)]
pub struct Args {
    /// The case file. A restart can do without it
    #[arg(value_name = "CASE.in")]
    case: Option<PathBuf>,

    /// Settings that replace the case file's
    #[arg(value_name = "section.key=value")]
    overrides: Vec<String>,

    /// Where results go [default: out/<case file stem>]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Continue from the newest sound checkpoint (from t = 0 if there is none yet), or from FILE
    #[arg(long, value_name = "FILE", require_equals = true)]
    restart: Option<Option<PathBuf>>,

    #[command(flatten)]
    flags: RunFlags,
}

pub fn run(mut args: Args, team: &Team) -> Result<Outcome> {
    let stop = args.flags.start()?;
    let first_is_override = team.on_root(|| Ok(args.case.as_deref().is_some_and(is_override)))?;
    if let Some(first) = args.case.take_if(|_| first_is_override) {
        args.overrides.insert(0, first.to_string_lossy().into());
        let file = args.overrides.iter().position(|word| !word.contains('='));
        args.case = file.map(|index| args.overrides.remove(index).into());
    }
    refuse_stray_checkpoint(&args)?;
    team.on_root(|| args.case.as_deref().map_or(Ok(()), refuse_misspelt_command))?;
    let start = match args.restart.clone() {
        Some(Some(file)) => Start::RestartFrom(file),
        Some(None) => Start::Restart,
        None if args.flags.overwrite => Start::Overwrite,
        None => Start::Fresh,
    };
    let directory = directory(&args, team)?;
    let run = RunDirectory::new(&directory);
    let checkpointed = match &start {
        Start::Fresh | Start::Overwrite => None,
        Start::Restart => team.on_root(|| run::stored_case(&run))?,
        Start::RestartFrom(file) => Some(team.on_root(|| case_in_checkpoint(file))?),
    };
    let case = share_case(team, || {
        let stored = case_to_continue(checkpointed, &start, &run)?;
        // A run's own case.in has its latest end time, which its checkpoints may not have yet.
        let own = run.case_file();
        let own = (start == Start::Restart && files::exists(&own)?).then_some(own);
        match (&stored, args.case.as_deref().or(own.as_deref())) {
            (Some(stored), file) => case::resume(stored, file, &args.overrides),
            (None, Some(file)) => case::load(file, &args.overrides),
            (None, None) if start == Start::Restart => Err(Error::Input(format!(
                "{} holds no run to continue; name a case file to start one",
                directory.display()
            ))),
            (None, None) => Err(no_case()),
        }
    })?;
    let options = RunOptions {
        directory,
        start,
        stop,
    };
    run::execute(&case, &options, team)
}

/// The case of the work that a restart builds on, if there is any.
fn case_to_continue(
    checkpointed: Option<ResolvedCase>,
    start: &Start,
    run: &RunDirectory,
) -> Result<Option<ResolvedCase>> {
    let has_work = || Summary::read(&run.summary()).is_ok_and(|summary| !summary.models.is_empty());
    match (start, checkpointed, ResolvedCase::read(&run.case_file())) {
        (Start::RestartFrom(_), Some(named), Some(own)) => {
            case::with_later_end(&named, &own).map(Some)
        }
        // It has the settings of the latest job, which a model that had finished does not.
        (Start::Restart, Some(checkpointed), Some(own)) => Ok(Some(
            case::with_later_end(&own, &checkpointed).unwrap_or(checkpointed),
        )),
        (Start::Restart, None, own) => Ok(own.filter(|_| has_work())),
        (_, checkpointed, _) => Ok(checkpointed),
    }
}

/// Reads a case on rank 0, so that only it needs the files, and gives it to every rank.
fn share_case(team: &Team, read: impl FnOnce() -> Result<Case>) -> Result<Case> {
    let (resolved, warnings) =
        team.on_root(|| read().map(|case| (case.resolved(), case.warnings)))?;
    let mut case = team.agree(resolved.open(&[]))?;
    case.warnings = warnings;
    Ok(case)
}

/// `--restart FILE` would otherwise be read as `--restart` and a very odd case.
fn refuse_stray_checkpoint(args: &Args) -> Result<()> {
    let overrides = args.overrides.iter().filter(|text| !text.contains('='));
    let mut words = overrides.map(Path::new).chain(args.case.as_deref());
    match words.find(|word| word.extension().is_some_and(|ending| ending == "h5")) {
        Some(file) => Err(Error::Input(format!(
            "to continue from a checkpoint, write --restart={}",
            file.display()
        ))),
        None => Ok(()),
    }
}

fn directory(args: &Args, team: &Team) -> Result<PathBuf> {
    let named_after =
        |file: &Path| Path::new("out").join(file.file_stem().unwrap_or("run".as_ref()));
    match (&args.out, &args.case, &args.restart) {
        (Some(out), ..) => Ok(out.clone()),
        (None, Some(case), Some(_)) if team.on_root(|| Ok(is_a_runs_own(case)))? => {
            let folder = case
                .parent()
                .filter(|folder| !folder.as_os_str().is_empty());
            Ok(folder.unwrap_or(Path::new(".")).into())
        }
        (None, Some(case), _) => Ok(named_after(case)),
        (None, None, Some(Some(checkpoint))) => {
            let around = RunDirectory::around(checkpoint);
            Ok(around.map_or_else(|| named_after(checkpoint), |run| run.path().into()))
        }
        (None, None, _) => Err(no_case()),
    }
}

/// Whether `file` is the resolved case of the run that it lies in.
fn is_a_runs_own(file: &Path) -> bool {
    let run = RunDirectory::new(file.with_file_name(""));
    run.case_file() == file && run.summary().is_file() && ResolvedCase::read(file).is_some()
}

fn case_in_checkpoint(file: &Path) -> Result<ResolvedCase> {
    match Checkpoint::is_recognisable(file, &Team::solo()) {
        Ok(true) => Ok(Checkpoint::open(file, &Team::solo())?.case),
        Ok(false) => Err(Error::Input(format!(
            "{} is not a platesim checkpoint",
            file.display()
        ))),
        Err(unreadable) => Err(Error::Input(unreadable.to_string())),
    }
}

fn no_case() -> Error {
    Error::Input(
        "name a case file; or, to continue a run without one, give --restart=CHECKPOINT or \
         --restart --out DIR. `platesim --help` has examples"
            .into(),
    )
}
