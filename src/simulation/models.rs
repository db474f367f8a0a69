//! The one place that imports the two models.

use super::Saved;
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::models::inviscid::{self, Inviscid};
use crate::models::viscous;
use crate::models::{Estimate, Migrated, Model, Response, StepHistory};
use crate::parallel::Team;

pub fn estimate(kind: ModelKind, case: &Case) -> Estimate {
    match kind {
        ModelKind::Viscous => {
            let chords = Vec::from_iter(case.plates.iter().map(|plate| plate.drive.chord));
            viscous::estimate(&case.viscous, &chords, case.end_time)
        }
        ModelKind::Inviscid => {
            let plates =
                (0..case.plates.len()).map(|i| (case.plates[i].geometry(), case.motion(i)));
            inviscid::estimate(&case.inviscid, &Vec::from_iter(plates), case.end_time)
        }
    }
}

/// The model at t = 0. `team` has no more ranks than the estimate allows.
pub fn build(
    kind: ModelKind,
    case: &Case,
    history: &StepHistory,
    _response: &Response,
    team: &Team,
) -> Result<Box<dyn Model>> {
    crate::simd::check_cap()?;
    let names = case.plates.iter().map(|plate| plate.name.clone()).collect();
    let team = team.clone();
    Ok(match kind {
        ModelKind::Viscous => viscous::start(&case.viscous, &history.plates[0], names, team),
        ModelKind::Inviscid => Box::new(Inviscid::new(&case.inviscid, names, history, team)?),
    })
}

/// Makes the arrays of a model that are new in `format`.
pub fn migrate(format: u32, saved: &Saved, arrays: &mut Migrated<'_>) -> Result<()> {
    match (saved.kind, format) {
        (ModelKind::Inviscid, 2) => inviscid::migrate_from_format_1(&saved.case.inviscid, arrays),
        (ModelKind::Inviscid, 3) => inviscid::migrate_from_format_2(&saved.case.inviscid, arrays),
        _ => Ok(()),
    }
}

/// Such as "98412 cells, 1500 steps".
pub fn describe_size(kind: ModelKind, case: &Case) -> String {
    let Estimate {
        elements, steps, ..
    } = estimate(kind, case);
    match kind {
        ModelKind::Viscous => format!("{elements} cells, {steps} steps"),
        ModelKind::Inviscid => format!("{elements} sheet points at the end, {steps} steps"),
    }
}
