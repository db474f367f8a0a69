//! When each step ends.

/// A time counts as reached within this, which covers the rounding in a sum of steps.
const ROUNDING: f64 = 1e-9;

pub fn reaches(time: f64, goal: f64) -> bool {
    time >= goal - ROUNDING
}

/// Whether a step over `times` is the first to reach some multiple of `interval`.
pub fn passes_multiple(interval: f64, times: &std::ops::Range<f64>) -> bool {
    let count = |time: f64| ((time + ROUNDING) / interval).floor();
    count(times.end) > count(times.start)
}

/// Steps of `dt`, after any opening of shorter ones. None depends on the end time.
#[derive(Clone, Debug)]
pub struct Clock {
    dt: f64,
    /// The times of the opening steps, in units of `dt`. The last is a whole number.
    opening: Vec<f64>,
}

impl Clock {
    pub fn even(dt: f64) -> Self {
        Self::opening(dt, |_| 1.0)
    }

    /// Opens with steps of about `length_at` the time so far, both in units of `dt`, up to 1.
    pub fn opening(dt: f64, length_at: impl Fn(f64) -> f64) -> Self {
        let next = |&time: &f64| (length_at(time) < 1.0).then(|| time + length_at(time));
        let mut opening: Vec<f64> = std::iter::successors(Some(0.0), next).collect();
        let end = opening[opening.len() - 1];
        for time in &mut opening[1..] {
            *time = *time / end * end.round();
        }
        Self { dt, opening }
    }

    pub fn time_at(&self, step: u64) -> f64 {
        let within = step.min(self.opening.len() as u64 - 1);
        (self.opening[within as usize] + (step - within) as f64) * self.dt
    }

    /// The length of the step that follows `step` earlier ones.
    pub fn length_after(&self, step: u64) -> f64 {
        match self.opening.len() {
            1 => self.dt,
            _ => self.time_at(step + 1) - self.time_at(step),
        }
    }

    /// The number of steps that it takes to reach `time`.
    pub fn steps_until(&self, time: f64) -> u64 {
        let time = (time - ROUNDING) / self.dt;
        let within = (self.opening.partition_point(|&t| t < time)).min(self.opening.len() - 1);
        let steps = ((time - self.opening[within]).ceil() as u64).saturating_add(within as u64);
        steps.max(1)
    }
}
