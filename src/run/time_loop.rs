//! Steps one model to the end time, or until something asks for a stop.

use std::time::Instant;

use serde::{Deserialize, Serialize};

use super::output::Output;
use super::progress::Progress;
use super::schedule;
use super::stop::Reason;
use super::watch::Watch;
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::parallel::Team;
use crate::simulation::Simulation;
use crate::store::summary::ModelSummary;

/// Every run that does not fail ends on a checkpoint.
#[derive(Serialize, Deserialize)]
pub struct Ending {
    pub summary: ModelSummary,
    /// Why there is work left, if there is.
    pub stopped: Option<Reason>,
}

pub struct TimeLoop<'a> {
    pub kind: ModelKind,
    pub case: &'a Case,
    pub model: Simulation,
    pub output: Output<'a>,
    pub watch: Watch,
    pub progress: Progress,
}

impl TimeLoop<'_> {
    /// Takes at least one step, so that even a job with no time to spare makes headway.
    pub fn run(mut self, team: &Team) -> Result<Ending> {
        let panic_step = step_to_panic_at(team);
        let mut warned = Vec::new();
        loop {
            assert_ne!(
                panic_step,
                Some(self.model.course.step()),
                "PLATESIM_TEST_PANIC is set"
            );
            match self.step(&mut warned) {
                Ok(None) => {}
                Ok(Some(ending)) => return Ok(ending),
                Err(error) => {
                    // The last rows show how a run diverged. `error` matters more than their loss.
                    self.output.flush().ok();
                    return Err(error);
                }
            }
        }
    }

    fn step(&mut self, warned: &mut Vec<String>) -> Result<Option<Ending>> {
        let (case, model, output) = (self.case, &mut self.model, &mut self.output);
        let start = model.time();
        model.step()?;
        let times = start..model.time();
        let finished = schedule::reaches_end(case, times.end);
        output.add_forces(model)?;
        let snapshot = schedule::snapshot_is_due(case, &times);
        if snapshot || finished {
            output.add_pressure_jump(model);
        }
        if snapshot {
            output.snapshot(model)?;
        }

        let verdict = self.watch.after_step();
        if verdict.refresh {
            output.flush()?;
            self.progress.update(model);
        }
        let is_last = finished || verdict.stop.is_some();
        if !(is_last || verdict.checkpoint || schedule::checkpoint_is_due(case, &times)) {
            return Ok(None);
        }

        let start = Instant::now();
        let summary = output.checkpoint(model)?;
        self.watch.checkpointed(start);
        // A warning's figures may move as the run goes on, which is news only at the end.
        if is_last || summary.warnings.len() > warned.len() {
            self.progress.clear();
            let news = summary
                .warnings
                .iter()
                .filter(|text| !warned.contains(text));
            news.for_each(|text| log::warn!("{}: {text}", self.kind.name()));
            warned.clone_from(&summary.warnings);
        }
        let stopped = verdict.stop.filter(|_| !finished);
        Ok(is_last.then_some(Ending { summary, stopped }))
    }
}

/// `PLATESIM_TEST_PANIC=RANK:STEP` lets the tests see what a bug on one rank does to a job.
fn step_to_panic_at(team: &Team) -> Option<u64> {
    let setting = std::env::var("PLATESIM_TEST_PANIC").ok()?;
    setting
        .strip_prefix(&format!("{}:", team.rank()))?
        .parse()
        .ok()
}
