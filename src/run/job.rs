//! One job's work on a case: take the directory, run each model in turn, sum up.

use std::collections::BTreeMap;

use super::model_run::{self, Run};
use super::root_printer::RootPrinter;
use super::stop::Reason;
use super::time_loop::{self, Ending};
use super::watch::Watch;
use super::{
    Options, Outcome, Start, closing, directory, history_bytes, observers, resume, schedule,
    summary,
};
use crate::case::{Case, ModelKind, ResolvedCase};
use crate::error::Result;
use crate::parallel::Team;
use crate::simulation::{self};
use crate::storage::checkpoint::Checkpoint;
use crate::storage::files;
use crate::storage::layout::RunDirectory;
use crate::storage::lock::Lock;
use crate::storage::summary::{FORMAT_VERSION, Status, Summary};

type Checkpoints = BTreeMap<ModelKind, Checkpoint>;

/// Runs a case on `team`, every rank of which gets the same result.
pub fn execute(case: &Case, options: &Options, team: &Team) -> Result<Outcome> {
    let job = Job {
        case,
        options,
        directory: RunDirectory::new(&options.directory),
        printer: RootPrinter::new(team.is_root() && !options.quiet),
        team,
    };
    let _lock = Lock::take_for(team, &options.directory)?;
    team.on_root(|| directory::claim(&job.directory, &options.start, &case.resolved()))?;
    let mut damage = Vec::new();
    let earlier = resume::choose(case, &options.start, &job.directory, &mut damage, team)?;
    case.warnings.iter().for_each(|text| log::warn!("{text}"));

    let checkpoints = earlier.checkpoints;
    let mut summary = summary::start(case, checkpoints.values(), team.size());
    summary.warnings.extend(damage);
    summary.models.extend(earlier.results_only);
    job.warn_if_past_end(&summary);
    if job.is_finished(&summary)? {
        job.run_models(checkpoints, &mut summary)?;
        let path = options.directory.display();
        job.printer
            .say(&format!("{path} is finished: there is nothing to do"));
        return Ok(Outcome::Done);
    }
    team.on_root(|| directory::write_case(&job.directory, &case.resolved()))?;
    let ending = job.run_models(checkpoints, &mut summary);
    let concluded = team.on_root(|| job.conclude(&ending, &mut summary));
    // A full disk fails both, and the first error is the one to tell.
    let stopped = ending?;
    concluded.map(|()| stopped.map_or(Outcome::Done, |_| Outcome::Stopped))
}

struct Job<'a> {
    case: &'a Case,
    options: &'a Options,
    directory: RunDirectory,
    printer: RootPrinter,
    team: &'a Team,
}

