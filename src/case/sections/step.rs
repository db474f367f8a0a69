//! `dt` and `stride`, which both models' sections have.

use crate::body::PlateSettings;
use crate::case::document::Origin;
use crate::case::reader::Reader;
use crate::case::values::rounded;
use crate::models::viscous::ViscousSettings;
use crate::motion::Stream;

/// What the default steps and grid must resolve.
#[derive(Clone, Copy)]
pub struct Demands<'a> {
    pub plates: &'a [PlateSettings],
    pub stream: &'a Stream,
    /// How much of the motion to look at.
    pub horizon: f64,
}

/// A model's `dt` and `stride`. The default `dt` is `for_motion`, if the body needs no less. On
/// that default, a free plate's edges are held to the model's `usual_stride`.
pub fn read(
    reader: &mut Reader,
    model: &str,
    for_motion: f64,
    usual_stride: f64,
    Demands { plates, .. }: Demands,
) -> Option<(f64, f64)> {
    let name = format!("{model}.dt");
    let origin = reader.document.get(&name).map(|entry| entry.origin);
    let limits = (plates.iter()).flat_map(|plate| {
        [
            plate.longest_step(for_motion),
            usual_stride / plate.likely_speed(),
        ]
    });
    let for_body = limits.fold(f64::INFINITY, f64::min);
    let default = match for_body < for_motion {
        // Round, so that runs end on round times.
        true => round_step(for_body),
        false => for_motion,
    };
    let dt = reader.number(&name, default, 1e-12..=10.0);
    let follows = plates.iter().any(|plate| plate.body.is_free()) && origin.is_none();
    let stride = if follows { usual_stride } else { 0.0 };
    let stride = reader.number(&format!("{model}.stride"), stride, 0.0..=1.0);
    if origin == Some(Origin::Inherited) && dt? > 1.5 * default {
        reader.warnings.push(format!(
            "the restart keeps {name} = {}, where a new run of this length would default to {}",
            rounded(dt?, 3),
            rounded(default, 3)
        ));
    }
    dt.zip(stride)
}

/// The longest step at which a free plate is stable on the attached grid. Where viscosity reaches
/// across many cells in a step, one pass of the iteration overstates the friction that meets an acceleration,
/// and a plate that is lighter than that excess overshoots.
pub fn for_light_plate(settings: &ViscousSettings, plates: &[PlateSettings]) -> f64 {
    let free = plates.iter().filter(|plate| plate.body.is_free());
    free.map(|plate| round_step((0.25 + 4.0 * plate.body.mass) * settings.diffusion_time()))
        .fold(f64::INFINITY, f64::min)
}

/// The longest step within `limit` that is 1, 1.25, 2, 2.5, 4, 5 or 8 times a power of ten.
fn round_step(limit: f64) -> f64 {
    let decade = 10f64.powf(-limit.log10().floor());
    let rungs = [8.0, 5.0, 4.0, 2.5, 2.0, 1.25, 1.0].map(|rung| rung / decade);
    let step = rungs.into_iter().find(|&step| step <= limit);
    step.unwrap_or(limit).max(1e-12)
}
