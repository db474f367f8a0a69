//! The three resolutions. The plate's cells or nodes, its modes and the step are refined by the same factor.

use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::case::{self, Case, ModelKind, ResolvedCase};
use crate::error::{Error, Result};
use crate::run::RunOptions;
use crate::run::batch::case_to_resume;
pub use crate::storage::layout::LEVELS as NAMES;

/// With fewer cells or nodes on the plate, a run says nothing about the order.
const COARSEST: f64 = 8.0;
/// A sheet with this many nodes is not given fewer. They would not resolve its edges, and their
/// irregular error would hide the order.
const RESOLVED_NODES: f64 = 100.0;

#[derive(Serialize, Deserialize)]
pub struct Levels {
    pub cases: [ResolvedCase; 3],
    /// Which is the case as it was given.
    pub given: usize,
    pub warnings: Vec<String>,
}

impl Levels {
    /// The case is the medium level, or the coarse one if it is too coarse to have a coarser.
    pub fn new(
        file: &Path,
        overrides: &[String],
        ratio: f64,
        options: &RunOptions,
    ) -> Result<Self> {
        let resume =
            |name: &&str| case::resume(&case_to_resume(name, options)?, Some(file), overrides).ok();
        // A case that continues neither level is refused later, naming the key.
        let case = NAMES[..2]
            .iter()
            .find_map(resume)
            .map_or_else(|| case::load(file, overrides), Ok)?;
        let can_coarsen = |&kind: &ModelKind| divisions(&case, kind).1 as f64 / ratio >= COARSEST;
        let given = usize::from(case.models.iter().all(can_coarsen));
        let [coarse, medium, fine] = [0, 1, 2].map(|level| {
            let refined = refine(&case, ratio.powi(level as i32 - given as i32));
            refined.map_err(|error| {
                Error::Input(format!("the {} run is not possible: {error}", NAMES[level]))
            })
        });
        Ok(Self {
            cases: [coarse?, medium?, fine?],
            given,
            warnings: case.warnings,
        })
    }
}

/// The key that sets how finely a model divides the plate, and its value.
pub fn divisions(case: &Case, kind: ModelKind) -> (&'static str, usize) {
    match kind {
        ModelKind::Viscous => ("plate_cells", case.viscous.plate_cells),
        ModelKind::Inviscid => ("plate_nodes", case.inviscid.plate_nodes),
    }
}

fn refine(case: &Case, factor: f64) -> Result<ResolvedCase> {
    let mut overrides = Vec::new();
    for &kind in case.models.iter().filter(|_| factor != 1.0) {
        let (section, (key, before)) = (kind.name(), divisions(case, kind));
        let after = 2.0 * (before as f64 * factor / 2.0).round();
        let dt = case.dt(kind) * before as f64 / after;
        let stride = case.stride(kind).unwrap_or(0.0) * before as f64 / after;
        let is_resolved = kind == ModelKind::Inviscid && before as f64 >= RESOLVED_NODES;
        let after = after.max(if is_resolved { RESOLVED_NODES } else { 0.0 });
        overrides.extend([
            format!("{section}.{key}={after}"),
            format!("{section}.dt={dt}"),
            format!("{section}.stride={stride}"),
        ]);
    }
    for plate in case.plates.iter().filter(|plate| plate.is_shaped()) {
        // Fewer modes would make a prescribed shape another shape.
        let least = if plate.body.bending.is_some() {
            1
        } else {
            plate.body.modes
        };
        let modes =
            ((plate.body.modes as f64 * factor).round() as usize).clamp(least, case::MOST_MODES);
        overrides.push(format!(
            "{}={modes}",
            case::named("body.modes", &plate.name)
        ));
    }
    Ok(case.resolved().open(&overrides)?.resolved())
}
