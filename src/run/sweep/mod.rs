//! Runs every combination of case files and listed values, sharing the runs among the ranks.
//!
//! Rank 0 makes the `plan`. The ranks form `crews`, each of which takes the longest run left from
//! the `queue`. A `monitor` thread on rank 0 follows the queue and keeps the `table` up to date.

mod crews;
mod monitor;
mod plan;
mod queue;
mod record;
mod table;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::batch::{claim, options_for, remove_run, remove_stop_file};
use crate::console;
use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::run::{self, Options, Outcome, Start};
use crate::storage::figures;
use crate::storage::layout::{
    DROPPED_RUNS, REPORT, RunDirectory, SINGLE_RUNS, SWEEP_TABLE, SweepFigures,
};
use crate::storage::lock::Lock;
use crate::storage::summary::{Status, Summary};
use monitor::Monitor;
use plan::{Plan, Run};
use queue::Queue;
use record::Record;

/// Every rank calls this, and gets the same result.
pub fn sweep(
    files: &[PathBuf],
    overrides: &[String],
    options: &Options,
    team: &Team,
) -> Result<Outcome> {
    let start = Instant::now();
    let plan = team.on_root(|| Plan::new(files, overrides, options))?;
    let _lock = Lock::take_for(team, &options.directory)?;
    team.on_root(|| prepare(&plan, options))?;
    let waiting = plan.longest_first();
    let sizes = crews::sizes(
        &waiting
            .iter()
            .map(|&run| plan.runs[run].cost)
            .collect::<Vec<_>>(),
        team.size(),
    );
    plan.introduce(&sizes, team.size());

    let monitor = team.is_root().then(|| Monitor::start(&plan, options));
    let crew = crews::crew_of(team.rank(), &sizes);
    let records = match crew.zip(team.split(crew)) {
        Some((index, crew)) => work(
            &plan,
            waiting[index],
            &waiting[sizes.len()..],
            options,
            &crew,
        ),
        None => Ok(Vec::new()),
    };
    team.wait_for_all();
    let records = team.agree(records)?;
    // Over MPI, as rank 0's view of what other nodes wrote may lag.
    let records: Vec<_> = crews::leaders(&sizes)
        .flat_map(|leader| team.broadcast_from(leader, Some(records.clone())))
        .collect();
    team.on_root(|| {
        let records = monitor.expect("rank 0 has the monitor").finish(records)?;
        Queue::new(&options.directory).remove()?;
        remove_stop_file(options)?;
        conclude(&plan, &records, options, start.elapsed())
    })
}

/// Takes the directory, clears it if asked to, and writes the table with every run still to come.
fn prepare(plan: &Plan, options: &Options) -> Result<()> {
    let folders = || plan.runs.iter().map(|run| run.folder.as_str());
    claim(options, "a sweep", folders().chain([SWEEP_TABLE]))?;
    let dropped_runs = options.directory.join(DROPPED_RUNS);
    let listed = table::read_runs(&options.directory.join(SWEEP_TABLE))?;
    let mut earlier = [&listed[..], &table::read_runs(&dropped_runs)?].concat();
    let is_dropped = |(old, _): &(String, String)| folders().all(|new| new != old);
    if options.start == Start::Overwrite {
        remove_figures(&options.directory, &earlier)?;
        let remove = |folder: &str| remove_run(&options.directory.join(folder));
        folders().try_for_each(remove)?;
        (earlier.drain(..)).try_for_each(|(folder, _)| remove(&folder))?;
    } else if let Some((folder, _)) = listed.iter().find(|run| is_dropped(run)) {
        log::warn!(
            "earlier runs such as {folder} are not in this sweep: their folders stay, but their rows go"
        );
    }
    earlier.retain(is_dropped);
    table::write_runs(&dropped_runs, &earlier)?;
    Queue::new(&options.directory).create()?;
    table::write(plan, &plan.records(), &options.directory)
}

