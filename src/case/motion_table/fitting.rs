//! A table's numbers → smooth curves in the run's time.

use std::f64::consts::PI;

use super::angles::{self, Wrap};
use super::columns::Column;
use super::noise::{self, ForceShare};
use super::record::{Record, Rules};
use super::{cycle, edges, held};
use crate::case::values::rounded;
use crate::motion::{Curve, Curves, Samples, Smoothing};

/// The keys that bear on the curves.
pub struct Options {
    pub pivot: f64,
    /// The stream's usual speed, for judging noise.
    pub stream: f64,
    pub periodic: bool,
    pub gaining: Option<Vec<&'static str>>,
    pub wrap: Wrap,
    pub smoothing: Smoothing,
    pub rules: Rules,
}

#[derive(Default)]
pub struct Fit {
    pub curves: Curves,
    /// The time of the last row, or the length of a cycle.
    pub end: f64,
    /// The time after which the plate and its pivot are as they were, but for travel.
    pub period: Option<f64>,
    /// What a cycle gains, and what was removed from it.
    pub notes: Vec<String>,
    /// Each column's period of smoothing.
    pub cutoffs: Vec<String>,
}

/// An error names the key to blame.
pub fn fit(
    mut record: Record,
    options: &Options,
    warnings: &mut Vec<String>,
) -> Result<Fit, (&'static str, String)> {
    let Options {
        pivot,
        periodic,
        smoothing,
        rules,
        ..
    } = *options;
    let has_edges = edges::to_centre(&mut record, warnings);
    angles::unwrap(&mut record, options.wrap, rules, warnings);
    if has_edges {
        edges::to_pivot(&mut record.columns, (pivot - 0.5) * record.chord);
    }
    let drops_repeats = smoothing != Smoothing::Off && rules != Rules::First;
    let held: Vec<_> = (record.columns.iter())
        .map(|(_, values)| drops_repeats.then(|| held::detect(values))?)
        .collect();

    let (mut fit, mut kinked) = (Fit::default(), Vec::new());
    if periodic {
        let stale: Vec<_> = held
            .iter()
            .map(|held| held.as_ref().map_or(0.0, |held| held.jump))
            .collect();
        let cycle = cycle::close(
            &mut record,
            options.gaining.as_deref(),
            &stale,
            rules,
            warnings,
        )
        .map_err(|cause| ("motion.periodic", cause))?;
        let repeats = if pivot != 0.5 && turns_over(&record) {
            2.0
        } else {
            1.0
        };
        (fit.end, fit.period) = (cycle.period, Some(repeats * cycle.period));
        (fit.notes, kinked) = (cycle.notes, cycle.kinked);
    } else {
        fit.end =
            start_at_zero(&mut record.times, warnings).map_err(|cause| ("motion.file", cause))?;
    }
    if matches!(smoothing, Smoothing::Cutoff(cutoff) if cutoff > fit.end / 2.0) {
        let limit = fit.end / 2.0;
        let cause = format!("this would remove the motion: the limit is half the table, {limit}");
        return Err(("motion.smoothing", cause));
    }

    let mut shares = Vec::new();
    for ((column, values), held) in record.columns.iter().zip(&held) {
        let last = values.len() - 1;
        let is_used = |&row: &usize| {
            (periodic && row == last) || held.as_ref().is_none_or(|held| held.is_fresh[row])
        };
        let used =
            |all: &[f64]| -> Vec<f64> { (0..=last).filter(is_used).map(|row| all[row]).collect() };
        let samples = Samples {
            times: &used(&record.times),
            values: &used(values),
            order: if *column == Column::Speed { 1 } else { 2 },
            periodic,
            least_noise: held.as_ref().map_or(0.0, |held| held.noise),
        };
        let curve = Curve::fit(samples, smoothing);
        let cutoff = curve
            .cutoff
            .map_or("none".into(), |cutoff| rounded(cutoff, 3));
        fit.cutoffs.push(format!("{} {cutoff}", column.word()));
        if held.is_some() {
            warnings.push(format!(
                "{}: `{}` repeats each reading until the next, so only the {} rows with a new one are used",
                record.name,
                column.word(),
                samples.times.len()
            ));
        }
        if !kinked.contains(column) {
            shares.push(ForceShare::of(*column, &curve, samples));
        }
        *match column {
            Column::X => &mut fit.curves.x,
            Column::Y => &mut fit.curves.y,
            Column::Speed => &mut fit.curves.speed,
            _ => &mut fit.curves.angle,
        } = Some(curve);
    }
    warnings.extend(noise::warnings(&shares, options.stream, smoothing));
    Ok(fit)
}

/// Whether a cycle leaves the edges in each other's places.
fn turns_over(record: &Record) -> bool {
    let mut angles = record
        .columns
        .iter()
        .filter(|(column, _)| column.angle_unit().is_some());
    angles.any(|(_, angles)| ((angles[angles.len() - 1] - angles[0]) / PI).round() % 2.0 != 0.0)
}

/// Makes the times cover the start of the run, and gives the last.
fn start_at_zero(times: &mut [f64], warnings: &mut Vec<String>) -> Result<f64, String> {
    let (first, last) = (times[0], times[times.len() - 1]);
    if last <= 0.0 {
        return Err(format!(
            "the table ends at t = {last}, before the run starts"
        ));
    }
    if first < 0.0 {
        warnings.push(format!(
            "the table starts at t = {first}, but the run starts at its t = 0"
        ));
    } else if first > 0.0 {
        warnings.push(format!(
            "the table starts at t = {first}, which is the run's t = 0"
        ));
        times.iter_mut().for_each(|time| *time -= first);
    }
    Ok(times[times.len() - 1])
}
