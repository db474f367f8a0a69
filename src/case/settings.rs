//! A case with every default filled in.

use std::time::Duration;

use crate::motion::Motion;

#[derive(Clone, Debug)]
pub struct Case {
    /// The models to run, viscous first.
    pub models: Vec<ModelKind>,
    pub end_time: f64,
    pub motion: Motion,
    /// The motion's period, where it is known to have one.
    pub period: Option<f64>,
    pub viscous: ViscousSettings,
    pub inviscid: InviscidSettings,
    /// How many snapshots of the flow to write over the run.
    pub snapshots: usize,
    pub checkpoint: CheckpointSettings,
    /// Doubts about the input, which the user should see before the run.
    pub warnings: Vec<String>,
    /// Every key as the resolved case spells it. To change a case, open its bundle with overrides.
    pub(super) settings: Vec<Setting>,
    /// The motion table, as plain CSV.
    pub(super) table: Option<String>,
}

impl Case {
    pub fn dt(&self, model: ModelKind) -> f64 {
        match model {
            ModelKind::Viscous => self.viscous.dt,
            ModelKind::Inviscid => self.inviscid.dt,
        }
    }

    /// The value of `section.key` in the resolved case.
    pub fn value(&self, name: &str) -> Option<&str> {
        let setting = self.settings.iter().find(|setting| setting.name == name)?;
        Some(&setting.value)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Setting {
    pub name: &'static str,
    pub value: String,
    /// A comment to stand beside the value.
    pub note: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ModelKind {
    Viscous,
    Inviscid,
}

impl ModelKind {
    pub const ALL: [Self; 2] = [Self::Viscous, Self::Inviscid];

    /// The name in case files, and of the model's folder of results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Viscous => "viscous",
            Self::Inviscid => "inviscid",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resolution {
    Draft,
    Standard,
    Fine,
    /// The study's own grid, domain, sponge, filter and step.
    Study,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ViscousSettings {
    pub reynolds: f64,
    /// Beyond the defaults that it sets, it chooses the grid's stretching away from the plate.
    pub resolution: Resolution,
    /// An even number.
    pub plate_cells: usize,
    pub dt: f64,
    /// Side of the square domain, in chords.
    pub domain: f64,
    /// Where the sponge starts; zero for no sponge.
    pub sponge_radius: f64,
    pub filter: bool,
    /// The pressure iteration stops when its relative residual falls to this.
    pub tolerance: f64,
    pub max_iterations: usize,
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
    pub dt: f64,
    /// Collocation nodes on the plate; the bound sheet has as many intervals.
    pub plate_nodes: usize,
    pub shedding: Shedding,
    /// Bound on the fast summation's relative velocity error; zero for the direct sum.
    pub summation_tolerance: f64,
}

impl InviscidSettings {
    /// The furthest that an edge may move in a step. At that limit, forces can err by a few per cent.
    pub fn longest_stride(&self) -> f64 {
        (0.25 * self.delta).min(0.025)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CheckpointSettings {
    /// Simulated time between checkpoints, if any is asked for.
    pub interval: Option<f64>,
    pub wall_interval: Duration,
    pub keep: usize,
}
