//! Which steps end the run, or are due a snapshot or a checkpoint.
//!
//! Each falls on the first step that reaches its time. No step is shortened to hit one, and nothing
//! is remembered, so a restart finds the same steps.

use std::ops::Range;

use super::stop::Reason;
use super::watch::Verdict;
use crate::case::Case;
use crate::models::{ROUNDING, reaches};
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
    pub time: f64,
    /// The step has reached the end time.
    pub finished: bool,
    /// Why to stop with work left.
    pub stop: Option<Reason>,
    pub snapshot: bool,
    pub checkpoint: bool,
    /// Time to bring the tables and the progress report up to date.
    pub refresh: bool,
}

impl Due {
    /// After a step over `times`.
    pub fn of(case: &Case, times: Range<f64>, verdict: Verdict) -> Self {
        let finished = reaches_end(case, times.end);
        let passes = |interval| passes_multiple(interval, &times);
        let is_last = finished || verdict.stop.is_some();
        Self {
            time: times.end,
            finished,
            stop: verdict.stop.filter(|_| !finished),
            snapshot: case.snapshots > 0
                && (finished || passes(case.end_time / case.snapshots as f64)),
            checkpoint: is_last
                || verdict.checkpoint
                || case.checkpoint.interval.is_some_and(passes),
            refresh: verdict.refresh,
        }
    }

    pub fn is_last(self) -> bool {
        self.finished || self.stop.is_some()
    }
}

fn passes_multiple(interval: f64, times: &Range<f64>) -> bool {
    let count = |time: f64| ((time + ROUNDING) / interval).floor();
    count(times.end) > count(times.start)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_multiple_falls_on_the_first_step_that_reaches_it() {
        let due = |interval, dt: f64| -> Vec<u32> {
            let times = |step: u32| f64::from(step - 1) * dt..f64::from(step) * dt;
            let steps = 1..=10;
            steps
                .filter(|&step| passes_multiple(interval, &times(step)))
                .collect()
        };
        // In floating point, 3 × 0.3 < 0.9.
        assert_eq!(due(0.9, 0.3), [3, 6, 9]);
        assert_eq!(due(0.25, 0.1), [3, 5, 8, 10]);
        assert_eq!(due(0.01, 0.1).len(), 10);
    }
}
