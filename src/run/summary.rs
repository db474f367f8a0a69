//! Fills in summary.json as a job starts and as it ends.

use super::schedule;
use super::stop::Reason;
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::report::{Agreement, History, Series, Span};
use crate::store::checkpoint::Checkpoint;
use crate::store::forces::Table;
use crate::store::layout::RunDirectory;
use crate::store::summary::{FORMAT_VERSION, MeanLoads, Status, Summary};

const CONVENTIONS: [(&str, &str); 8] = [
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
        "mean_loads",
        "averages in time over all the rows of forces.csv",
    ),
    (
        "relative_l1_error",
        "2 |a - b| / (|a| + |b|) in the L1 norm over time, for the two models' normal forces a and b",
    ),
];

/// The summary of a job that is about to go on from `checkpoints`.
pub fn start<'a>(
    case: &Case,
    checkpoints: impl Iterator<Item = &'a Checkpoint>,
    ranks: usize,
) -> Summary {
    let models = checkpoints.map(|checkpoint| {
        let mut model = checkpoint.summary.clone();
        model.status = status_at(case, model.time);
        (checkpoint.model.name().into(), model)
    });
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
        models: models.collect(),
        conventions: CONVENTIONS
            .map(|(key, text)| (key.into(), text.into()))
            .into(),
    }
}

/// The status of a model whose newest checkpoint is at `time`.
pub fn status_at(case: &Case, time: f64) -> Status {
    match schedule::reaches_end(case, time) {
        true => Status::Done,
        false => Status::Stopped,
    }
}

pub fn mean_loads(forces: &Table) -> MeanLoads {
    let column = |name| forces.column(name).unwrap_or_default();
    let times = column("time");
    let mean = |name| {
        let values = column(name);
        let only_row = values.first().copied();
        Series::new(&times, &values)
            .mean(Span::ALL)
            .or(only_row)
            .unwrap_or_default()
    };
    MeanLoads {
        normal_force: mean("normal_force"),
        tangential_force: mean("tangential_force"),
        moment: mean("moment"),
        force_x: mean("force_x"),
        force_y: mean("force_y"),
        power: mean("power"),
    }
}

/// Records how the job ended, and compares the models if both have finished.
pub fn conclude(
    summary: &mut Summary,
    ending: &Result<Option<Reason>>,
    directory: &RunDirectory,
) -> Result<()> {
    (summary.status, summary.reason) = match ending {
        Ok(None) => (Status::Done, None),
        Ok(Some(reason)) => (Status::Stopped, Some(reason.describe().into())),
        Err(error) => (Status::Failed, Some(error.to_string())),
    };
    if summary.status == Status::Done && summary.models.len() == ModelKind::ALL.len() {
        let [viscous, inviscid] =
            ModelKind::ALL.map(|kind| History::read(&directory.model(kind).forces()));
        let agreement = Agreement::between(&viscous?, &inviscid?, Span::ALL);
        summary.relative_l1_error = agreement.error();
        summary.relative_l1_error_undefined =
            agreement.error().is_none().then(|| agreement.to_string());
    }
    Ok(())
}
