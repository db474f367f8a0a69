//! A logger that is faster than its sensor writes each reading again until the next arrives.
//! The repeats would make stairs, which smoothing keeps, as they stand far above the noise.

use crate::motion::largest;

/// Which rows of a column are new readings.
pub struct Held {
    pub is_fresh: Vec<bool>,
    /// The largest change between readings, which is how stale a row can be.
    pub jump: f64,
    /// The error of a new reading, which arrived at some time since the row before.
    pub noise: f64,
}

/// None unless the column often stands still in the midst of a steady rise or fall.
pub fn detect(values: &[f64]) -> Option<Held> {
    let runs: Vec<_> = values.chunk_by(|a, b| a == b).collect();
    let steps: Vec<_> = runs
        .windows(2)
        .map(|pair| pair[1][0] - pair[0][0])
        .collect();
    let least = steps
        .iter()
        .fold(f64::INFINITY, |least, step| least.min(step.abs()));
    // Rounding makes stairs too, of one or two of its own steps, and smoothing sees through those.
    let is_rounding = |step: f64| {
        [1.0, 2.0]
            .iter()
            .any(|n| (step.abs() / least - n).abs() < 0.02)
    };
    let mut holds: Vec<_> = (steps.windows(2).zip(runs.iter().skip(1)))
        .filter(|(step, run)| run.len() > 1 && step[0] * step[1] > 0.0 && !is_rounding(step[1]))
        .map(|(_, run)| run.len())
        .collect();
    if holds.len() < 4.max(runs.len() / 7) {
        return None;
    }
    holds.sort_unstable();
    // A longer run than a hold is a real pause, in which the same reading came again.
    let hold = holds[holds.len() / 2];
    let fresh = |run: &&[f64]| {
        let length = run.len();
        (0..length).map(move |i| i == 0 || (i % hold == 0 && length - i >= hold))
    };
    let travel: f64 = steps.iter().map(|step| step.abs()).sum();
    Some(Held {
        noise: travel / values.len() as f64 / 12_f64.sqrt(),
        is_fresh: runs.iter().flat_map(fresh).collect(),
        jump: largest(&steps),
    })
}
