//! How the means of three runs converge.

use std::collections::BTreeMap;

use serde::Serialize;

use super::richardson::Steps;
use crate::storage::summary::ModelSummary;

/// Means that differ by less than this part of the largest agree to round-off, and show no order.
const ROUND_OFF: f64 = 1e-10;

#[derive(Serialize)]
pub struct MeanFindings {
    pub values: [f64; 3],
    pub observed_order: Option<f64>,
    pub errors: [f64; 3],
    /// For a mean over cycles, the part of each error that is the run's own uncertainty.
    #[serde(skip_serializing_if = "Option::is_none")]
    uncertainties: Option<[f64; 3]>,
}

#[derive(Serialize)]
pub struct CycleFindings {
    settled: [bool; 3],
    /// Those that all three runs have.
    #[serde(flatten)]
    pub means: BTreeMap<&'static str, MeanFindings>,
}

impl MeanFindings {
    /// `largest` is the largest of the means that `values` is among.
    fn new(values: [f64; 3], largest: f64, steps: Steps) -> Self {
        let differences = [values[0] - values[1], values[1] - values[2]];
        let estimate = steps.estimate(differences);
        Self {
            values,
            observed_order: (estimate.order).filter(|_| differences[1].abs() > ROUND_OFF * largest),
            errors: estimate.errors,
            uncertainties: None,
        }
    }
}

pub fn over_run(
    summaries: &[ModelSummary; 3],
    steps: Steps,
) -> BTreeMap<&'static str, MeanFindings> {
    let named = summaries
        .each_ref()
        .map(|summary| summary.mean_loads.named());
    let largest = named[2]
        .iter()
        .map(|(_, mean)| mean.abs())
        .fold(0.0, f64::max);
    let findings = |(index, &(name, _)): (usize, &(&'static str, f64))| {
        (
            name,
            MeanFindings::new(named.map(|means| means[index].1), largest, steps),
        )
    };
    named[0].iter().enumerate().map(findings).collect()
}

pub fn over_cycles(summaries: &[ModelSummary; 3], steps: Steps) -> Option<CycleFindings> {
    let runs = summaries.each_ref().map(|summary| &summary.averages);
    let [coarse, medium, fine] = runs.map(|run| run.settled());
    let largest = runs[2]
        .headlines()
        .map(|(_, mean)| mean.value.abs())
        .fold(0.0, f64::max);
    let findings = |name: &'static str| {
        let [coarse, medium, fine] = runs.map(|run| run.get(name));
        let mut findings = MeanFindings::new([coarse?, medium?, fine?], largest, steps);
        let uncertainties = runs.map(|run| run.get(&format!("{name}_uncertainty")).unwrap_or(0.0));
        findings.errors = [0, 1, 2].map(|level| findings.errors[level] + uncertainties[level]);
        findings.uncertainties = Some(uncertainties);
        Some((name, findings))
    };
    Some(CycleFindings {
        settled: [coarse?, medium?, fine?],
        means: runs[2]
            .headlines()
            .filter_map(|(name, ..)| findings(name))
            .collect(),
    })
}
