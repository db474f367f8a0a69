//! One time loop for both models: progress, output, stopping and restart.
//!
//! [`job`] takes a directory and runs each model in turn; [`time_loop`] steps one of them,
//! and the [`observers`] write what it finds.

mod batch;
mod closing;
pub mod converge;
mod directory;
mod job;
mod model_run;
mod observers;
mod polling;
mod resume;
mod schedule;
mod stop;
mod summary;
pub mod sweep;
mod tables;
#[cfg(test)]
mod tests;
mod time_loop;

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

pub use job::execute;
pub use resume::{check_results_are_kept, stored_case};
pub use stop::Stop;
pub use tables::history_bytes;

/// What to do about earlier work in the run's directory.
#[derive(Clone, Debug, PartialEq)]
pub enum Start {
    /// Refuse a directory that holds a run.
    Fresh,
    Overwrite,
    /// Go on from the newest sound checkpoints, or from t = 0 where there are none yet.
    Restart,
    /// Go on from this checkpoint.
    RestartFrom(PathBuf),
}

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
