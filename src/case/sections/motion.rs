//! `[motion]` and its kinds: the keys of each, with their defaults and limits.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::formulas;
use super::section::{Added, Section};
use crate::case::document::Origin;
use crate::case::plan::{CHORDS, PIVOTS, Plan, SPEEDS, Tunnel};
use crate::case::reader::Reader;
use crate::case::{motion_table, names, values};
use crate::motion::{Formula, Motion, OncomingFlow, Ramp, Stream, unit_tip_speed};

/// Its keys go on with its kind's.
pub const SECTION: Section = Section {
    added: &[Added {
        key: "rules",
        format: 2,
        before: |_| "1".into(),
    }],
    inherited: &["stream_direction"],
    ..Section::new("motion", &["kind", "curvature", "stream_direction"])
};
pub const STREAM_KEYS: [&str; 3] = ["stream", "stream_y", "stream_direction"];

const CURVATURE: &str = "motion.curvature";
const ANGLES: RangeInclusive<f64> = -360.0..=360.0;
const PERIODS: RangeInclusive<f64> = 1e-3..=1e4;
/// How long the study runs rotation and translation.
const STEADY_RUN: f64 = 10.0;

pub struct Kind {
    pub name: &'static str,
    pub keys: &'static [&'static str],
    pub read: fn(&mut Reader) -> Option<Plan>,
}

pub static KINDS: [Kind; 10] = [
    Kind {
        name: "oscillation",
        keys: &["kc"],
        read: |reader| {
            let kc = reader.number("motion.kc", None, PERIODS)?;
            Some(Plan::three_periods(Motion::oscillation(kc), kc))
        },
    },
    Kind {
        name: "heave",
        keys: &["strouhal", "kc"],
        read: |reader| {
            let (strouhal, kc) = stroke(reader)?;
            Some(Plan::three_periods(Motion::heave(strouhal, kc), kc))
        },
    },
    Kind {
        name: "pitch",
        keys: &["strouhal", "kc"],
        read: |reader| {
            let (strouhal, kc) = pitching_stroke(reader)?;
            Some(Plan::three_periods(Motion::pitch(strouhal, kc), kc))
        },
    },
    Kind {
        name: "heave_pitch",
        keys: &["strouhal", "kc", "phase"],
        read: |reader| {
            let stroke = pitching_stroke(reader);
            let phase = reader.number("motion.phase", None, ANGLES);
            let (strouhal, kc) = stroke?;
            Some(Plan::three_periods(
                Motion::heave_pitch(strouhal, kc, phase?),
                kc,
            ))
        },
    },
    Kind {
        name: "pitch_up",
        keys: &["rate", "pivot", "angle", "smoothing", "start", "hold"],
        read: pitch_up,
    },
    Kind {
        name: "rotation",
        keys: &["radius", "offset", "drift", "angular_velocity"],
        read: rotation,
    },
    Kind {
        name: "translation",
        keys: &["direction"],
        read: |reader| {
            let direction = reader.number("motion.direction", None, ANGLES)?;
            Some(Plan::new(Motion::translation(direction), STEADY_RUN))
        },
    },
    Kind {
        name: "fixed",
        keys: &["angle", "pivot", "stream", "stream_y"],
        read: fixed,
    },
    Kind {
        name: "formula",
        keys: &[
            "x",
            "y",
            "angle",
            "angle_deg",
            "angle_rad",
            "pivot",
            "stream",
            "stream_y",
        ],
        read: formulas::read,
    },
    Kind {
        name: "table",
        keys: &[
            "file",
            "table",
            "columns",
            "rate",
            "pivot",
            "stream",
            "stream_y",
            "wrap",
            "periodic",
            "gain",
            "smoothing",
            "rules",
        ],
        read: motion_table::read,
    },
];

/// One plate's keys, but for the stream's direction.
pub fn read(reader: &mut Reader) -> Option<Plan> {
    let (kind, is_named) = (kind(reader), reader.shared_stream.is_some());
    (reader.problems).extend(names::check(reader.document, kind, is_named));
    let plan = kind.and_then(|kind| (kind.read)(reader));
    let straight = Some(("0".into(), Formula::steady(0.0)));
    let curvature = reader.evaluate(CURVATURE, straight, values::formula_along);
    let mut plan = match is_named {
        true => place(reader, kind, plan)?,
        false => plan?,
    };
    let curvature = Some(curvature?.1).filter(|formula| formula.constant() != Some(0.0));
    if let Some(formula) = curvature.as_ref().filter(|formula| formula.has_time()) {
        plan.period = None;
        (plan.formulas)
            .extend([0.13, 0.53, 0.93].map(|s| (CURVATURE.into(), formula.fixed_at(s), 1.0)));
    }
    plan.motion.drive.curvature = curvature;
    Some(plan)
}

