//! Which steps end the run, or are due a snapshot or a checkpoint.
//!
//! Each falls on the first step that reaches its time. No step is shortened to hit one, and nothing
//! is remembered, so a restart finds the same steps.

use std::ops::Range;

use super::polling::Poll;
use super::stop::StopReason;
use crate::case::Case;
use crate::models::{passes_multiple, reaches};
use crate::output::is_snapshot_due;
use crate::storage::summary::{ModelSummary, Status};

pub fn reaches_end(case: &Case, time: f64) -> bool {
    reaches(time, case.end_time)
}

/// The status of a model that has got this far. A stricter `run.settle` sets it going again.
pub fn status_of(case: &Case, model: &ModelSummary) -> Status {
    let has_settled = model.settled_to.is_some_and(|share| share <= case.settle);
    match has_settled || reaches_end(case, model.time) {
        true => Status::Done,
        false => Status::Stopped,
    }
}

/// What is due after a step. Every rank has the same.
#[derive(Clone, Copy)]
pub struct Due {
    /// The step has reached the end time, or the means have settled.
    pub finished: bool,
    /// Why to stop with work left.
    pub stop: Option<StopReason>,
    pub snapshot: bool,
    pub checkpoint: bool,
    /// Time to bring the tables and the progress report up to date.
    pub refresh: bool,
}

impl Due {
    /// After a step over `times`.
    pub fn of(case: &Case, times: Range<f64>, has_settled: bool, poll: Poll) -> Self {
        let finished = has_settled || reaches_end(case, times.end);
        let passes = |interval| passes_multiple(interval, &times);
        let is_last = finished || poll.stop.is_some();
        Self {
            finished,
            stop: poll.stop.filter(|_| !finished),
            snapshot: is_snapshot_due(case, &times) || (finished && case.snapshots > 0),
            checkpoint: is_last || poll.checkpoint || case.checkpoint.interval.is_some_and(passes),
            refresh: poll.refresh,
        }
    }

    pub fn is_last(self) -> bool {
        self.finished || self.stop.is_some()
    }
}
