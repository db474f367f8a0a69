//! What three runs show, as converge.json holds it and as it is printed.

use std::collections::BTreeMap;
use std::fmt;
use std::path::Path;

use serde::Serialize;

use super::histories;
use super::levels::{Levels, NAMES, divisions};
use super::means::{self, CycleFindings, MeanFindings};
use super::richardson::Steps;
use crate::case::{Case, ModelKind};
use crate::error::{Error, Result};
use crate::results::history::{Agreement, History, Span};
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Summary;

const FORMAT_VERSION: u32 = 1;

const ABOUT_ORDERS: &str = "
An order of - means that the differences do not shrink like a power of the step,
so the error beside it is only a rough guide.
";
const ABOUT_MEANS: &str = "\
A `mean` includes the start-up. A `cycle` mean does not, and its error bar
also covers the change from cycle to cycle.
";

/// Each triple is in the order of `levels`.
#[derive(Serialize)]
pub struct Findings {
    format_version: u32,
    levels: [&'static str; 3],
    /// The level that is the case as it was given.
    given_level: &'static str,
    models: BTreeMap<&'static str, ModelFindings>,
}

#[derive(Serialize)]
struct ModelFindings {
    /// `plate_cells` or `plate_nodes`.
    #[serde(flatten)]
    divisions: BTreeMap<&'static str, [usize; 3]>,
    dt: [f64; 3],
    /// None if there is nothing to compare: too few steps, or no load.
    history: Option<HistoryFindings>,
    mean_loads: BTreeMap<&'static str, MeanFindings>,
    /// None unless every run has a whole cycle.
    cycle_means: Option<CycleFindings>,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct HistoryFindings {
    /// The normal force; or, where symmetry makes that zero, the next load that it does not.
    load: &'static str,
    relative_l1_differences: [f64; 2],
    observed_order: Option<f64>,
    relative_l1_errors: [f64; 3],
    parting_time: Option<f64>,
    relative_l1_errors_before_parting: Option<[f64; 3]>,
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
        let tables = each_level(|level| History::read(&runs[level].model(kind).forces()))?;
        let summaries = each_level(|level| {
            let path = runs[level].summary();
            let model = Summary::read(&path)?.model(kind).cloned();
            let (path, name) = (path.display(), kind.name());
            model.ok_or_else(|| Error::Failure(format!("{path} lacks the {name} model")))
        })?;
        let dt = cases.each_ref().map(|case| case.dt(kind));
        let counts = cases.each_ref().map(|case| divisions(case, kind).1);
        let warnings = NAMES.iter().zip(&summaries).flat_map(|(name, summary)| {
            let unsettled = summary
                .averages
                .cycle_means
                .iter()
                .flat_map(|means| &means.note);
            (summary.warnings.iter().chain(unsettled))
                .map(move |warning| format!("the {name} run: {warning}"))
        });
        Ok(Self {
            divisions: [(divisions(&cases[0], kind).0, counts)].into(),
            dt,
            history: history(&tables, Steps(dt)),
            mean_loads: means::over_run(&summaries, Steps(dt)),
            cycle_means: means::over_cycles(&summaries, Steps(dt)),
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

impl fmt::Display for Findings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = |name: &str| match name == self.given_level {
            true => format!("{name} (your case)"),
            false => name.into(),
        };
        // Viscous first.
        for (name, model) in self.models.iter().rev() {
            writeln!(f)?;
            row(f, name, NAMES.map(heading), "order")?;
            write!(f, "{model}")?;
        }
        f.write_str(ABOUT_ORDERS)?;
        let has_cycles = (self.models.values()).any(|model| model.cycle_means.is_some());
        f.write_str(if has_cycles { ABOUT_MEANS } else { "" })
    }
}

impl fmt::Display for ModelFindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (key, counts) in &self.divisions {
            row(f, key, counts.map(|count| count.to_string()), "")?;
        }
        row(f, "dt", self.dt.map(|dt| format!("{dt:.3e}")), "")?;
        let of_run = (self.mean_loads.iter()).map(|(name, mean)| (format!("mean {name}"), mean));
        let of_cycles = self.cycle_means.iter().flat_map(|cycles| &cycles.means);
        for (label, mean) in
            of_run.chain(of_cycles.map(|(name, mean)| (format!("cycle {name}"), mean)))
        {
            let cell =
                |level: usize| format!("{:.5} ± {:.5}", mean.values[level], mean.errors[level]);
            row(f, &label, [0, 1, 2].map(cell), &order(mean.observed_order))?;
        }
        match &self.history {
            Some(history) => write!(f, "{history}")?,
            None => f.write_str(
                "The histories cannot be compared: they are too short, or the loads are zero.\n",
            )?,
        }
        (self.warnings.iter()).try_for_each(|warning| writeln!(f, "Warning from {warning}"))
    }
}

impl fmt::Display for HistoryFindings {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let percent = |errors: [f64; 3]| errors.map(|error| format!("{:.3}%", 100.0 * error));
        let (label, errors) = (
            format!("L1 error of {}", self.load),
            self.relative_l1_errors,
        );
        row(f, &label, percent(errors), &order(self.observed_order))?;
        let parting = (self.parting_time).zip(self.relative_l1_errors_before_parting);
        let Some((time, errors)) = parting else {
            return writeln!(f, "The runs do not part.");
        };
        row(f, &format!("  up to t = {time:.2}"), percent(errors), "")?;
        writeln!(
            f,
            "The runs part at t = {time:.2}: from there the flow is chaotic or unresolved.\n\
             The order is that before then; the error after it is the spread of the runs."
        )
    }
}

fn order(order: Option<f64>) -> String {
    order.map_or("-".into(), |order| format!("{order:.2}"))
}

fn row(f: &mut fmt::Formatter<'_>, label: &str, cells: [String; 3], order: &str) -> fmt::Result {
    let [coarse, medium, fine] = cells;
    let line = format!("{label:<28} {coarse:>19} {medium:>19} {fine:>19} {order:>6}");
    writeln!(f, "{}", line.trim_end())
}
