//! Runs every combination of case files and listed values, sharing the runs among the ranks.
//!
//! Rank 0 makes the `plan`. The ranks form `groups`, each of which takes the longest run left from
//! the `queue`. A `monitor` thread on rank 0 follows the queue and keeps the `table` up to date.

mod groups;
mod monitor;
mod plan;
mod queue;
mod state;
mod table;
#[cfg(test)]
mod tests;

use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::batch::{claim, options_for, remove_run, remove_stop_file};
use crate::console;
use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::run::{self, Outcome, RunOptions, Start};
use crate::storage::figures;
use crate::storage::layout::{
    DROPPED_RUNS, REPORT, RunDirectory, SINGLE_RUNS, SWEEP_TABLE, SweepFigures,
};
use crate::storage::lock::Lock;
use crate::storage::summary::{Status, Summary};
use monitor::Monitor;
use plan::{PlannedRun, SweepPlan};
use queue::Queue;
use state::RunState;
use table::RunName;

/// Every rank calls this, and gets the same result.
pub fn sweep(
    files: &[PathBuf],
    overrides: &[String],
    options: &RunOptions,
    team: &Team,
) -> Result<Outcome> {
    let (start, directory) = (Instant::now(), &options.directory);
    let plan = team.on_root(|| SweepPlan::new(files, overrides, options))?;
    let _lock = Lock::take_for(team, directory)?;
    team.on_root(|| prepare(&plan, options))?;
    let waiting = plan.longest_first();
    let costs = Vec::from_iter(waiting.iter().map(|&run| plan.runs[run].cost));
    let sizes = groups::sizes(&costs, team.size());

    let work_in_groups = || {
        let index = groups::group_of(team.rank(), &sizes);
        let ended = index.zip(team.split(index)).map(|(index, group)| {
            let runs = [&waiting[index..=index], &waiting[sizes.len()..]].concat();
            work(&plan, &runs, options, &group)
        });
        team.wait_for_all();
        team.agree(ended.transpose())
    };
    let mut monitor = Monitor::new(&plan, directory, &sizes, team.size());
    let ended = match team.is_root() {
        true => monitor.during(work_in_groups),
        false => work_in_groups(),
    };
    // Over MPI, as rank 0's view of what other nodes wrote may lag.
    let ended = team.collect(ended?.filter(|runs| !runs.is_empty()));
    team.on_root(|| {
        (ended.into_iter().flatten()).for_each(|(run, state)| monitor.end(run, state));
        table::write(&plan, &monitor.states, directory)?;
        Queue::new(directory).remove()?;
        remove_stop_file(options)?;
        conclude(&plan, &monitor.states, directory, start)
    })
}

/// Takes the directory, clears it if asked to, and writes the table with every run still to come.
fn prepare(plan: &SweepPlan, options: &RunOptions) -> Result<()> {
    let folders = || plan.runs.iter().map(|run| run.folder.as_str());
    claim(options, "a sweep", folders().chain([SWEEP_TABLE]))?;
    let dropped_runs = options.directory.join(DROPPED_RUNS);
    let listed = table::read_runs(&options.directory.join(SWEEP_TABLE))?;
    let mut earlier = [&listed[..], &table::read_runs(&dropped_runs)?].concat();
    let is_dropped = |(old, _): &RunName| folders().all(|new| new != old);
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
    table::write(plan, &plan.states(), &options.directory)
}

/// Removes what `platesim plot` drew of the `earlier` runs as a whole.
fn remove_figures(directory: &Path, earlier: &[RunName]) -> Result<()> {
    if earlier.is_empty() {
        return Ok(());
    }
    let cases = earlier.chunk_by(|a, b| a.1 == b.1);
    let families = cases.map(|runs| Some(runs[0].1.as_str()));
    for family in families.chain([None, Some(SINGLE_RUNS)]) {
        SweepFigures::of(family).remove(directory)?;
    }
    figures::remove(&directory.join(REPORT))
}

/// One group's work: each of the `runs` that it is first to claim. Its first rank gets their states.
fn work(
    plan: &SweepPlan,
    runs: &[usize],
    options: &RunOptions,
    group: &Team,
) -> Result<Vec<(usize, RunState)>> {
    let (queue, stop) = (
        Queue::new(&options.directory),
        options_for("", options).stop,
    );
    let (mut runs, mut ended, mut margin) = (runs.iter().copied(), Vec::new(), Duration::ZERO);
    while let Some(index) = group.on_root(|| match stop.reason(margin, true) {
        Some(_) => Ok(None),
        None => queue.claim_first(&mut runs),
    })? {
        let options = options_for(&plan.runs[index].folder, options);
        let (status, failure) = match execute(&plan.runs[index], &options, group) {
            Ok(Outcome::Done) => (Status::Done, None),
            Ok(Outcome::Stopped) => (Status::Stopped, None),
            Err(error) => (Status::Failed, Some(error.to_string())),
        };
        // A run stops ahead of a deadline, and another should not start in the time that it left.
        margin = Duration::from_secs(if status == Status::Stopped { 600 } else { 0 });
        if group.is_root() {
            let state = RunState {
                status: Some(status),
                failure,
                summary: Summary::read(&RunDirectory::new(options.directory).summary()).ok(),
            };
            queue.report(index, &state);
            ended.push((index, state));
        }
    }
    Ok(ended)
}

fn execute(run: &PlannedRun, options: &RunOptions, group: &Team) -> Result<Outcome> {
    let mut case = group.agree(run.resolved.open(&[]))?;
    case.warnings.clone_from(&run.warnings);
    run::execute(&case, options, group)
}

/// Work left outranks failures, so that a requeued job goes on until only failures remain.
fn conclude(plan: &SweepPlan, states: &[RunState], path: &Path, start: Instant) -> Result<Outcome> {
    let with = |status| {
        let runs = plan.runs.iter().zip(states);
        let runs = runs.filter(move |(_, state)| state.status == Some(status));
        Vec::from_iter(runs.map(|(run, _)| run.folder.as_str()))
    };
    let (all, done, failed) = (states.len(), with(Status::Done).len(), with(Status::Failed));
    let (took, table) = (start.elapsed().as_secs_f64(), path.join(SWEEP_TABLE));
    let (took, table) = (console::duration(took), table.display());
    log::info!("{done} of {all} runs are done after {took}; the table is {table}");
    let failures = format!(
        "{} of {all} runs failed: {}",
        failed.len(),
        failed.join(", ")
    );
    match (all - done - failed.len(), failed.len()) {
        (0, 0) => Ok(Outcome::Done),
        (0, _) => Err(Error::Failure(failures)),
        (left, _) => {
            if !failed.is_empty() {
                log::warn!("{failures}");
            }
            log::info!("stopped with work left in {left}; --restart continues the sweep");
            Ok(Outcome::Stopped)
        }
    }
}
