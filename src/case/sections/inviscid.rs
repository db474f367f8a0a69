//! `[inviscid]`.

use super::section::Section;
use super::step::{self, Demands};
use crate::case::reader::Reader;
use crate::model::Clock;

pub const SECTION: Section = Section {
    name: "inviscid",
    keys: &[
        "delta",
        "dt",
        "stride",
        "plate_nodes",
        "shedding",
        "summation_tolerance",
    ],
    inherited: &["stride"],
    added: &[],
};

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
    pub dt: f64,
    /// Steps shorten so that an edge covers no more than this in one; zero for steps of `dt`.
    pub stride: f64,
    /// Collocation nodes on the plate; the bound sheet has as many intervals.
    pub plate_nodes: usize,
    pub shedding: Shedding,
    /// Bound on the fast summation's relative velocity error; zero for the direct sum.
    pub summation_tolerance: f64,
}

impl InviscidSettings {
    pub fn clock(&self) -> Clock {
        Clock::even(self.dt)
    }

    /// The furthest that an edge may move in a step. At that limit, forces can err by a few per cent.
    pub fn longest_stride(&self) -> f64 {
        (0.25 * self.delta).min(0.025)
    }
}

pub fn read(reader: &mut Reader, demands: Demands) -> Option<InviscidSettings> {
    let delta = reader.number("inviscid.delta", 0.1, 1e-4..=10.0);
    let usual_stride = 0.1 * delta.unwrap_or(0.1).min(0.1);
    let step = step::read(reader, "inviscid", 0.005, usual_stride, demands);
    let plate_nodes = reader.count("inviscid.plate_nodes", 100, 4..=4000);
    let options = [
        ("both", Shedding::Both),
        ("left", Shedding::Left),
        ("right", Shedding::Right),
    ];
    let shedding = reader.choice("inviscid.shedding", "both", &options);
    let summation_tolerance = reader.number("inviscid.summation_tolerance", 1e-6, 0.0..=0.1);
    Some(InviscidSettings {
        delta: delta?,
        dt: step?.0,
        stride: step?.1,
        plate_nodes: plate_nodes?,
        shedding: shedding?,
        summation_tolerance: summation_tolerance?,
    })
}
