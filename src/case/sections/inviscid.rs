//! `[inviscid]`.

use std::f64::consts::FRAC_PI_2;

use super::section::{Added, Section};
use super::step::{self, Demands};
use crate::body::PlateSettings;
use crate::case::document::Document;
use crate::case::reader::Reader;
use crate::case::values::{self, Spell};
use crate::models::inviscid::{Coupling, InviscidSettings, Shedding};

type Limits = std::ops::RangeInclusive<f64>;

pub const SECTION: Section = Section {
    name: "inviscid",
    keys: &[
        "physics",
        "delta",
        "kutta_length",
        "kutta_trailing",
        "wall_decay",
        "friction",
        "critical_suction",
        "shedding",
        "coupling",
        "dt",
        "stride",
        "plate_nodes",
        "summation_tolerance",
        "merge_tolerance",
    ],
    inherited: &["stride"],
    added: &[
        in_format_2("physics", |_| "study".into()),
        in_format_2("kutta_length", last_interval),
        in_format_2("kutta_trailing", |_| "1".into()),
        in_format_2("wall_decay", |_| "0".into()),
        in_format_2("friction", |_| "0".into()),
        in_format_2("critical_suction", |_| "0".into()),
        in_format_2("merge_tolerance", |_| "0".into()),
        Added {
            key: "coupling",
            format: 3,
            before: |_| "extrapolated".into(),
        },
    ],
};

const fn in_format_2(key: &'static str, before: fn(&Document) -> String) -> Added {
    Added {
        key,
        format: 2,
        before,
    }
}

/// In format 1 the Kutta length was the width of the plate's last interval.
fn last_interval(document: &Document) -> String {
    let nodes = document.get("inviscid.plate_nodes");
    match nodes.and_then(|entry| entry.value.parse::<u32>().ok()) {
        None | Some(100) => InviscidSettings::STUDY.kutta_length,
        Some(nodes) => (FRAC_PI_2 / f64::from(nodes)).sin().powi(2),
    }
    .spell()
}

pub fn read(
    reader: &mut Reader,
    demands: Demands,
    reynolds: Option<f64>,
) -> Option<InviscidSettings> {
    let problems = reader.problems.len();
    let options = [
        ("study", InviscidSettings::STUDY),
        ("fitted", InviscidSettings::FITTED),
    ];
    let physics = reader.choice("inviscid.physics", "study", &options);
    let mut sheet = physics.unwrap_or(InviscidSettings::STUDY);
    let constants = [
        ("delta", &mut sheet.delta, 1e-4..=10.0),
        ("kutta_length", &mut sheet.kutta_length, 1e-7..=0.25),
        ("kutta_trailing", &mut sheet.kutta_trailing, 1.0..=1e3),
        ("wall_decay", &mut sheet.wall_decay, 0.0..=1e3),
    ];
    read_numbers(reader, constants);
    let friction = reader.evaluate("inviscid.friction", Some(sheet.friction), |text, names| {
        let is_on = values::switch(text).map(f64::from);
        is_on.or_else(|_| values::number(text, names, &(0.0..=100.0)))
    });
    let suction = reader.number("inviscid.critical_suction", 0.0, 0.0..=1e12);
    let options = [
        ("both", Shedding::Both),
        ("left", Shedding::Left),
        ("right", Shedding::Right),
    ];
    let shedding = reader.choice("inviscid.shedding", "both", &options);
    let coupling = coupling(reader, demands.plates);
    let usual_stride = 0.1 * sheet.delta.min(0.1);
    let step = step::read(reader, "inviscid", sheet.dt, usual_stride, demands);
    let plate_nodes = reader.count("inviscid.plate_nodes", sheet.plate_nodes, 4..=4000);
    // Merging keeps the flow at the plates, and not in the wake, where probes are likely to be.
    let probes = reader.document.get("output.probes");
    if probes.is_some_and(|entry| !entry.value.eq_ignore_ascii_case("none")) {
        sheet.merge_tolerance = 0.0;
    }
    let tolerances = [
        ("summation_tolerance", &mut sheet.summation_tolerance),
        ("merge_tolerance", &mut sheet.merge_tolerance),
    ];
    read_numbers(
        reader,
        tolerances.map(|(key, value)| (key, value, 0.0..=0.1)),
    );
    (sheet.friction, sheet.reynolds, sheet.critical_suction) = (friction?, reynolds?, suction?);
    (sheet.shedding, sheet.plate_nodes) = (shedding?, plate_nodes?);
    ((sheet.dt, sheet.stride), sheet.coupling) = (step?, coupling?);
    (reader.problems.len() == problems).then_some(sheet)
}

/// Extrapolation is the cheaper, and the default where it is known to work.
fn coupling(reader: &mut Reader, plates: &[PlateSettings]) -> Option<Coupling> {
    const KEY: &str = "inviscid.coupling";
    let options = [
        ("extrapolated", Coupling::Extrapolated),
        ("implicit", Coupling::Implicit),
    ];
    let (body, is_lone) = (&plates[0].body, plates.len() == 1 && !plates[0].is_shaped());
    let is_light = body.is_free() && body.mass < Coupling::Extrapolated.lightest_plate();
    let default = options[usize::from(!is_lone || is_light)].0;
    let coupling = reader.choice(KEY, default, &options)?;
    let cause = "it is for one straight rigid plate; use `implicit`";
    reader.require(is_lone || coupling == Coupling::Implicit, KEY, cause)?;
    Some(coupling)
}

/// Replaces each default with the case's value of its key, which must be in its range.
fn read_numbers<const N: usize>(reader: &mut Reader, keys: [(&str, &mut f64, Limits); N]) {
    for (key, value, range) in keys {
        *value = (reader.number(&format!("inviscid.{key}"), *value, range)).unwrap_or(*value);
    }
}
