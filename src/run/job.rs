//! One job's work on a case: take the directory, run each model in turn, sum up.

use std::collections::BTreeMap;

use super::model_run::{self, ModelRun};
use super::polling::Poller;
use super::stop::StopReason;
use super::time_loop::{self, Ending};
use super::{Outcome, RunOptions, Start, closing, observers, resume, schedule, stored_tables};
use crate::body::PlateSettings;
use crate::case::{Case, ModelKind, ResolvedCase};
use crate::console::say;
use crate::error::Result;
use crate::output::{Tables, directory, history_bytes, summary};
use crate::parallel::Team;
use crate::simulation::{describe_size, estimate};
use crate::storage::checkpoint::Checkpoint;
use crate::storage::files;
use crate::storage::layout::RunDirectory;
use crate::storage::lock::Lock;
use crate::storage::summary::{FORMAT_VERSION, Status, Summary};

/// Runs a case on `team`, every rank of which gets the same result.
pub fn execute(case: &Case, options: &RunOptions, team: &Team) -> Result<Outcome> {
    let directory = RunDirectory::new(&options.directory);
    let _lock = Lock::take_for(team, directory.path())?;
    team.on_root(|| directory::claim(&directory, &options.start, &case.resolved()))?;
    let earlier = resume::choose(case, &options.start, &directory, team)?;
    case.warnings.iter().for_each(|text| log::warn!("{text}"));

    let mut summary = summary::start(case, team.size());
    for (kind, checkpoint) in &earlier.checkpoints {
        let mut model = checkpoint.summary.clone();
        model.status = schedule::status_of(case, &model);
        summary.models.insert(kind.name().into(), model);
    }
    summary.warnings.extend(earlier.damage);
    summary.models.extend(earlier.results_only);
    let mut job = Job {
        case,
        options,
        directory,
        team,
        checkpoints: earlier.checkpoints,
        tables: BTreeMap::new(),
        summary,
    };
    job.warn_if_past_end();
    team.agree(team.is_root().then(|| job.restore_tables()).transpose())?;
    if team.on_root(|| Ok(job.is_finished()))? {
        job.run_models()?;
        let path = options.directory.display();
        say(&format!("{path} is finished: there is nothing to do"));
        return Ok(Outcome::Done);
    }
    team.on_root(|| job.begin())?;
    let ending = job.run_models();
    let concluded = team.on_root(|| job.conclude(&ending));
    // A full disk fails both, and the first error is the one to report.
    let stopped = ending?;
    concluded.map(|()| stopped.map_or(Outcome::Done, |_| Outcome::Stopped))
}

struct Job<'a> {
    case: &'a Case,
    options: &'a RunOptions,
    directory: RunDirectory,
    team: &'a Team,
    /// Of the models that this job has not yet come to.
    checkpoints: BTreeMap<ModelKind, Checkpoint>,
    /// On rank 0, for each model that has a checkpoint or has run.
    tables: BTreeMap<ModelKind, Tables>,
    summary: Summary,
}

