//! How the means of three runs converge.

use std::collections::BTreeMap;

use serde::Serialize;

use super::richardson::Steps;
use crate::results::cycles::Averages;
use crate::storage::summary::MeanLoads;

/// Means that differ by less than this part of the largest agree to round-off, and show no order.
const ROUND_OFF: f64 = 1e-10;

pub type NamedMeans = BTreeMap<&'static str, MeanFindings>;

#[derive(Serialize)]
pub struct MeanFindings {
    pub values: [f64; 3],
    pub observed_order: Option<f64>,
    pub errors: [f64; 3],
    /// For a mean after the start-up, the part of each error that is the run's own uncertainty.
    #[serde(skip_serializing_if = "Option::is_none")]
    uncertainties: Option<[f64; 3]>,
}

/// At most one is present, under the name that summary.json gives it.
#[derive(Default, Serialize)]
pub struct AverageFindings {
    cycle_means: Option<LateMeans>,
    #[serde(skip_serializing_if = "Option::is_none")]
    steady_values: Option<LateMeans>,
    /// Also where the runs have means of different kinds.
    #[serde(skip_serializing_if = "Option::is_none")]
    time_means: Option<LateMeans>,
}

/// Means that leave out the start-up.
#[derive(Serialize)]
struct LateMeans {
    settled: [bool; 3],
    /// Those that all three runs have.
    #[serde(flatten)]
    means: NamedMeans,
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

pub fn over_run(loads: [MeanLoads; 3], steps: Steps) -> NamedMeans {
    let named = loads.map(MeanLoads::named);
    let largest = (named[2].iter().map(|(_, mean)| mean.abs())).fold(0.0, f64::max);
    let findings = |index: usize| {
        let values = named.map(|means| means[index].1);
        (named[0][index].0, MeanFindings::new(values, largest, steps))
    };
    (0..named[0].len()).map(findings).collect()
}

impl AverageFindings {
    pub fn of(runs: [&Averages; 3], steps: Steps) -> Self {
        let (mut findings, means) = (Self::default(), LateMeans::of(runs, steps));
        if runs.iter().all(|run| run.cycle_means.is_some()) {
            findings.cycle_means = means;
        } else if runs.iter().all(|run| run.steady_values.is_some()) {
            findings.steady_values = means;
        } else {
            findings.time_means = means;
        }
        findings
    }

    /// The means, and a word for their kind.
    pub fn labelled(&self) -> Option<(&'static str, &NamedMeans)> {
        let kinds = [
            ("cycle", &self.cycle_means),
            ("steady", &self.steady_values),
            ("late", &self.time_means),
        ];
        (kinds.into_iter()).find_map(|(label, found)| Some((label, &found.as_ref()?.means)))
    }
}

impl LateMeans {
    fn of(runs: [&Averages; 3], steps: Steps) -> Option<Self> {
        let sizes = runs[2].headlines().map(|(_, mean)| mean.value.abs());
        let largest = sizes.fold(0.0, f64::max);
        let findings = |name: &'static str| {
            let [coarse, medium, fine] = runs.map(|run| run.with_uncertainty(name));
            let means = [coarse?, medium?, fine?];
            let mut findings = MeanFindings::new(means.map(|mean| mean.value), largest, steps);
            let own = means.map(|mean| mean.uncertainty.unwrap_or(0.0));
            findings.errors = [0, 1, 2].map(|level| findings.errors[level] + own[level]);
            findings.uncertainties = Some(own);
            Some((name, findings))
        };
        let [coarse, medium, fine] = runs.map(Averages::settled);
        Some(Self {
            settled: [coarse?, medium?, fine?],
            means: (runs[2].headlines().filter_map(|(name, _)| findings(name))).collect(),
        })
    }
}
