//! Fills in summary.json as a job starts and as it ends.

use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::results::cycles::{Cycles, Rows};
use crate::results::history::Agreement;
use crate::storage::forces::TableFile;
use crate::storage::layout::{ModelDirectory, RunDirectory};
use crate::storage::summary::{FORMAT_VERSION, ModelSummary, Status, Summary};
use crate::storage::{files, growing};

const CONVENTIONS: [(&str, &str); 11] = [
    (
        "units",
        "lengths in chords L, speeds in U, times in L/U; forces per rho U^2 L and moments per rho U^2 L^2, so the customary coefficients are twice these",
    ),
    ("loads", "of the fluid on the plate"),
    (
        "axes",
        "the tangent (cos angle, sin angle) runs from the left edge to the right; the normal is the tangent turned anticlockwise",
    ),
    ("moment", "anticlockwise about the plate's centre"),
    (
        "frame",
        "force_x, force_y and the centre's x, y are in the frame of the still fluid; angle is anticlockwise, in degrees",
    ),
    ("power", "delivered by the plate to the fluid"),
    (
        "thrust",
        "against the stream, or towards -x without one; lift is towards +y",
    ),
    (
        "input_power",
        "delivered by the drives in the tunnel frame; negative for a harvester",
    ),
    (
        "mean_loads",
        "averages in time over all the rows of forces.csv, start-up included",
    ),
    (
        "cycle_means",
        "averages over the later half of the whole cycles; an uncertainty covers drift and scatter between cycles, but not the grid or the step",
    ),
    (
        "relative_l1_error",
        "2 |a - b| / (|a| + |b|) in the L1 norm over time, for the two models' normal forces a and b",
    ),
];

/// The summary of a job that has not yet run any model.
pub fn start(case: &Case, ranks: usize) -> Summary {
    Summary {
        format_version: FORMAT_VERSION,
        version: env!("CARGO_PKG_VERSION").into(),
        status: Status::Running,
        reason: None,
        ranks,
        end_time: case.end_time,
        relative_l1_error: None,
        relative_l1_error_undefined: None,
        warnings: case.warnings.clone(),
        models: Default::default(),
        conventions: CONVENTIONS
            .map(|(key, text)| (key.into(), text.into()))
            .into(),
    }
}

/// Records how the job ended, sums up each model's cycles, and compares the models if both have finished.
pub fn conclude(
    summary: &mut Summary,
    ending: &Result<Option<&str>>,
    case: &Case,
    directory: &RunDirectory,
) -> Result<()> {
    (summary.status, summary.reason) = match ending {
        Ok(None) => (Status::Done, None),
        Ok(Some(reason)) => (Status::Stopped, Some(reason.to_string())),
        Err(error) => (Status::Failed, Some(error.to_string())),
    };
    for kind in ModelKind::ALL {
        if let Some(model) = summary.models.get_mut(kind.name()) {
            let summed = sum_up_cycles(model, case, kind, &directory.model(kind));
            // A failure, such as a full disk, must still get into the summary.
            summed.or_else(|error| if ending.is_ok() { Err(error) } else { Ok(()) })?;
        }
    }
    if summary.status == Status::Done && summary.models.len() == ModelKind::ALL.len() {
        let [viscous, inviscid] = ModelKind::ALL.map(|kind| directory.model(kind).forces());
        let agreement = Agreement::of_files([&viscous, &inviscid])?;
        summary.relative_l1_error = agreement.error();
        summary.relative_l1_error_undefined =
            agreement.error().is_none().then(|| agreement.to_string());
    }
    Ok(())
}

/// Writes cycles.csv, if there is a whole cycle, and adds the means to the model's summary.
fn sum_up_cycles(
    model: &mut ModelSummary,
    case: &Case,
    kind: ModelKind,
    folder: &ModelDirectory,
) -> Result<()> {
    let forces = TableFile::open(&folder.forces())?;
    if !forces.names().contains(&"input_power") {
        // Results of format 1 whose checkpoints have been deleted.
        return Ok(());
    }
    let cycles = Cycles::of(case, kind, &forces)?;
    for warning in &cycles.warnings {
        log::warn!("{}: {warning}", kind.name());
        model.warnings.retain(|old| old != warning);
        model.warnings.push(warning.clone());
    }
    // The first column is a count.
    let line = |row: Vec<f64>| format!("{},{}", row[0], growing::text_of([&row[1..]].iter()));
    let text = cycles.columns().join(",") + "\n" + &String::from_iter(cycles.rows().map(line));
    model.cycle_means = cycles.means;
    match model.cycle_means {
        Some(_) => files::replace(&folder.table("cycles"), text),
        None => files::remove(&folder.table("cycles")),
    }
}
