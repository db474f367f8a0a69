//! A run's report: its state, its figures, its summary and its case.

use std::fs;
use std::path::{Path, PathBuf};

use super::draw::rounded;
use super::page::{Page, transposed};
use super::results::RunResults;
use super::trajectory::Trajectory;
use super::{cycle, flow, histories, means, pressure_jump, strobe};
use crate::case::ModelKind;
use crate::error::{Context, Result};
use crate::results::uncertain::Uncertain;
use crate::storage::files;
use crate::storage::summary::{MeanLoads, Status, Summary};

const FORCES: &str =
    "Loads of the fluid on each plate. The customary coefficients are twice these.";
const PRESSURE_JUMP: &str =
    "The pressure below the plate less that above it, from the left edge to the right.";
const VORTICITY: &str = "Vorticity in the frame of the still fluid: red anticlockwise, blue clockwise, \
    a step darker for each doubling. The inviscid field is that of the free sheets' blobs, and the thin \
    lines are the sheets.";
const ANIMATION: &str =
    "The same, snapshot by snapshot. A higher output.snapshots makes it smoother.";
const MOTION: &str = "Each plate at equal intervals in the frame of the still fluid, over one period if all \
    motion is prescribed and has one. The dot marks a left edge.";
const COORDINATES: &str =
    "The free coordinates of each pivot, and the edges of each bent plate, in the tunnel frame.";
const SHAPE: &str = "The plates at equal intervals over the last cycle, in the tunnel frame less their mean \
    travel; without a cycle, over the later half of the run. The dashed lines are the paths of edges.";
const CYCLE: &str = "The loads over the last whole cycle, and dashed over the one before.";

pub fn of_run(path: &Path) -> Result<PathBuf> {
    let results = RunResults::read(path)?;
    let mut page = Page::new(path);
    page.paragraph(&progress(&results));
    if let [plate] = &results.plates[..]
        && let Some(agreement) = plate.agreement()
    {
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
        page.note("These means are over the whole run, with its start-up. A model's own column is the first plate's.");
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
    if !results.plates[0].models.is_empty() {
        page.heading("Means");
        means::write(page, results);
    }
    page.figure("cycle.png", cycle::figure(results), CYCLE)?;

    page.heading("Forces");
    if results.plates[0].models.is_empty() {
        page.paragraph("There are no forces yet.");
    }
    let notes = results.plates.iter().filter_map(histories::note_on_start);
    let caption = FORCES.to_string() + &notes.collect::<String>();
    page.figure("forces.png", histories::forces(results), &caption)?;

    page.heading("Flow");
    let (still, animation) = flow::pictures(results)?;
    if still.is_none() {
        page.paragraph(
            "There are no snapshots to draw. output.snapshots sets how many the command writes. \
             Python writes none: use plot() there.",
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
    let mut trajectories = Trajectory::of_models(results)?;
    page.figure(
        "shape.png",
        strobe::shape(results, &mut trajectories),
        SHAPE,
    )?;
    page.figure(
        "motion.png",
        strobe::motion(results, &mut trajectories),
        MOTION,
    )?;
    page.figure(
        "coordinates.png",
        histories::coordinates(results),
        COORDINATES,
    )
}

/// Whether the run has finished and, if not, how far its force tables go.
fn progress(results: &RunResults) -> String {
    let (end, first) = (rounded(results.case.end_time, 6), &results.plates[0]);
    let state = match results.summary.as_ref().map(|summary| summary.status) {
        Some(Status::Done) if results.case.settle == 0.0 => {
            return format!("The run finished at t = {}.", rounded(first.end(), 6));
        }
        Some(Status::Done) => "The run finished",
        Some(Status::Failed) => "The run failed",
        Some(Status::Stopped) => "The run stopped on a checkpoint",
        Some(Status::Running) | None => "The run is not known to have finished",
    };
    let reached = |&model: &ModelKind| {
        let history = first.models.iter().find(|one| one.model == model);
        match history.and_then(|one| one.history.span()) {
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

/// A column for each model, and one more for each of its other plates.
fn summary_table(summary: &Summary) -> Vec<Vec<String>> {
    let means = |loads: MeanLoads| {
        let uncertainty = None;
        (loads.named()).map(|(name, value)| {
            (
                format!("mean {name}"),
                Uncertain { value, uncertainty }.to_string(),
            )
        })
    };
    let mut columns = Vec::new();
    for (name, model) in summary.models.iter().rev() {
        let cells = [
            (String::new(), name.clone()),
            ("time reached".into(), rounded(model.time, 6)),
            ("steps".into(), model.steps.to_string()),
            ("ranks".into(), model.ranks.to_string()),
            ("seconds".into(), rounded(model.seconds, 3)),
        ];
        columns.push([&cells[..], &means(model.mean_loads)].concat());
        for (plate, own) in &model.plates {
            let header = [(String::new(), format!("{plate}, {name}"))];
            columns.push([&header[..], &means(own.mean_loads)].concat());
        }
    }
    transposed(&columns)
}