impl Job<'_> {
    /// Brings every model's tables up to date before any model runs, as the job may end with one.
    fn restore_tables(&mut self) -> Result<()> {
        for kind in ModelKind::ALL {
            let folder = self.directory.model(kind);
            if let Some(checkpoint) = self.checkpoints.get(&kind) {
                let tables = stored_tables::restore(self.case, checkpoint, &folder)?;
                self.tables.insert(kind, tables);
            } else if self.summary.model(kind).is_some() {
                let format = Summary::read(&self.directory.summary())?.format_version;
                stored_tables::restore_from_files(self.case, kind, format, &folder)?;
            }
        }
        Ok(())
    }

    /// Writes the case. An earlier summary goes first, or a kill could leave it to pass for this case's.
    fn begin(&self) -> Result<()> {
        if !self.summary.models.is_empty() {
            self.summary.write(&self.directory.summary())?;
        }
        directory::write_case(&self.directory, &self.case.resolved())
    }

    /// Whether an earlier job took every model to the end, and got as far as summing that up.
    fn is_finished(&self) -> bool {
        let Ok(written) = Summary::read(&self.directory.summary()) else {
            return false;
        };
        let has_ended = |&kind: &ModelKind| {
            let both = self.summary.model(kind).zip(written.model(kind));
            let folder = self.directory.model(kind);
            let has_cycles =
                |plate: &PlateSettings| folder.plate(&plate.name).table("cycles").exists();
            both.is_some_and(|(now, then)| {
                (now.status, now.steps) == (Status::Done, then.steps)
                    && (then.averages.cycle_means.is_none()
                        || self.case.plates.iter().all(has_cycles))
            })
        };
        // An older format has results still to be worked out, and new settings must be recorded.
        let stored = ResolvedCase::read(&self.directory.case_file());
        let stored = stored.and_then(|case| case.open(&[]).ok());
        let changeable = |case: &Case| (case.period, case.settle, case.units, case.probes.clone());
        written.format_version == FORMAT_VERSION
            && stored.is_none_or(|stored| {
                changeable(&stored) == changeable(self.case)
                    && stored.end_time >= self.case.end_time
            })
            && written.status == Status::Done
            && self.case.models.iter().all(has_ended)
    }

    fn warn_if_past_end(&self) {
        for &kind in &self.case.models {
            let time = self.summary.model(kind).map_or(0.0, |model| model.time);
            let (name, end, dt) = (kind.name(), self.case.end_time, self.case.dt(kind));
            // The last step may overshoot the end, but no earlier one reaches it.
            if schedule::reaches_end(self.case, time - dt) && time > dt {
                log::warn!(
                    "{name}: the run is already at t = {time:.3}, past run.end_time = {end}, and is not cut back"
                );
            }
        }
    }

    /// Runs the models that have work left, until one is stopped or fails.
    fn run_models(&mut self) -> Result<Option<StopReason>> {
        for &kind in &self.case.models {
            let (name, checkpoint) = (kind.name(), self.checkpoints.remove(&kind));
            let status = self.summary.model(kind).map(|model| model.status);
            match (status, checkpoint) {
                (Some(Status::Done), Some(last)) => self.keep_finished(&last)?,
                (Some(Status::Done), None) => say(&format!(
                    "{name}: finished; its results are kept, though it has no checkpoint"
                )),
                (_, checkpoint) => {
                    (self.team).on_root(|| self.summary.write(&self.directory.summary()))?;
                    let ending = self.run_on_useful_ranks(kind, checkpoint)?;
                    self.summary.models.insert(name.into(), ending.summary);
                    if ending.outcome != Ok(None) {
                        return ending.outcome;
                    }
                }
            }
        }
        Ok(None)
    }

    /// Mends the files of a model that has no steps left, if they need it.
    fn keep_finished(&self, last: &Checkpoint) -> Result<()> {
        let (name, folder) = (last.model.name(), self.directory.model(last.model));
        model_run::rewind_snapshots(last.model, &folder, last.summary.steps, self.team)?;
        // The job that wrote it may have been killed before it could do this.
        let keep = last.case.open(&[])?.checkpoint.keep;
        self.team.on_root(|| folder.remove_old_checkpoints(keep))?;
        say(&format!("{name}: already at t = {:.3}", last.summary.time));
        (last.summary.warnings.iter()).for_each(|text| log::warn!("{name}: {text}"));
        Ok(())
    }

    /// The ranks that the model cannot put to work sleep until it is done.
    fn run_on_useful_ranks(&mut self, kind: ModelKind, from: Option<Checkpoint>) -> Result<Ending> {
        let (name, ranks) = (kind.name(), self.team.size());
        let useful = estimate(kind, self.case).most_ranks.min(ranks);
        if useful < ranks {
            log::warn!(
                "{name}: this case can use only {useful} of the {ranks} ranks; the rest wait"
            );
        }
        let origin = match (&from, &self.options.start) {
            (Some(Checkpoint { path, summary, .. }), _) => {
                let (path, time) = (path.display(), summary.time);
                format!(", resuming from {path} at t = {time:.3}")
            }
            (None, Start::Fresh | Start::Overwrite) => String::new(),
            (None, _) => "; no checkpoint yet, so starting from t = 0".into(),
        };
        let size = describe_size(kind, self.case);
        let plural = if useful == 1 { "" } else { "s" };
        say(&format!("{name}: {size}, on {useful} rank{plural}{origin}"));

        let workers = self.team.split((self.team.rank() < useful).then_some(0));
        let ending = workers.map(|workers| self.run_model(kind, from, &workers));
        let ending = self.team.agree(ending.transpose())?;
        Ok(self.team.broadcast_from(0, ending))
    }

    fn run_model(
        &mut self,
        kind: ModelKind,
        from: Option<Checkpoint>,
        team: &Team,
    ) -> Result<Ending> {
        let (case, folder) = (self.case, self.directory.model(kind));
        let step = from.as_ref().map_or(0, |from| from.summary.steps);
        let snapshots = model_run::rewind_snapshots(kind, &folder, step, team)?;
        let tables = self.tables.entry(kind).or_default();
        let run = ModelRun::begin(kind, case, folder, from, tables, team)?;
        let observers = observers::all(&run.simulation, snapshots);
        let stop = self.options.stop.on_file(self.directory.stop_file());
        let bytes = estimate(kind, case).bytes + history_bytes(kind, case);
        let poller = Poller::new(stop, case.checkpoint.wall_interval, bytes, team);
        time_loop::run(run, observers, poller)
    }

    /// Writes summary.json and the closing summary, on rank 0.
    fn conclude(&mut self, ending: &Result<Option<StopReason>>) -> Result<()> {
        // A table of a model that finished long ago may have been moved since.
        let flushed = self.tables.values_mut().try_for_each(Tables::flush);
        let ending = ending
            .clone()
            .and_then(|stop| flushed.clone().map(|()| stop));
        let ending = ending.map(|stop| stop.map(StopReason::describe));
        summary::conclude(&mut self.summary, &ending, self.case, &self.directory)?;
        self.summary.write(&self.directory.summary())?;
        if ending.is_ok() {
            if !files::exists(&self.directory.case_file())? {
                directory::write_case(&self.directory, &self.case.resolved())?;
            }
            // It has had its effect, and would stop the next job at once.
            files::remove(&self.directory.stop_file())?;
            say(&closing::text(&self.summary, self.case, &self.directory));
        }
        flushed
    }
}
