//! The constants and the resolution of the vortex sheet model.

use super::edge::Edge;
use crate::models::Clock;

/// The edges that shed a vortex sheet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shedding {
    Both,
    Left,
    Right,
}

impl Shedding {
    pub(super) fn edges(self) -> &'static [Edge] {
        match self {
            Self::Both => &Edge::BOTH,
            Self::Left => &[Edge::Left],
            Self::Right => &[Edge::Right],
        }
    }
}

/// How a plate that the flow moves learns of its loads at the end of a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Coupling {
    /// From its added mass and its earlier loads. It is for one straight plate that is not very light.
    Extrapolated,
    /// From the sheets' linear response, with the plates held where they are expected.
    Implicit,
}

impl Coupling {
    /// The least mass of a free plate for which it is known to be stable.
    pub fn lightest_plate(self) -> f64 {
        match self {
            Self::Extrapolated => 0.1,
            Self::Implicit => 0.01,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct InviscidSettings {
    /// The blob size δ.
    pub delta: f64,
    /// The fraction of a chord, next to an edge, over which the Kutta condition takes the bound sheet's strength.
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
    pub coupling: Coupling,
    pub dt: f64,
    /// Steps shorten so that an edge covers no more than this in one; zero for steps of `dt`.
    pub stride: f64,
    /// Collocation nodes on each plate; the bound sheet has as many intervals.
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
        coupling: Coupling::Extrapolated,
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
