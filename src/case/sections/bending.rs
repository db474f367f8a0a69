//! The keys of `[body]` that make a plate a beam, and the modes of any plate that has a shape.

use super::units;
use crate::body::{Bending, PlateSettings};
use crate::case::document::Document;
use crate::case::reader::Reader;
use crate::case::values::{self, Constants, Parsed};
use crate::import::units::{Quantity, Units};
use crate::motion::{Formula, Pace};

const BENDING: &str = "body.bending";
const MODES: &str = "body.modes";
pub const MOST_MODES: usize = 48;

pub fn is_given(document: &Document) -> bool {
    (document.get(BENDING)).is_some_and(|entry| !is_rigid(&entry.value))
}

fn is_rigid(text: &str) -> bool {
    ["rigid", "none", "off"].contains(&text.to_lowercase().as_str())
}

/// The inner option is none for a rigid plate.
pub fn read(reader: &mut Reader) -> Option<Option<Bending>> {
    let (units, rigid) = (reader.units, Some(("rigid".into(), None)));
    let stiffness = reader.evaluate(BENDING, rigid, |text, constants| {
        stiffness(text, constants, &units)
    });
    if !is_given(reader.document) {
        let keys = ["body.bending_damping", "body.start_bend"];
        reader.pass_over(&keys, "the plate is rigid without body.bending");
        return Some(None);
    }
    let damping = reader.measure("body.bending_damping", 0.0, 0.0..=1e6, Quantity::Time);
    let start = reader.measure("body.start_bend", 0.0, -360.0..=360.0, Quantity::Angle);
    let bending = Bending {
        stiffness: stiffness?.1?,
        damping: damping?,
        start: start?.to_radians(),
    };
    let is_sound = bending.samples().all(|value| value > 0.0 && value <= 1e12);
    let cause =
        "it must be above 0, and at most 1e12, all along the plate; for no bending, write `rigid`";
    reader.require(is_sound, BENDING, cause)?;
    Some(Some(bending))
}

fn stiffness(
    text: &str,
    constants: &Constants,
    units: &Units,
) -> Parsed<(String, Option<Formula>)> {
    if is_rigid(text) {
        return Ok(("rigid".into(), None));
    }
    if values::items(text).len() > 1 {
        return Err(
            "expected one value, with a decimal point; lists are for `platesim sweep`".into(),
        );
    }
    match units::formula_along(text, constants, Quantity::BendingStiffness, units)? {
        (_, formula) if formula.has_time() => {
            Err("a stiffness may depend on s, but not on t".into())
        }
        (spelling, formula) => Ok((spelling, Some(formula))),
    }
}

/// The factor on the default number of modes, which both models take from the viscous resolution.
pub fn refinement(document: &Document) -> f64 {
    let resolution = document.get("viscous.resolution");
    match resolution
        .map(|entry| entry.value.to_lowercase())
        .as_deref()
    {
        Some("draft") => 0.85,
        Some("fine" | "study") => 1.3,
        _ => 1.0,
    }
}

/// Zero for a straight plate. The default resolves both the prescribed shape, and the waves that a
/// unit of pressure makes in the beam, whose length goes as EI^⅓.
pub fn modes(
    reader: &mut Reader,
    plate: &PlateSettings,
    end_time: f64,
    refinement: f64,
) -> Option<usize> {
    if plate.body.bending.is_none() && plate.drive.curvature.is_none() {
        reader.pass_over(
            &[MODES],
            "the plate is straight without body.bending or motion.curvature",
        );
        return Some(0);
    }
    let error_with = |modes: usize| {
        let mut trial = plate.clone();
        trial.body.modes = modes;
        trial.shape_error(Pace::sample_times(end_time).take(12))
    };
    let default = match reader.document.get(MODES) {
        Some(_) => 1,
        None => {
            let waves = (plate.body.bending.as_ref()).map_or(0.0, |bending| {
                plate.drive.chord / bending.mean_stiffness().cbrt()
            });
            let least = (refinement * (8.0 + 0.7 * waves)).min(32.0).ceil() as usize;
            let mut counts = (least..MOST_MODES).step_by(4);
            counts
                .find(|&modes| error_with(modes) < 2e-3)
                .unwrap_or(MOST_MODES)
        }
    };
    let modes = reader.count(MODES, default, 1..=MOST_MODES)?;
    let error = error_with(modes);
    reader.require(
        error.is_finite(),
        "motion.curvature",
        "not finite all along the plate",
    )?;
    reader.warnings.extend((error > 1e-2).then(|| {
        format!(
            "{modes} modes do not resolve motion.curvature, and get the plate's angle wrong by {:.0}%; \
             raise {MODES}, or smooth the formula",
            100.0 * error
        )
    }));
    Some(modes)
}
