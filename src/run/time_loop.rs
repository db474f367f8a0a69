//! Steps one model to the end time, or until its means have settled or something asks for a stop.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::model_run::ModelRun;
use super::observers::{Observer, write_checkpoint};
use super::polling::Poller;
use super::schedule::Due;
use super::stop::StopReason;
use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::storage::summary::{ModelSummary, Status};

#[derive(Serialize, Deserialize)]
pub struct Ending {
    pub summary: ModelSummary,
    /// Why there is work left, if there is, after a last checkpoint; or why the flow failed.
    pub outcome: std::result::Result<Option<StopReason>, Error>,
}

/// Takes at least one step, so that even a job with no time to spare makes headway.
pub fn run(
    mut run: ModelRun,
    mut observers: Vec<Box<dyn Observer>>,
    mut poller: Poller,
) -> Result<Ending> {
    let panic_step = step_to_panic_at(&run.simulation.team);
    loop {
        let (before, step) = (run.simulation.time(), run.simulation.history.step());
        assert_ne!(panic_step, Some(step), "PLATESIM_TEST_PANIC is set");
        if let Err(failure) = run.simulation.step() {
            return Ok(failed(run, failure));
        }
        run.record_step();
        let times = before..run.simulation.time();
        let has_settled = run.check_settling(times.clone())?;
        let due = Due::of(
            &run.simulation.case,
            times,
            has_settled,
            poller.after_step(),
        );
        let start = due.checkpoint.then(Instant::now);
        for observer in &mut observers {
            observer.observe(&mut run, due)?;
        }
        if let Some(start) = start {
            poller.checkpointed(start);
        }
        if due.is_last() {
            let (summary, outcome) = (run.summary(), Ok(due.stop));
            return Ok(Ending { summary, outcome });
        }
    }
}

/// Keeps the last rows, which show how a run diverged or its plates met; and the state, if the
/// step was refused before it began.
fn failed(mut run: ModelRun, failure: Error) -> Ending {
    // The failure matters more than their loss.
    run.flush().ok();
    if run.simulation.can_be_saved() && run.simulation.history.step() > 0 {
        write_checkpoint(&mut run).unwrap_or_else(|error| log::warn!("{error}"));
    }
    let (mut summary, outcome) = (run.summary(), Err(failure));
    summary.status = Status::Failed;
    Ending { summary, outcome }
}

/// `PLATESIM_TEST_PANIC=RANK:STEP` lets the tests see what a bug on one rank does to a job.
fn step_to_panic_at(team: &Team) -> Option<u64> {
    let setting = std::env::var("PLATESIM_TEST_PANIC").ok()?;
    let step = setting.strip_prefix(&format!("{}:", team.rank()))?;
    step.parse().ok()
}
