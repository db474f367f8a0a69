//! One load's history in three runs: how they converge, and from when they part.

use super::richardson::{ErrorEstimate, Steps};
use crate::results::history::{Series, Span};

/// The runs have parted once the two finest stay this far apart, as a part of the mean load...
const APART: f64 = 0.05;
/// ...and this many times further, for the size of the load, than they were before.
const GROWTH: f64 = 4.0;
/// The time of parting is found to this part of the run.
const WINDOWS: usize = 100;

pub struct HistoryConvergence {
    /// Coarse against medium, and medium against fine. All are relative, in the L1 norm.
    pub differences: [f64; 2],
    /// The order is that before the runs part. The errors are over the whole run.
    pub estimate: ErrorEstimate,
    pub parting_time: Option<f64>,
    /// The errors over the time before they part, if they do.
    pub errors_before: Option<[f64; 3]>,
}

/// None if the histories have no time in common, or the load is zero.
pub fn compare(histories: [&Series; 3], steps: Steps) -> Option<HistoryConvergence> {
    let span = histories
        .iter()
        .try_fold(Span::ALL, |span, history| span.overlap(history.span()?))?;
    let [coarse, medium, fine] = histories;
    let times: Vec<f64> = fine.points().map(|[time, _]| time).collect();
    let magnitude = |f: &dyn Fn(f64) -> f64| {
        let values: Vec<f64> = times.iter().map(|&time| f(time).abs()).collect();
        Series::new(&times, &values)
    };
    let size = magnitude(&|t| fine.at(t));
    let gaps = [(coarse, medium), (medium, fine)].map(|(a, b)| magnitude(&|t| a.at(t) - b.at(t)));
    let integral =
        |series: &Series, span: Span| series.mean(span).map_or(0.0, |mean| mean * span.length());
    let norm = Some(integral(&size, span)).filter(|&norm| norm > 0.0)?;
    let differences = |span: Span| gaps.each_ref().map(|gap| integral(gap, span) / norm);

    let parting_time = parting_time(&gaps[1], &size, span);
    let parting = parting_time.unwrap_or(span.to);
    let together = Span {
        to: parting,
        ..span
    };
    let mut estimate = steps.for_norms().estimate(differences(together));
    let errors_before = parting_time.map(|_| {
        estimate
            .errors
            .map(|error| error * norm / integral(&size, together))
    });
    // Runs that have parted are each as far from the truth as from one another.
    let [first, second] = differences(Span {
        from: parting,
        ..span
    });
    for (error, spread) in estimate
        .errors
        .iter_mut()
        .zip([first.max(second), second, second])
    {
        *error += spread;
    }
    Some(HistoryConvergence {
        differences: differences(span),
        estimate,
        parting_time,
        errors_before,
    })
}

fn parting_time(gap: &Series, size: &Series, span: Span) -> Option<f64> {
    let start = |window: usize| span.from + span.length() * window as f64 / WINDOWS as f64;
    let [gaps, sizes] = [gap, size].map(|series| -> Vec<f64> {
        let over = |window| {
            let (from, to) = (start(window), start(window + 1));
            series.mean(Span { from, to }).unwrap_or_default()
        };
        (0..WINDOWS).map(over).collect()
    });
    let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
    let parts_at = |&window: &usize| {
        let (before, after) = gaps.split_at(window);
        let (size_before, size_after) = sizes.split_at(window);
        after[0].min(mean(after)) > APART * mean(&sizes)
            && mean(after) * mean(size_before) > GROWTH * mean(before) * mean(size_after)
    };
    (1..WINDOWS).find(parts_at).map(start)
}
