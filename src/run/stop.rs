//! The reasons to stop before the end: a deadline, a signal, a file named STOP.

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGINT, SIGTERM, SIGUSR1, SIGXFSZ};

use crate::error::{Context, Result};

static PROCESS_START: LazyLock<Instant> = LazyLock::new(Instant::now);
static SIGNALLED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum StopReason {
    WallLimit,
    SlurmDeadline,
    Signal,
    StopFile,
}

impl StopReason {
    /// In the order of their values, so that the greatest wins when ranks differ.
    pub const ALL: [Self; 4] = [
        Self::WallLimit,
        Self::SlurmDeadline,
        Self::Signal,
        Self::StopFile,
    ];

    /// As summary.json gives it. jobs/common.sh looks there for "a file named STOP".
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
    deadline: Option<(Instant, StopReason)>,
    files: Vec<PathBuf>,
}

impl Stop {
    /// Starts the wall clock, and keeps a USR1 from killing a job that is still starting MPI.
    pub fn prepare() -> Result<()> {
        LazyLock::force(&PROCESS_START);
        catch(SIGUSR1, Arc::clone(&SIGNALLED))?;
        // A write past a limit on file size then fails with an error, which can be reported.
        catch(SIGXFSZ, Arc::default())
    }

    /// Catches the signals that ask for a stop, and finds the nearest deadline.
    pub fn watch(wall_limit: Option<Duration>) -> Result<Self> {
        for signal in [SIGTERM, SIGINT] {
            catch(signal, Arc::clone(&SIGNALLED))?;
        }
        let deadline = |from: Instant, length: Option<Duration>, reason| {
            Some((from.checked_add(less_slack(length?))?, reason))
        };
        let deadlines = [
            deadline(*PROCESS_START, wall_limit, StopReason::WallLimit),
            deadline(Instant::now(), slurm_time_left(), StopReason::SlurmDeadline),
        ];
        Ok(Self {
            deadline: deadlines.into_iter().flatten().min_by_key(|(at, _)| *at),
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
    pub fn reason(&self, margin: Duration, look_for_files: bool) -> Option<StopReason> {
        if look_for_files && self.files.iter().any(|file| file.exists()) {
            return Some(StopReason::StopFile);
        }
        if SIGNALLED.load(Ordering::Relaxed) {
            return Some(StopReason::Signal);
        }
        let (deadline, reason) = self.deadline?;
        (Instant::now() + margin >= deadline).then_some(reason)
    }
}

fn catch(signal: i32, flag: Arc<AtomicBool>) -> Result<()> {
    let registered = signal_hook::flag::register(signal, flag);
    registered
        .map(drop)
        .context(|| format!("cannot catch signal {signal}"))
}

/// Leaves a tenth of the time, up to a minute, for the launcher's own start and end and for a file
/// system that is slower than it was.
fn less_slack(length: Duration) -> Duration {
    length - (length / 10).min(Duration::from_secs(60))
}

/// SLURM sets `SLURM_JOB_END_TIME` from version 23.02; for older ones, jobs/common.sh does.
fn slurm_time_left() -> Option<Duration> {
    let end = Duration::from_secs(std::env::var("SLURM_JOB_END_TIME").ok()?.parse().ok()?);
    Some(end.saturating_sub(SystemTime::now().duration_since(UNIX_EPOCH).ok()?))
}
