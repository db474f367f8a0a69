//! `[inviscid]`.

use std::f64::consts::FRAC_PI_2;

use super::section::{Added, Section};
use super::step::{self, Demands};
use crate::case::document::Document;
use crate::case::reader::Reader;
use crate::case::values::{self, Spell};
use crate::models::Clock;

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

/// The edges that shed a vortex sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shedding {
    Both,
    Left,
    Right,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InviscidSettings {
    /// The blob size δ.
    pub delta: f64,
    /// The length next to an edge over which the Kutta condition takes the bound sheet's strength.
    pub kutta_length: f64,
    /// How many times longer that is at an edge that trails.
    pub kutta_trailing: f64,
    /// The rate at which a free sheet on the plate loses circulation.
    pub wall_decay: f64,
    /// Skin friction, as a multiple of Blasius's at `reynolds`.
    pub friction: f64,
    pub reynolds: f64,
    /// The A₀ up to which a leading edge keeps its suction.
    pub critical_suction: f64,
    pub shedding: Shedding,
    pub dt: f64,
    /// Steps shorten so that an edge covers no more than this in one; zero for steps of `dt`.
    pub stride: f64,
    /// Collocation nodes on the plate; the bound sheet has as many intervals.
    pub plate_nodes: usize,
    /// Bound on the fast summation's relative velocity error; zero for the direct sum.
    pub summation_tolerance: f64,
    /// Bound on what merging two points changes the velocity at the plate by; zero for no merging.
    pub merge_tolerance: f64,
}

impl InviscidSettings {
    /// The study's model. Its Kutta length is the last of 100 intervals, sin²(π/200).
    pub const STUDY: Self = Self {
        delta: 0.1,
        kutta_length: 2.467_198_171_342_214_6e-4,
        kutta_trailing: 1.0,
        wall_decay: 0.0,
        friction: 0.0,
        reynolds: 1000.0,
        critical_suction: 0.0,
        shedding: Shedding::Both,
        dt: 0.005,
        stride: 0.0,
        plate_nodes: 100,
        summation_tolerance: 1e-6,
        merge_tolerance: 1e-6,
    };

    /// The calibration against the viscous model, from `scripts/fit-sheet.sh`.
    pub const FITTED: Self = Self {
        delta: 0.088,
        kutta_length: 0.0035,
        kutta_trailing: 5.5,
        wall_decay: 0.87,
        friction: 1.0,
        ..Self::STUDY
    };

    /// Whether there can be any force along the plate, from friction or from suction at an edge.
    pub fn has_force_along_plate(&self) -> bool {
        self.friction > 0.0 || self.critical_suction > 0.0 || self.shedding != Shedding::Both
    }

    pub fn clock(&self) -> Clock {
        Clock::even(self.dt)
    }

    /// The furthest that an edge may move in a step. At that limit, forces can err by a few per cent.
    pub fn longest_stride(&self) -> f64 {
        (0.25 * self.delta).min(0.025)
    }
}

pub fn read(
    reader: &mut Reader,
    demands: Demands,
    reynolds: Option<f64>,
) -> Option<InviscidSettings> {
    let options = [
        ("study", InviscidSettings::STUDY),
        ("fitted", InviscidSettings::FITTED),
    ];
    let physics = reader.choice("inviscid.physics", "study", &options);
    let usual = physics.unwrap_or(InviscidSettings::STUDY);
    let delta = reader.number("inviscid.delta", usual.delta, 1e-4..=10.0);
    let kutta_length = reader.number("inviscid.kutta_length", usual.kutta_length, 1e-7..=0.25);
    let kutta_trailing = reader.number("inviscid.kutta_trailing", usual.kutta_trailing, 1.0..=1e3);
    let wall_decay = reader.number("inviscid.wall_decay", usual.wall_decay, 0.0..=1e3);
    let friction = reader.evaluate(
        "inviscid.friction",
        Some(usual.friction),
        |text, constants| {
            let is_on = values::switch(text).map(f64::from);
            is_on.or_else(|_| values::number(text, constants, &(0.0..=100.0)))
        },
    );
    let critical_suction = reader.number(
        "inviscid.critical_suction",
        usual.critical_suction,
        0.0..=1e12,
    );
    let options = [
        ("both", Shedding::Both),
        ("left", Shedding::Left),
        ("right", Shedding::Right),
    ];
    let shedding = reader.choice("inviscid.shedding", "both", &options);
    let usual_stride = 0.1 * delta.unwrap_or(0.1).min(0.1);
    let step = step::read(reader, "inviscid", usual.dt, usual_stride, demands);
    let plate_nodes = reader.count("inviscid.plate_nodes", usual.plate_nodes, 4..=4000);
    let summation_tolerance = reader.number(
        "inviscid.summation_tolerance",
        usual.summation_tolerance,
        0.0..=0.1,
    );
    let merge_tolerance =
        reader.number("inviscid.merge_tolerance", usual.merge_tolerance, 0.0..=0.1);
    physics?;
    Some(InviscidSettings {
        delta: delta?,
        kutta_length: kutta_length?,
        kutta_trailing: kutta_trailing?,
        wall_decay: wall_decay?,
        friction: friction?,
        reynolds: reynolds?,
        critical_suction: critical_suction?,
        shedding: shedding?,
        dt: step?.0,
        stride: step?.1,
        plate_nodes: plate_nodes?,
        summation_tolerance: summation_tolerance?,
        merge_tolerance: merge_tolerance?,
    })
}