/// Gives a plate after the first its chord, and its offset if its kind has no `x` and `y`.
fn place(reader: &mut Reader, kind: Option<&Kind>, plan: Option<Plan>) -> Option<Plan> {
    let chord = reader.number("motion.chord", 1.0, CHORDS);
    let [x, y] = match kind?.keys.contains(&"x") {
        true => [Some(0.0); 2],
        false => ["motion.x", "motion.y"].map(|name| reader.number(name, 0.0, -1e4..=1e4)),
    };
    let (mut plan, shared) = (plan?, reader.shared_stream.clone()?);
    let agrees = [0.0, 0.37, 0.81].into_iter().all(|time: f64| {
        let [own, shared] = [&plan.motion.stream, &shared].map(|stream| stream.velocity(time));
        own == shared || own == [0.0; 2]
    });
    let cause = "this brings a stream of its own, which differs from the first plate's; \
                 all plates share that one, so give this plate's path with kind = formula";
    reader.require(agrees, "motion.kind", cause)?;
    if chord? != 1.0 && ["pitch", "heave_pitch", "pitch_up", "rotation"].contains(&kind?.name) {
        reader.warnings.push(
            "this motion.kind turns the plate as it would one of chord 1, so its edges do not have \
             the amplitude or the speed that the keys say; give its angle with kind = formula"
                .into(),
        );
    }
    plan.motion.drive.chord = chord?;
    plan.motion.drive.shift([x?, y?]);
    Some(plan)
}

/// The stream of `plan`, with the direction that thrust and lift are measured by.
pub fn stream(reader: &mut Reader, plan: &Plan, end_time: f64) -> Option<Stream> {
    const FAR: f64 = 25.0;
    let flow = OncomingFlow::new(&plan.motion, end_time, plan.last_time);
    let degrees = reader.number("motion.stream_direction", flow.direction(), ANGLES)?;
    let mut stream = plan.motion.stream.clone();
    stream.set_direction(degrees);
    let turning = flow.turning_from(stream.direction);
    reader.warnings.extend((turning > FAR).then(|| {
        format!(
            "the stream turns {turning:.0} degrees from motion.stream_direction = {}, which `thrust` \
             and `lift` stay measured by; force_x and force_y need no direction",
            values::rounded(degrees, 4)
        )
    }));
    Some(stream)
}

fn kind(reader: &mut Reader) -> Option<&'static Kind> {
    let options = KINDS.each_ref().map(|kind| (kind.name, kind));
    if reader.document.get("motion.kind").is_none() {
        let names = options.map(|(name, _)| name).join(", ");
        let cause = format!("[motion] needs a kind: one of {names}");
        reader.problems.push((Origin::File, cause));
        return None;
    }
    reader.choice("motion.kind", "", &options)
}

fn stroke(reader: &mut Reader) -> Option<(f64, f64)> {
    let strouhal = reader.number("motion.strouhal", None, 0.0..=100.0);
    strouhal.zip(reader.number("motion.kc", None, PERIODS))
}

fn pitching_stroke(reader: &mut Reader) -> Option<(f64, f64)> {
    let (strouhal, kc) = stroke(reader)?;
    let cause = "strouhal * kc / 2 is the sine of the pitch amplitude, so it cannot exceed 1";
    reader.require(strouhal * kc <= 2.0, "motion.strouhal", cause)?;
    Some((strouhal, kc))
}

fn pitch_up(reader: &mut Reader) -> Option<Plan> {
    let rate = reader.number("motion.rate", None, 1e-4..=100.0);
    let pivot = reader.number("motion.pivot", None, PIVOTS);
    let study = Ramp::at_rate(1.0);
    let angle = reader.number("motion.angle", study.angle, ANGLES);
    let smoothing = reader.number("motion.smoothing", study.smoothing, 0.1..=1e4);
    let start = reader.number("motion.start", study.start, 0.0..=1e4);
    let hold = reader.number("motion.hold", study.hold, 0.0..=1e4);
    let cause = "a ramp must turn by 0.001 degrees or more";
    reader.require(angle?.abs() >= 1e-3, "motion.angle", cause)?;
    let ramp = Ramp {
        rate: rate?,
        angle: angle?,
        smoothing: smoothing?,
        start: start?,
        hold: hold?,
    };
    Some(Plan::new(
        Motion::pitch_up(ramp, pivot?),
        ramp.end_of_hold(),
    ))
}

fn rotation(reader: &mut Reader) -> Option<Plan> {
    let radius = reader.number("motion.radius", None, 0.0..=1e4);
    let offset = reader.number("motion.offset", 0.0, ANGLES);
    let drift = reader.number("motion.drift", 0.0, SPEEDS);
    let unit = unit_tip_speed(radius.unwrap_or_default(), offset.unwrap_or_default());
    let angular_velocity = reader.number("motion.angular_velocity", unit, SPEEDS)?;
    let motion = Motion::rotation(radius?, offset?, drift?, angular_velocity);
    Some(Plan {
        period: Some(TAU / angular_velocity.abs()).filter(|period| period.is_finite()),
        ..Plan::new(motion, STEADY_RUN)
    })
}

fn fixed(reader: &mut Reader) -> Option<Plan> {
    let angle = reader.number("motion.angle", 0.0, ANGLES);
    let tunnel = Tunnel::read(reader, 1.0)?;
    let pose = [0.0, 0.0, angle?].map(Formula::steady);
    let motion = Motion::from_formulas(pose, 1_f64.to_radians(), tunnel.pivot, tunnel.stream);
    Some(Plan {
        formulas: tunnel.formulas,
        ..Plan::new(motion, STEADY_RUN)
    })
}
