//! The reasons to stop before the end: a deadline, a signal, a file named STOP.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGINT, SIGTERM, SIGUSR1};

use crate::error::{Context, Result};

/// SLURM signals a job up to this long before its end time, at its last check of the limits.
const SLURM_MARGIN: Duration = Duration::from_secs(10);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Reason {
    WallLimit,
    SlurmDeadline,
    Signal,
    StopFile,
}

impl Reason {
    pub const ALL: [Self; 4] = [
        Self::WallLimit,
        Self::SlurmDeadline,
        Self::Signal,
        Self::StopFile,
    ];

    pub fn describe(self) -> &'static str {
        match self {
            Self::WallLimit => "the wall limit is near",
            Self::SlurmDeadline => "the SLURM job's time limit is near",
            Self::Signal => "a signal asked for a stop",
            Self::StopFile => "a file named STOP asked for a stop",
        }
    }
}

/// One rank's view of whether to stop. Ranks must agree before they act on it.
#[derive(Clone)]
pub struct Stop {
    deadline: Option<(Instant, Reason)>,
    signal: Arc<AtomicUsize>,
    files: Vec<PathBuf>,
}

impl Stop {
    /// Catches the signals, and counts `wall_limit` from now.
    pub fn watch(wall_limit: Option<Duration>) -> Result<Self> {
        let signal = Arc::new(AtomicUsize::new(0));
        for number in [SIGUSR1, SIGTERM, SIGINT] {
            signal_hook::flag::register_usize(number, Arc::clone(&signal), number as usize)
                .context(|| format!("cannot catch signal {number}"))?;
        }
        let limits = [
            wall_limit.map(|left| (left, Reason::WallLimit)),
            slurm_time_left().map(|left| (left, Reason::SlurmDeadline)),
        ];
        let nearest = limits.into_iter().flatten().min_by_key(|(left, _)| *left);
        Ok(Self {
            deadline: nearest
                .and_then(|(left, why)| Some((Instant::now().checked_add(left)?, why))),
            signal,
            files: Vec::new(),
        })
    }

    /// Also stops when `file` exists.
    pub fn on_file(&self, file: PathBuf) -> Self {
        let mut stop = self.clone();
        stop.files.push(file);
        stop
    }

    /// Why to stop now, if stopping takes `margin`. Only one rank need `look_for_files`.
    pub fn reason(&self, margin: Duration, look_for_files: bool) -> Option<Reason> {
        if self.signal.load(Ordering::Relaxed) != 0 {
            return Some(Reason::Signal);
        }
        if look_for_files && self.files.iter().any(|file| fs::metadata(file).is_ok()) {
            return Some(Reason::StopFile);
        }
        let (deadline, reason) = self.deadline?;
        (Instant::now() + margin >= deadline).then_some(reason)
    }
}

/// SLURM sets `SLURM_JOB_END_TIME` from version 23.02; for older ones, jobs/common.sh does.
fn slurm_time_left() -> Option<Duration> {
    let end = Duration::from_secs(std::env::var("SLURM_JOB_END_TIME").ok()?.parse().ok()?);
    let left = end.saturating_sub(SystemTime::now().duration_since(UNIX_EPOCH).ok()?);
    Some(left - SLURM_MARGIN.min(left / 4))
}
