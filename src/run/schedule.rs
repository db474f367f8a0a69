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
use crate::storage::summary::Status;

pub fn reaches_end(case: &Case, time: f64) -> bool {
    reaches(time, case.end_time)
}

/// The status of a model whose newest checkpoint is at `time`.
pub fn status_at(case: &Case, time: f64) -> Status {
    match reaches_end(case, time) {
        true => Status::Done,
        false => Status::Stopped,
    }
}

/// What is due after a step. Every rank has the same.
#[derive(Clone, Copy)]
pub struct Due {
    /// The step has reached the end time.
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
    pub fn of(case: &Case, times: Range<f64>, poll: Poll) -> Self {
        let finished = reaches_end(case, times.end);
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