impl Job<'_> {
    /// Whether an earlier job took every model to the end, and got as far as summing that up.
    fn is_finished(&self, present: &Summary) -> Result<bool> {
        self.team.on_root(|| {
            let Ok(summary) = Summary::read(&self.directory.summary()) else {
                return Ok(false);
            };
            let has_ended = |kind: &ModelKind| {
                let both = present.model(*kind).zip(summary.model(*kind));
                both.is_some_and(|(last, told)| {
                    last.status == Status::Done && last.steps == told.steps
                })
            };
            // An older format, or another period or units, has results still to be worked out.
            let stored = ResolvedCase::read(&self.directory.case_file())
                .and_then(|case| case.open(&[]).ok());
            let is_current = summary.format_version == FORMAT_VERSION
                && stored.is_none_or(|stored| {
                    (stored.period, stored.units) == (self.case.period, self.case.units)
                });
            Ok(summary.status == Status::Done
                && is_current
                && self.case.models.iter().all(has_ended))
        })
    }

    fn warn_if_past_end(&self, summary: &Summary) {
        for &kind in &self.case.models {
            let time = summary.model(kind).map_or(0.0, |model| model.time);
            // The last step may overshoot the end, but no earlier one reaches it.
            if schedule::reaches_end(self.case, time - self.case.dt(kind))
                && time > self.case.dt(kind)
            {
                let (name, end) = (kind.name(), self.case.end_time);
                log::warn!(
                    "{name}: the run is already at t = {time:.3}, past run.end_time = {end}, and is not cut back"
                );
            }
        }
    }

    fn is_at_end(&self, checkpoint: &Checkpoint) -> bool {
        schedule::reaches_end(self.case, checkpoint.summary.time)
    }

    /// Runs the models that have work left, until one is stopped or fails.
    fn run_models(
        &self,
        mut checkpoints: Checkpoints,
        summary: &mut Summary,
    ) -> Result<Option<Reason>> {
        for &kind in &self.case.models {
            let checkpoint = checkpoints.remove(&kind);
            if let Some(last) = checkpoint.as_ref().filter(|last| self.is_at_end(last)) {
                self.keep_finished(last)?;
                continue;
            }
            if checkpoint.is_none() && summary.model(kind).is_some() {
                let name = kind.name();
                self.printer.say(&format!(
                    "{name}: finished; its results are kept, though it has no checkpoint"
                ));
                continue;
            }
            self.team
                .on_root(|| summary.write(&self.directory.summary()))?;
            let ending = self.run_on_useful_ranks(kind, checkpoint)?;
            summary.models.insert(kind.name().into(), ending.summary);
            match ending.outcome {
                Ok(None) => {}
                stopped_or_failed => return stopped_or_failed,
            }
        }
        Ok(None)
    }

    /// Mends the files of a model that has no steps left, if they need it.
    fn keep_finished(&self, last: &Checkpoint) -> Result<()> {
        let (name, folder) = (last.model.name(), self.directory.model(last.model));
        model_run::rewind(last.model, self.case, &folder, Some(last), self.team)?;
        // The job that wrote it may have been killed before it could do this.
        observers::remove_old_checkpoints(
            &folder,
            last.case.open(&[])?.checkpoint.keep,
            self.team,
        )?;
        self.printer
            .say(&format!("{name}: already at t = {:.3}", last.summary.time));
        (last.summary.warnings.iter()).for_each(|text| log::warn!("{name}: {text}"));
        Ok(())
    }

    /// The ranks that the model cannot put to work sleep until it is done.
    fn run_on_useful_ranks(
        &self,
        kind: ModelKind,
        checkpoint: Option<Checkpoint>,
    ) -> Result<Ending> {
        let useful = simulation::estimate(kind, self.case).most_ranks;
        if useful < self.team.size() {
            let (name, ranks) = (kind.name(), self.team.size());
            log::warn!(
                "{name}: this case can use only {useful} of the {ranks} ranks; the rest wait"
            );
        }
        let workers = self.team.split((self.team.rank() < useful).then_some(0));
        let ending = workers.map(|workers| self.run_model(kind, checkpoint, &workers));
        let ending = self.team.agree(ending.transpose())?;
        Ok(self.team.broadcast_from(0, ending))
    }

    fn run_model(
        &self,
        kind: ModelKind,
        checkpoint: Option<Checkpoint>,
        team: &Team,
    ) -> Result<Ending> {
        let (case, size) = (self.case, simulation::estimate(kind, self.case));
        self.printer
            .say(&self.introduction(kind, checkpoint.as_ref(), team));

        let folder = self.directory.model(kind);
        let (run, snapshots) = Run::begin(kind, case, folder, checkpoint, team)?;
        let observers = observers::all(&run, snapshots, self.printer);
        let stop = self.options.stop.on_file(self.directory.stop_file());
        let bytes = size.bytes + history_bytes(kind, case);
        time_loop::run(
            run,
            observers,
            Watch::new(stop, case.checkpoint.wall_interval, bytes, team),
        )
    }

    fn introduction(
        &self,
        kind: ModelKind,
        checkpoint: Option<&Checkpoint>,
        team: &Team,
    ) -> String {
        let origin = match (checkpoint, &self.options.start) {
            (Some(Checkpoint { path, summary, .. }), _) => {
                format!(
                    ", resuming from {} at t = {:.3}",
                    path.display(),
                    summary.time
                )
            }
            (None, Start::Fresh | Start::Overwrite) => String::new(),
            (None, _) => "; no checkpoint yet, so starting from t = 0".into(),
        };
        let (size, ranks) = (simulation::describe_size(kind, self.case), team.size());
        let plural = if ranks == 1 { "" } else { "s" };
        format!("{}: {size}, on {ranks} rank{plural}{origin}", kind.name())
    }

    /// Writes summary.json and the closing summary, on rank 0.
    fn conclude(&self, ending: &Result<Option<Reason>>, summary: &mut Summary) -> Result<()> {
        summary::conclude(summary, ending, self.case, &self.directory)?;
        summary.write(&self.directory.summary())?;
        if ending.is_ok() {
            // It has had its effect, and would stop the next job at once.
            files::remove(&self.directory.stop_file())?;
            self.printer.say(&closing::text(summary, &self.directory));
        }
        Ok(())
    }
}
