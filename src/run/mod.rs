//! One time loop for both models: progress, output, stopping and restart.
//!
//! [`job`] takes a directory and runs each model in turn; [`time_loop`] steps one of them,
//! and the [`observers`] write what it finds.

mod batch;
mod closing;
pub mod converge;
mod job;
mod model_run;
mod observers;
mod polling;
mod resume;
mod schedule;
mod stop;
mod stored_tables;
pub mod sweep;
#[cfg(test)]
mod tests;
mod time_loop;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use crate::output::directory::Start;
pub use job::execute;
pub use resume::{check_results_are_kept, stored_case};
pub use stop::Stop;

#[derive(Clone)]
pub struct RunOptions {
    pub directory: PathBuf,
    pub start: Start,
    pub stop: Stop,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Outcome {
    Done,
    /// Stopped on a checkpoint with work left.
    Stopped,
}

impl Outcome {
    pub fn exit_status(self) -> u8 {
        match self {
            Self::Done => 0,
            // EX_TEMPFAIL of sysexits.h: try again later.
            Self::Stopped => 75,
        }
    }
}
