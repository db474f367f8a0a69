//! A run's report: its state, its figures, its summary and its case.

use std::fs;
use std::path::{Path, PathBuf};

use super::cycle::Cyclic;
use super::draw::rounded;
use super::page::{Page, transposed};
use super::results::RunResults;
use super::{flow, histories, pressure_jump, strobe};
use crate::case::ModelKind;
use crate::error::{Context, Result};
use crate::storage::files;
use crate::storage::summary::{Status, Summary};

const FORCES: &str = "Loads of the fluid on the plate. The customary coefficients are twice these.";
const PRESSURE_JUMP: &str =
    "The pressure below the plate less that above it, from the left edge to the right.";
const VORTICITY: &str = "Vorticity in the frame of the still fluid: red anticlockwise, blue clockwise, \
    a step darker for each doubling. The inviscid field is that of the free sheets' blobs, and the thin \
    lines are the sheets.";
const ANIMATION: &str =
    "The same, snapshot by snapshot. A higher output.snapshots makes it smoother.";
const MOTION: &str = "The plate at equal intervals in the frame of the still fluid, over one period if it \
    is prescribed and has one. The dot marks its left edge.";
const COORDINATES: &str = "The pivot's free coordinates, in the tunnel frame.";
const CYCLE: &str = "The loads over the last whole cycle, and dashed over the one before.";

pub fn of_run(path: &Path) -> Result<PathBuf> {
    let results = RunResults::read(path)?;
    let mut page = Page::new(path);
    page.paragraph(&progress(&results));
    if let Some(agreement) = results.forces.agreement() {
        page.paragraph(&format!(
            "Relative L1 error between the models' normal forces: {agreement}."
        ));
    }
    page.warnings(
        &results
            .summary
            .as_ref()
            .map_or(results.case.warnings.clone(), warnings),
    );
    figures(&mut page, &results)?;
    if let Some(summary) = &results.summary {
        page.heading("Summary");
        page.table(&summary_table(summary));
        for (name, meaning) in &summary.conventions {
            page.note(&format!("{name}: {meaning}"));
        }
    }
    let case_file = results.directory.case_file();
    let case = fs::read(&case_file).context(|| files::cannot_read(&case_file))?;
    page.heading("Case");
    page.listing(&String::from_utf8_lossy(&case));
    page.save()
}

fn figures(page: &mut Page, results: &RunResults) -> Result<()> {
    let loads = &results.forces;
    page.heading("Forces");
    if loads.0.is_empty() {
        page.paragraph("There are no forces yet.");
    }
    let caption = FORCES.to_string() + &histories::note_on_start(loads).unwrap_or_default();
    page.figure("forces.png", histories::forces(loads), &caption)?;

    let cyclic = Cyclic::of(results);
    if let Some(cyclic) = &cyclic {
        page.heading("Means over cycles");
        page.warnings(&cyclic.notes());
        page.table(&cyclic.table());
    }
    page.figure(
        "cycle.png",
        cyclic.and_then(|cyclic| cyclic.figure()),
        CYCLE,
    )?;

    page.heading("Flow");
    let (still, animation) = flow::pictures(results)?;
    if still.is_none() {
        page.paragraph(
            "There are no snapshots to draw. output.snapshots sets how many a run writes.",
        );
    }
    page.figure("vorticity.png", still, VORTICITY)?;
    page.animation("vorticity.gif", animation, ANIMATION)?;
    page.figure(
        "pressure_jump.png",
        pressure_jump::figure(results)?,
        PRESSURE_JUMP,
    )?;

    page.heading("Motion");
    page.figure("motion.png", strobe::figure(results), MOTION)?;
    page.figure(
        "coordinates.png",
        histories::coordinates(results),
        COORDINATES,
    )
}

/// Whether the run has finished and, if not, how far its force tables go.
fn progress(results: &RunResults) -> String {
    let end = rounded(results.case.end_time, 6);
    let state = match results.summary.as_ref().map(|summary| summary.status) {
        Some(Status::Done) => return format!("The run finished at t = {end}."),
        Some(Status::Failed) => "The run failed",
        Some(Status::Stopped) => "The run stopped on a checkpoint",
        Some(Status::Running) | None => "The run is not known to have finished",
    };
    let reached = |&model: &ModelKind| {
        let history = results.forces.0.iter().find(|(kind, _)| *kind == model);
        match history.and_then(|(_, history)| history.span()) {
            Some(span) => format!(
                "the {} model has reached t = {} of {end}",
                model.name(),
                rounded(span.to, 4)
            ),
            None => format!("the {} model has not begun", model.name()),
        }
    };
    let models: Vec<String> = results.case.models.iter().map(reached).collect();
    format!("{state}: {}.", models.join("; "))
}

/// Why the run ended early, if it did, and every doubt about its accuracy.
pub fn warnings(summary: &Summary) -> Vec<String> {
    let reason = summary.reason.iter().cloned();
    reason.chain(summary.all_warnings()).collect()
}

fn summary_table(summary: &Summary) -> Vec<Vec<String>> {
    let column = |kind: &ModelKind| {
        let model = summary.model(*kind)?;
        let mut cells = vec![
            (String::new(), kind.name().into()),
            ("time reached".into(), rounded(model.time, 6)),
            ("steps".into(), model.steps.to_string()),
            ("ranks".into(), model.ranks.to_string()),
            ("seconds".into(), rounded(model.seconds, 3)),
        ];
        let means = model.mean_loads.named();
        cells.extend(means.map(|(name, mean)| (format!("mean {name}"), rounded(mean, 4))));
        Some(cells)
    };
    transposed(&Vec::from_iter(ModelKind::ALL.iter().filter_map(column)))
}
