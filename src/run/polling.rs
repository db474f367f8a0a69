//! Turns each rank's clock, signals and view of the disk into decisions that all ranks share.
//!
//! A step can take less time than a collective call, so the ranks poll one another only at steps that they
//! have agreed on beforehand, about [`PERIOD`] apart.

use std::time::{Duration, Instant};

use super::stop::{Stop, StopReason};
use crate::parallel::Team;

/// Short against the second that `mpirun` leaves between TERM and KILL.
const PERIOD: Duration = Duration::from_millis(20);
/// How often to append to the tables and look for STOP. Metadata servers dislike more.
const DISK_PERIOD: Duration = Duration::from_millis(250);
/// Bytes checkpointed each second, until a checkpoint has been timed.
const GUESSED_RATE: f64 = 2e8;

/// What the ranks have decided after a step.
#[derive(Clone, Copy, Default)]
pub struct Poll {
    pub stop: Option<StopReason>,
    pub checkpoint: bool,
    /// Time to bring the tables and the progress report up to date.
    pub refresh: bool,
}

pub struct Poller {
    stop: Stop,
    wall_interval: Duration,
    team: Team,
    /// Steps from one poll to the next, and those left until the next.
    stride: u32,
    countdown: u32,
    last_poll: Instant,
    last_refresh: Option<Instant>,
    last_checkpoint: Instant,
    guessed_checkpoint: Duration,
    slowest_checkpoint: Option<Duration>,
}

impl Poller {
    /// `bytes` is roughly the size of a checkpoint.
    pub fn new(stop: Stop, wall_interval: Duration, bytes: u64, team: &Team) -> Self {
        Self {
            stop,
            wall_interval,
            team: team.clone(),
            stride: 1,
            countdown: 1,
            last_poll: Instant::now(),
            last_refresh: None,
            last_checkpoint: Instant::now(),
            guessed_checkpoint: Duration::from_secs_f64(bytes as f64 / GUESSED_RATE),
            slowest_checkpoint: None,
        }
    }

    /// Every rank calls this after every step, and gets the same answer.
    pub fn after_step(&mut self) -> Poll {
        self.countdown -= 1;
        if self.countdown > 0 {
            return Poll::default();
        }
        let lap = std::mem::replace(&mut self.last_poll, Instant::now()).elapsed();
        let refresh = self.team.is_root()
            && (self.last_refresh).is_none_or(|last| last.elapsed() >= DISK_PERIOD);
        let writing = self.slowest_checkpoint.unwrap_or(self.guessed_checkpoint);
        let reason = self.stop.reason(2 * (lap + writing), refresh);
        let overdue = self.last_checkpoint.elapsed() >= self.wall_interval;

        let [reason, overdue, refresh, lap] = self.team.max([
            reason.map_or(-1.0, |reason| f64::from(reason as u8)),
            overdue.into(),
            refresh.into(),
            lap.as_secs_f64(),
        ]);

        let growth = (PERIOD.as_secs_f64() / lap).min(2.0);
        self.stride = ((f64::from(self.stride) * growth) as u32).max(1);
        self.countdown = self.stride;
        if refresh > 0.0 {
            self.last_refresh = Some(self.last_poll);
        }
        Poll {
            stop: (reason >= 0.0).then(|| StopReason::ALL[reason as usize]),
            checkpoint: overdue > 0.0,
            refresh: refresh > 0.0,
        }
    }

    /// Notes a checkpoint that was begun at `start` and has just been finished.
    pub fn checkpointed(&mut self, start: Instant) {
        self.last_checkpoint = Instant::now();
        self.slowest_checkpoint = self.slowest_checkpoint.max(Some(start.elapsed()));
    }
}
