//! A thread on rank 0 that reports each run's end and rewrites the table, while the rank works.

use std::collections::HashSet;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use super::plan::SweepPlan;
use super::queue::Queue;
use super::state::RunState;
use super::table;
use crate::console;
use crate::storage::summary::Status;

const PERIOD: Duration = Duration::from_millis(500);

pub struct Monitor<'a> {
    plan: &'a SweepPlan,
    directory: &'a Path,
    pub states: Vec<RunState>,
    /// The runs that have ended in this job, and how many it had to do.
    ended: HashSet<usize>,
    to_do: usize,
    /// The table has each run's warnings in full.
    shown_warnings: HashSet<String>,
}

impl<'a> Monitor<'a> {
    /// Says what is about to happen, and each distinct warning once.
    pub fn new(plan: &'a SweepPlan, directory: &'a Path, groups: &[usize], ranks: usize) -> Self {
        let mut monitor = Self {
            plan,
            directory,
            states: plan.states(),
            ended: HashSet::new(),
            to_do: plan.longest_first().len(),
            shown_warnings: HashSet::new(),
        };
        (plan.runs.iter()).for_each(|run| monitor.warn(&run.folder, run.warnings.clone()));
        let (all, at_once, busy) = (plan.runs.len(), groups.len(), groups.iter().sum::<usize>());
        match monitor.to_do {
            0 => log::info!("the sweep is finished: there is nothing to do"),
            left => log::info!(
                "{left} of {all} runs to do, {at_once} at a time, on {busy} of {ranks} ranks"
            ),
        }
        monitor
    }

    /// Follows the queue during `work`, whose own messages are muted: they would not name their run.
    pub fn during<T>(&mut self, work: impl FnOnce() -> T) -> T {
        thread::scope(|scope| {
            let (_working, finished) = mpsc::channel::<()>();
            scope.spawn(move || {
                while finished.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
                    self.follow_queue();
                }
            });
            console::muted(work)
        })
    }

    fn follow_queue(&mut self) {
        let queue = Queue::new(self.directory);
        let mut changed = false;
        for run in queue.claimed() {
            if run >= self.states.len() || self.ended.contains(&run) {
                continue;
            }
            changed |= self.states[run].status.replace(Status::Running) != Some(Status::Running);
            if let Some(state) = queue.read_report(run) {
                self.end(run, state);
                changed = true;
            }
        }
        if changed {
            // The sweep's last write is the one whose failure counts.
            table::write(self.plan, &self.states, self.directory).ok();
        }
    }

    /// Reports how a run ended, unless that has been done.
    pub fn end(&mut self, run: usize, state: RunState) {
        if !self.ended.insert(run) {
            return;
        }
        let (folder, status) = (&self.plan.runs[run].folder, state.status_name());
        let head = format!("[{}/{}] {folder}: {status}", self.ended.len(), self.to_do);
        let took =
            (state.seconds()).map(|seconds| format!(" after {}", console::duration(seconds)));
        let error = (state.error()).map(|error| format!(", relative L1 error {error:.4}"));
        match &state.failure {
            Some(cause) => log::warn!("{head}: {cause}"),
            None => log::info!("{head}{}", String::from_iter(took.into_iter().chain(error))),
        }
        self.warn(folder, state.warnings());
        self.states[run] = state;
    }

    fn warn(&mut self, folder: &str, warnings: Vec<String>) {
        for warning in warnings {
            if self.shown_warnings.insert(warning.clone()) {
                log::warn!("{folder}: {warning}");
            }
        }
    }
}
