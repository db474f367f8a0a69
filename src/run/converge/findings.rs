//! What three runs show, as converge.json holds it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;

use super::histories;
use super::levels::{Levels, NAMES, divisions};
use super::means::{self, AverageFindings, NamedMeans};
use super::richardson::Steps;
use crate::case::{Case, ModelKind};
use crate::error::{Error, Result};
use crate::results::history::{Agreement, History, Span};
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Summary;

const FORMAT_VERSION: u32 = 1;

/// Each triple is in the order of `levels`.
#[derive(Serialize)]
pub struct Findings {
    format_version: u32,
    levels: [&'static str; 3],
    /// The level that is the case as it was given.
    pub given_level: &'static str,
    pub models: BTreeMap<&'static str, ModelFindings>,
}

#[derive(Serialize)]
pub struct ModelFindings {
    /// `plate_cells` or `plate_nodes`.
    #[serde(flatten)]
    pub divisions: BTreeMap<&'static str, [usize; 3]>,
    pub dt: [f64; 3],
    #[serde(flatten)]
    pub first: PlateFindings,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub plates: BTreeMap<String, PlateFindings>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub total: Option<AverageFindings>,
    pub warnings: Vec<String>,
}

#[derive(Serialize)]
pub struct PlateFindings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub modes: Option<[usize; 3]>,
    /// None if there is nothing to compare: too few steps, or no load.
    pub history: Option<HistoryFindings>,
    /// Empty if `run.settle` has ended the runs at different times.
    pub mean_loads: NamedMeans,
    #[serde(flatten)]
    pub averages: AverageFindings,
}

#[derive(Serialize)]
pub struct HistoryFindings {
    /// The normal force; or, where symmetry makes that zero, the next load that it does not.
    pub load: &'static str,
    relative_l1_differences: [f64; 2],
    pub observed_order: Option<f64>,
    pub relative_l1_errors: [f64; 3],
    pub parting_time: Option<f64>,
    pub relative_l1_errors_before_parting: Option<[f64; 3]>,
}

/// `[T; 3]::try_map`, which is not yet stable.
fn each_level<T>(read: impl FnMut(usize) -> Result<T>) -> Result<[T; 3]> {
    let [coarse, medium, fine] = std::array::from_fn(read);
    Ok([coarse?, medium?, fine?])
}

impl Findings {
    pub fn read(levels: &Levels, directory: &Path) -> Result<Self> {
        let cases = each_level(|level| levels.cases[level].open(&[]))?;
        let runs = NAMES.map(|name| RunDirectory::new(directory.join(name)));
        let read = |&kind: &ModelKind| Ok((kind.name(), ModelFindings::read(kind, &cases, &runs)?));
        Ok(Self {
            format_version: FORMAT_VERSION,
            levels: NAMES,
            given_level: NAMES[levels.given],
            models: cases[0].models.iter().map(read).collect::<Result<_>>()?,
        })
    }
}

impl ModelFindings {
    fn read(kind: ModelKind, cases: &[Case; 3], runs: &[RunDirectory; 3]) -> Result<Self> {
        let summaries = each_level(|level| {
            let path = runs[level].summary();
            let model = Summary::read(&path)?.model(kind).cloned();
            let (path, name) = (path.display(), kind.name());
            model.ok_or_else(|| Error::Failure(format!("{path} lacks the {name} model")))
        })?;
        let dt = cases.each_ref().map(|case| case.dt(kind));
        let counts = cases.each_ref().map(|case| divisions(case, kind).1);
        let steps = match kind == ModelKind::Viscous && cases[0].viscous.region.is_some() {
            true => Steps::immersed(dt),
            false => Steps::new(dt),
        };
        let summaries = summaries.each_ref();
        let ends = summaries.map(|model| model.time);
        let end_together = ends.iter().all(|end| (end - ends[2]).abs() <= dt[0]);
        let of_plate = |index: usize| {
            let plate = &cases[0].plates[index];
            let forces = |level: usize| runs[level].model(kind).plate(&plate.name).forces();
            let parts = summaries.map(|model| match model.plates.get(&plate.name) {
                Some(other) => (other.mean_loads, &other.averages),
                None => (model.mean_loads, &model.averages),
            });
            let mean_loads = end_together.then(|| means::over_run(parts.map(|part| part.0), steps));
            let modes = cases.each_ref().map(|case| case.plates[index].body.modes);
            Ok(PlateFindings {
                modes: plate.is_shaped().then_some(modes),
                history: history(&each_level(|level| History::read(&forces(level)))?, steps),
                mean_loads: mean_loads.unwrap_or_default(),
                averages: AverageFindings::of(parts.map(|part| part.1), steps),
            })
        };
        let others = cases[0].plates.iter().enumerate().skip(1);
        let plates = others.map(|(index, plate)| Ok((plate.name.clone(), of_plate(index)?)));
        let total = match summaries.map(|model| &model.total) {
            [Some(coarse), Some(medium), Some(fine)] => Some([coarse, medium, fine]),
            _ => None,
        };
        let warnings = NAMES.iter().zip(summaries).flat_map(|(name, model)| {
            let with_means = model
                .all_averages()
                .filter(|means| means.settled().is_some());
            let unsettled = with_means.filter_map(|means| means.note()).take(1);
            (model.warnings.iter().map(String::as_str).chain(unsettled))
                .map(move |warning| format!("the {name} run: {warning}"))
        });
        Ok(Self {
            divisions: [(divisions(&cases[0], kind).0, counts)].into(),
            dt,
            first: of_plate(0)?,
            plates: plates.collect::<Result<_>>()?,
            total: total.map(|runs| AverageFindings::of(runs, steps)),
            warnings: warnings.collect(),
        })
    }
}

fn history(tables: &[History; 3], steps: Steps) -> Option<HistoryFindings> {
    let load = telling_load(&tables[2])?;
    let [coarse, medium, fine] = (tables.each_ref()).map(|table| table.series(load));
    let found = histories::compare([&coarse?, &medium?, &fine?], steps)?;
    Some(HistoryFindings {
        load,
        relative_l1_differences: found.differences,
        observed_order: found.estimate.order,
        relative_l1_errors: found.estimate.errors,
        parting_time: found.parting_time,
        relative_l1_errors_before_parting: found.errors_before,
    })
}

/// A plate that spins about its centre has only a moment, and one that slides edgewise only drag.
fn telling_load(history: &History) -> Option<&'static str> {
    if Agreement::between(history, history, "normal_force", Span::ALL)
        .error()
        .is_some()
    {
        return Some("normal_force");
    }
    let turns = history
        .column("angle")?
        .windows(2)
        .any(|pair| pair[0] != pair[1]);
    Some(if turns { "moment" } else { "tangential_force" })
}
