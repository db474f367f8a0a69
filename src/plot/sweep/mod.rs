//! A sweep's report: for each case file, the study's grid of force panels and maps of its results.

mod force_grid;
mod map;
mod table;

use std::path::{Path, PathBuf};

use super::draw::rounded;
use super::page::Page;
use super::report::warnings;
use super::results::read_summary;
use crate::error::Result;
use crate::storage::layout::{RunDirectory, SWEEP_TABLE, SweepFigures};
use table::Sweep;

const ERROR_MAP: &str =
    "Relative L1 error between the models' normal forces. A run with none says why.";
/// The colours reach at least this error, so that most maps of it can be compared by eye.
const ERROR_REACH: [f64; 2] = [0.0, 0.5];
/// Mapped without being asked for, wherever a run has one.
const USUAL_MAPS: [&str; 4] = [
    "efficiency",
    "harvest_efficiency",
    "damper_efficiency",
    "speed",
];
const MAP: &str = "A star marks a mean over cycles that have not settled.";
const FORCE_GRID: &str = "The normal force of each run, on axes of its own.";

pub fn report(path: &Path, maps: &[String]) -> Result<PathBuf> {
    let sweep = Sweep::read(&path.join(SWEEP_TABLE))?;
    let mut mapped = Vec::from_iter(USUAL_MAPS.iter().flat_map(|name| sweep.columns(name)));
    for name in maps {
        let asked = sweep.columns_for_user(name)?;
        mapped.retain(|usual| asked.iter().all(|column| column.name != usual.name));
        mapped.extend(asked);
    }
    let mut page = Page::new(path);
    page.paragraph(&tally(&sweep));
    page.warnings(&all_warnings(&sweep, path));
    let families = sweep.families();
    for family in &families {
        let names = SweepFigures::of((families.len() > 1).then_some(&family.name));
        page.heading(&family.name);
        let errors: Vec<f64> = family.runs.iter().filter_map(|run| run.error).collect();
        if !errors.is_empty() {
            let mean = rounded(errors.iter().sum::<f64>() / errors.len() as f64, 3);
            let (counted, all) = (errors.len(), family.runs.len());
            page.paragraph(&format!(
                "Mean relative L1 error: {mean}, over {counted} of {all} runs."
            ));
        }
        for column in sweep.columns("relative_l1_error") {
            page.figure(
                &names.error_map(),
                map::figure(family, &column, &ERROR_REACH),
                ERROR_MAP,
            )?;
        }
        for column in &mapped {
            let caption = format!("{}. {MAP}", column.name);
            page.figure(
                &names.map(&column.name),
                map::figure(family, column, &[]),
                &caption,
            )?;
        }
        for (sheet, figure) in (1..).zip(force_grid::figures(family, path)) {
            page.figure(&names.force_grid(sheet), Some(figure), FORCE_GRID)?;
        }
    }
    page.heading("Runs");
    page.table(&sweep.outline());
    page.note("sweep.csv also has each run's parameters and means; `platesim plot --map COLUMN` draws any of them.");
    page.save()
}

/// Such as "Runs: 8 done, 1 failed."
fn tally(sweep: &Sweep) -> String {
    let mut statuses: Vec<&str> = sweep.runs.iter().map(|run| run.status.as_str()).collect();
    statuses.sort_unstable();
    let counts: Vec<String> = statuses
        .chunk_by(|a, b| a == b)
        .map(|same| format!("{} {}", same.len(), same[0]))
        .collect();
    format!(
        "Runs: {}.",
        if counts.is_empty() {
            "none".into()
        } else {
            counts.join(", ")
        }
    )
}

fn all_warnings(sweep: &Sweep, path: &Path) -> Vec<String> {
    let of_run = |folder: &String| {
        let summary = read_summary(&RunDirectory::new(path.join(folder)));
        summary
            .iter()
            .flat_map(warnings)
            .map(|warning| format!("{folder}: {warning}"))
            .collect::<Vec<_>>()
    };
    sweep
        .runs
        .iter()
        .flat_map(|run| of_run(&run.folder))
        .collect()
}
