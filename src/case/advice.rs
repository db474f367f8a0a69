//! Warnings about cases that are legal but unlikely to give what was wanted.

use super::plates::named;
use super::sections::run::ModelKind;
use super::settings::Case;
use super::values::rounded;
use crate::body::PlateSettings;
use crate::import::units::Quantity;
use crate::motion::Pace;

/// A step is coarse if the quickest part of the motion, as a sine wave, has fewer to a period.
const STEPS_PER_PERIOD: f64 = 30.0;

pub const AT_REST: &str = "the plate never moves through the fluid, so every load is zero";

/// What can be said from the case alone.
pub fn before_run(case: &Case) -> Vec<String> {
    let mut warnings = Vec::new();
    let speed =
        (case.plates.iter().map(PlateSettings::likely_speed)).fold(case.pace.speed, f64::max);
    if speed == 0.0 {
        warnings.push(AT_REST.into());
    }
    if let Some(lacking) = (case.units.per_metre().si(Quantity::Force).err())
        .filter(|_| case.units.density.is_some() || case.units.span.is_some())
    {
        warnings.push(format!("there will be no forces_si.csv without {lacking}"));
    }
    let pace = Pace {
        period: (case.plates.iter().map(PlateSettings::shortest_period))
            .fold(case.pace.period, f64::min),
        ..case.pace
    };
    for &model in &case.models {
        warnings.extend(on_step(case, model, pace));
        warnings.extend(on_grid(case, model, pace.speed));
        warnings.extend(
            case.plates
                .iter()
                .flat_map(|plate| on_body(case, plate, model)),
        );
    }
    warnings.dedup();
    warnings
}

/// What there is to add once an edge of a free or steered plate has reached `speed`.
pub fn at_speed(case: &Case, model: ModelKind, speed: f64) -> Vec<String> {
    let period = f64::INFINITY;
    let doubts = [
        on_step(case, model, Pace { speed, period }),
        on_grid(case, model, speed),
    ];
    let is_news = speed > 1.01 * case.pace.speed;
    doubts.into_iter().flatten().filter(|_| is_news).collect()
}

fn on_step(case: &Case, model: ModelKind, Pace { speed, period }: Pace) -> Option<String> {
    let for_speed = match model {
        ModelKind::Viscous => case.viscous.longest_stride(),
        ModelKind::Inviscid => case.inviscid.longest_stride(),
    } / speed;
    let longest = for_speed.min(period / STEPS_PER_PERIOD);
    (case.dt_at(model, speed) > 1.001 * longest).then(|| {
        let reason = match longest < for_speed {
            true => format!(
                "whose quickest part has a period of about {}",
                rounded(period, 2)
            ),
            false => format!(
                "in which an edge covers {} chords per unit of time",
                rounded(speed, 2)
            ),
        };
        format!(
            "{}.dt = {} is too coarse for this motion, {reason}; use {} or less",
            model.name(),
            rounded(case.dt(model), 3),
            rounded(0.95 * longest, 2)
        )
    })
}

fn on_grid(case: &Case, model: ModelKind, speed: f64) -> Option<String> {
    // The rule was found on motions whose edges move at up to twice the reference speed.
    let speed = if (1.0..2.0).contains(&speed) {
        1.0
    } else {
        speed
    };
    let needed = (case.viscous.cells_needed(speed)).filter(|_| model == ModelKind::Viscous)?;
    let at = match speed == 1.0 {
        true => String::new(),
        false => format!(" at the edges' top speed of {}", rounded(speed, 3)),
    };
    Some(format!(
        "{} cells on the plate are too few for Re = {}{at}, so the \
         viscous forces may be wrong; set viscous.plate_cells to {needed} or more, and check with \
         `platesim converge`",
        case.viscous.plate_cells,
        rounded(case.viscous.reynolds * speed, 3),
    ))
}

fn on_body(case: &Case, plate: &PlateSettings, model: ModelKind) -> Vec<String> {
    let (body, mut warnings) = (&plate.body, Vec::new());
    let lightest = match model {
        ModelKind::Viscous => 0.01,
        ModelKind::Inviscid => case.inviscid.coupling.lightest_plate(),
    };
    if body.is_free() && body.mass < lightest * plate.drive.chord.min(1.0).powi(2) {
        let warning = format!(
            "body.mass is below {lightest}, the least at which the {} model is known to be stable, \
             so its path may be wrong",
            model.name()
        );
        warnings.push(named(&warning, &plate.name));
    }
    if model == ModelKind::Inviscid && body.free[0] && !case.inviscid.has_force_along_plate() {
        warnings.push(
            "the sheet has no force along the plate, so nothing slows a free plate that moves \
             edgewise; set inviscid.friction = on"
                .into(),
        );
    }
    warnings
}
