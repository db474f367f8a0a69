//! Warnings about cases that are legal but unlikely to give what was wanted.

use std::f64::consts::TAU;

use super::document::Document;
use super::values::rounded;
use super::{Case, ModelKind, ViscousSettings};
use crate::motion::Motion;

/// A step is coarse if the quickest part of the motion, as a sine wave, has fewer to a period.
const STEPS_PER_PERIOD: f64 = 30.0;
/// Or if an edge covers more chords than this in one step.
const LONGEST_STRIDE: f64 = 0.05;

/// Judges each model's step against the motion up to `horizon`.
pub fn on_steps(case: &Case, horizon: f64) -> Vec<String> {
    let Pace { speed, period } = Pace::of(&case.motion, horizon);
    let mut warnings = Vec::new();
    if speed == 0.0 {
        warnings.push("the plate never moves through the fluid, so every load is zero".into());
    }
    let longest = (period / STEPS_PER_PERIOD).min(LONGEST_STRIDE / speed);
    for &model in case
        .models
        .iter()
        .filter(|&&model| case.dt(model) > longest)
    {
        let reason = if longest < LONGEST_STRIDE / speed {
            format!(
                "whose quickest part has a period of about {}",
                rounded(period, 2)
            )
        } else {
            format!(
                "in which an edge covers {} chords per unit of time",
                rounded(speed, 2)
            )
        };
        // The inviscid model has a stricter limit, which it checks as it runs.
        let advised = match model {
            ModelKind::Viscous => longest,
            ModelKind::Inviscid => longest.min(case.inviscid.longest_stride() / speed),
        };
        warnings.push(format!(
            "{}.dt = {} is too coarse for this motion, {reason}; use {} or less",
            model.name(),
            rounded(case.dt(model), 3),
            rounded(0.95 * advised, 2)
        ));
    }
    warnings
}

struct Pace {
    /// The greatest speed of an edge.
    speed: f64,
    /// That of a sine wave with the motion's range of velocity and its greatest acceleration.
    period: f64,
}

impl Pace {
    fn of(motion: &Motion, end_time: f64) -> Self {
        /// Multiples of the golden ratio never fall into step with a periodic motion.
        const GOLDEN: f64 = 0.618_033_988_749_895;
        const SAMPLES: u32 = 4000;
        let h = 1e-6 * end_time.min(1.0);
        let velocities = |time| {
            let state = motion.at(time);
            [
                state.velocity[0],
                state.velocity[1],
                state.angular_velocity / 2.0,
            ]
        };
        let (mut low, mut high) = (velocities(0.0), velocities(0.0));
        let (mut speed, mut acceleration) = (0.0_f64, 0.0_f64);
        for i in 1..SAMPLES {
            let time = (f64::from(i) * GOLDEN).fract() * (end_time - h);
            let (now, next) = (velocities(time), velocities(time + h));
            speed = speed.max(motion.at(time).edge_speed());
            for k in 0..3 {
                (low[k], high[k]) = (low[k].min(now[k]), high[k].max(now[k]));
                acceleration = acceleration.max((next[k] - now[k]).abs() / h);
            }
        }
        // A short run sees only part of the range; the floor also lets slight ripples pass.
        let amplitude = (0..3)
            .map(|k| (high[k] - low[k]) / 2.0)
            .fold(speed / 4.0, f64::max);
        Self {
            speed,
            period: TAU * amplitude / acceleration,
        }
    }
}

/// Shear layers are about 1/√Re chords thick, and the grid has to see them.
pub fn on_grid(case: &Case) -> Option<String> {
    let ViscousSettings {
        reynolds,
        plate_cells,
        ..
    } = case.viscous;
    let is_coarse = (plate_cells as f64) < 0.75 * reynolds.sqrt();
    (is_coarse && case.models.contains(&ModelKind::Viscous)).then(|| {
        format!(
            "{plate_cells} cells on the plate are too few for Re = {}, so the viscous forces may \
             be wrong; set viscous.plate_cells to {} or more, and check with `platesim converge`",
            rounded(reynolds, 3),
            2.0 * (0.5 * reynolds.sqrt()).ceil()
        )
    })
}

pub fn on_inherited(stored: &ViscousSettings, wanted: &ViscousSettings) -> Option<String> {
    (stored.dt > 1.5 * wanted.dt).then(|| {
        format!(
            "the restart keeps viscous.dt = {}, where a new run of this length would default to {}",
            rounded(stored.dt, 3),
            rounded(wanted.dt, 3)
        )
    })
}

/// A resolved case pins all that a resolution sets, so overriding only its name does little.
pub fn on_pinned_resolution(document: &Document) -> Option<String> {
    let is_pinned = |name: &&str| document.get(name).is_some() && !document.is_overridden(name);
    let pinned: Vec<_> = ["viscous.plate_cells", "viscous.dt"]
        .into_iter()
        .filter(is_pinned)
        .collect();
    (document.is_overridden("viscous.resolution") && !pinned.is_empty()).then(|| {
        let (pinned, file) = (pinned.join(" and "), &document.name);
        format!("viscous.resolution does not change {pinned}, which {file} sets")
    })
}
