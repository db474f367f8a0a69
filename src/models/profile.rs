//! A stopwatch with a lap for each named stage of a step.

use std::time::{Duration, Instant};

/// Enough room that no step has to allocate.
const MOST_STAGES: usize = 16;

#[derive(Clone, Debug)]
pub struct Profile {
    stages: Vec<(&'static str, Duration)>,
    lap_start: Instant,
}

impl Default for Profile {
    fn default() -> Self {
        Self {
            stages: Vec::with_capacity(MOST_STAGES),
            lap_start: Instant::now(),
        }
    }
}

impl Profile {
    /// Starts a lap, leaving the time since the last one uncounted.
    pub fn start(&mut self) {
        self.lap_start = Instant::now();
    }

    /// Charges the lap just run to `stage`, and starts the next.
    pub fn lap(&mut self, stage: &'static str) {
        let now = Instant::now();
        let lap = now - std::mem::replace(&mut self.lap_start, now);
        match self.stages.iter_mut().find(|(name, _)| *name == stage) {
            Some((_, total)) => *total += lap,
            None => self.stages.push((stage, lap)),
        }
    }

    /// Each stage's seconds, in the order in which they first ran.
    pub fn seconds(&self) -> impl Iterator<Item = (&'static str, f64)> + '_ {
        self.stages
            .iter()
            .map(|(name, total)| (*name, total.as_secs_f64()))
    }
}
