//! A thread on rank 0 that reports each run's end and rewrites the table, while the rank works.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

use log::{Level, LevelFilter};

use super::plan::Plan;
use super::queue::Queue;
use super::record::Record;
use super::table;
use crate::console;
use crate::error::Result;
use crate::run::Options;
use crate::storage::summary::Status;

const PERIOD: Duration = Duration::from_millis(500);

pub struct Monitor {
    ending: Sender<Vec<(usize, Record)>>,
    thread: JoinHandle<Result<Vec<Record>>>,
    level: LevelFilter,
}

impl Monitor {
    /// Until it finishes, only the monitor speaks: what rank 0's own runs log would lack their names.
    pub fn start(plan: &Plan, options: &Options) -> Self {
        let level = log::max_level();
        log::set_max_level(LevelFilter::Off);
        let mut board = Board {
            records: plan.records(),
            has_ended: vec![false; plan.runs.len()],
            to_do: plan.longest_first().len(),
            told: plan
                .runs
                .iter()
                .flat_map(|run| run.warnings.clone())
                .collect(),
            plan: plan.clone(),
            directory: options.directory.clone(),
        };
        let (ending, ended) = mpsc::channel::<Vec<(usize, Record)>>();
        let thread = thread::spawn(move || {
            let last_reports = loop {
                match ended.recv_timeout(PERIOD) {
                    Err(RecvTimeoutError::Timeout) => board.follow_queue(level),
                    message => break message.unwrap_or_default(),
                }
            };
            for (run, record) in last_reports {
                board.end(run, record, level);
            }
            board.write().map(|()| board.records)
        });
        Self {
            ending,
            thread,
            level,
        }
    }

    /// Takes the crews' own word for how their runs ended, and gives the state of every run.
    pub fn finish(self, reports: Vec<(usize, Record)>) -> Result<Vec<Record>> {
        self.ending
            .send(reports)
            .expect("the monitor waits for this");
        let records = self.thread.join().expect("a panic ends the job");
        log::set_max_level(self.level);
        records
    }
}

struct Board {
    plan: Plan,
    directory: PathBuf,
    records: Vec<Record>,
    /// In this job.
    has_ended: Vec<bool>,
    to_do: usize,
    /// Warnings that have been shown. The table has each run's in full.
    told: HashSet<String>,
}

impl Board {
    fn follow_queue(&mut self, level: LevelFilter) {
        let queue = Queue::new(&self.directory);
        let mut changed = false;
        for run in queue.claimed() {
            if self.has_ended.get(run) != Some(&false) {
                continue;
            }
            changed |= self.records[run].status.replace(Status::Running) != Some(Status::Running);
            if let Some(record) = queue.read_report(run) {
                self.end(run, record, level);
                changed = true;
            }
        }
        if changed {
            // The last write is the one whose failure counts.
            self.write().ok();
        }
    }

    fn end(&mut self, index: usize, record: Record, most_detail: LevelFilter) {
        if std::mem::replace(&mut self.has_ended[index], true) {
            return;
        }
        let run = &self.plan.runs[index];
        let say = |level: Level, text: String| {
            if level <= most_detail {
                let mut entry = log::Record::builder();
                log::logger().log(
                    &entry
                        .level(level)
                        .target(module_path!())
                        .args(format_args!("{text}"))
                        .build(),
                );
            }
        };
        let count = self.has_ended.iter().filter(|&&ended| ended).count();
        let head = format!(
            "[{count}/{}] {}: {}",
            self.to_do,
            run.folder,
            record.status_name()
        );
        match &record.failure {
            Some(cause) => say(Level::Warn, format!("{head}: {cause}")),
            None => {
                let took = record
                    .seconds()
                    .map(|seconds| format!(" after {}", console::duration(seconds)));
                let error = record
                    .error()
                    .map(|error| format!(", relative L1 error {error:.4}"));
                say(
                    Level::Info,
                    head + &took.unwrap_or_default() + &error.unwrap_or_default(),
                );
            }
        }
        for warning in record
            .warnings()
            .into_iter()
            .filter(|warning| self.told.insert(warning.clone()))
        {
            say(Level::Warn, format!("{}: {warning}", run.folder));
        }
        self.records[index] = record;
    }

    fn write(&self) -> Result<()> {
        table::write(&self.plan, &self.records, &self.directory)
    }
}
