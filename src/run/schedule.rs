//! Which steps end the run, or are due a snapshot or a checkpoint.
//!
//! Each falls on the first step that reaches its time. No step is shortened to hit one, and nothing
//! is remembered, so a restart finds the same steps.

use std::ops::Range;

use crate::case::Case;
use crate::model::{ROUNDING, reaches};

pub fn reaches_end(case: &Case, time: f64) -> bool {
    reaches(time, case.end_time)
}

/// Whether a step over `times` is due one of the evenly spaced snapshots.
pub fn snapshot_is_due(case: &Case, times: &Range<f64>) -> bool {
    let spacing = || case.end_time / case.snapshots as f64;
    case.snapshots > 0 && (reaches_end(case, times.end) || passes_multiple(spacing(), times))
}

pub fn checkpoint_is_due(case: &Case, times: &Range<f64>) -> bool {
    (case.checkpoint.interval).is_some_and(|interval| passes_multiple(interval, times))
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