/// Removes what `platesim plot` drew of the `earlier` runs as a whole.
fn remove_figures(directory: &Path, earlier: &[(String, String)]) -> Result<()> {
    if earlier.is_empty() {
        return Ok(());
    }
    let cases = earlier
        .chunk_by(|a, b| a.1 == b.1)
        .map(|runs| Some(runs[0].1.as_str()));
    for family in cases.chain([None, Some(SINGLE_RUNS)]) {
        SweepFigures::of(family).remove(directory)?;
    }
    figures::remove(&directory.join(REPORT))
}

/// One crew's work: its `first` run, then each of the `shared` ones that it is first to claim.
/// Only its leader gets the records.
fn work(
    plan: &Plan,
    first: usize,
    shared: &[usize],
    options: &Options,
    crew: &Team,
) -> Result<Vec<(usize, Record)>> {
    let queue = Queue::new(&options.directory);
    let stop = options_for("", options).stop;
    let mut candidates = [first].into_iter().chain(shared.iter().copied());
    let mut records: Vec<(usize, Record)> = Vec::new();
    loop {
        // A run stops ahead of a deadline, and another should not start in the time that it left.
        let was_stopped = records
            .last()
            .is_some_and(|(_, record)| record.status == Some(Status::Stopped));
        let margin = Duration::from_secs(if was_stopped { 600 } else { 0 });
        let next = crew.on_root(|| match stop.reason(margin, true) {
            Some(_) => Ok(None),
            None => queue.claim_first(&mut candidates),
        })?;
        let Some(index) = next else {
            return Ok(records);
        };
        let outcome = execute(&plan.runs[index], options, crew);
        if crew.is_root() {
            let record = record(&plan.runs[index], outcome, options);
            queue.report(index, &record);
            records.push((index, record));
        }
    }
}

fn execute(run: &Run, options: &Options, crew: &Team) -> Result<Outcome> {
    let mut case = crew.agree(run.resolved.open(&[]))?;
    case.warnings.clone_from(&run.warnings);
    let options = Options {
        quiet: true,
        ..options_for(&run.folder, options)
    };
    run::execute(&case, &options, crew)
}

fn record(run: &Run, outcome: Result<Outcome>, options: &Options) -> Record {
    let summary = Summary::read(&RunDirectory::new(options.directory.join(&run.folder)).summary());
    let (status, failure) = match outcome {
        Ok(Outcome::Done) => (Status::Done, None),
        Ok(Outcome::Stopped) => (Status::Stopped, None),
        Err(error) => (Status::Failed, Some(error.to_string())),
    };
    Record {
        status: Some(status),
        failure,
        summary: summary.ok(),
    }
}

/// Work left outranks failures, so that a requeued job goes on until only failures remain.
fn conclude(
    plan: &Plan,
    records: &[Record],
    options: &Options,
    elapsed: Duration,
) -> Result<Outcome> {
    let with = |status| {
        let runs = plan.runs.iter().zip(records);
        runs.filter(move |(_, record)| record.status == Some(status))
    };
    let (all, done, failed) = (
        records.len(),
        with(Status::Done).count(),
        with(Status::Failed).count(),
    );
    let (took, path) = (
        console::duration(elapsed.as_secs_f64()),
        options.directory.join(SWEEP_TABLE),
    );
    log::info!(
        "{done} of {all} runs are done after {took}; the table is {}",
        path.display()
    );
    let names: Vec<_> = with(Status::Failed)
        .map(|(run, _)| run.folder.as_str())
        .collect();
    let failures = format!("{failed} of {all} runs failed: {}", names.join(", "));
    match (all - done - failed, failed) {
        (0, 0) => Ok(Outcome::Done),
        (0, _) => Err(Error::Failure(failures)),
        (left, _) => {
            if failed > 0 {
                log::warn!("{failures}");
            }
            log::info!("stopped with work left in {left}; --restart continues the sweep");
            Ok(Outcome::Stopped)
        }
    }
}
