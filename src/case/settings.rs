//! A case with every default filled in.

use super::reader::Setting;
use super::resolved::MotionTables;
use super::sections::output::CheckpointSettings;
use super::sections::run::ModelKind;
use crate::body::PlateSettings;
use crate::import::units::Units;
use crate::models::Clock;
use crate::models::inviscid::InviscidSettings;
use crate::models::viscous::ViscousSettings;
use crate::motion::{Motion, Pace, Stream};

#[derive(Clone, Debug)]
pub struct Case {
    /// The models to run, viscous first.
    pub models: Vec<ModelKind>,
    pub end_time: f64,
    /// There is at least one.
    pub plates: Vec<PlateSettings>,
    pub stream: Stream,
    /// The case's own period, or its kind's.
    pub period: Option<f64>,
    /// The run ends once its means are known to this share, unless it is 0.
    pub settle: f64,
    /// The time beyond which the motion is not known.
    pub last_time: f64,
    /// Of the prescribed motion alone.
    pub pace: Pace,
    pub units: Units,
    pub viscous: ViscousSettings,
    pub inviscid: InviscidSettings,
    /// How many snapshots of the flow to write over the run.
    pub snapshots: usize,
    /// Points in the tunnel frame at which the flow is recorded.
    pub probes: Vec<[f64; 2]>,
    pub checkpoint: CheckpointSettings,
    /// Doubts about the input, which the user should see before the run.
    pub warnings: Vec<String>,
    /// Every key as the resolved case spells it. To change a case, reopen that with overrides.
    pub(super) settings: Vec<Setting>,
    pub(super) tables: MotionTables,
}

impl Case {
    /// What is prescribed of a plate's pivot, through the stream.
    pub fn motion(&self, plate: usize) -> Motion {
        Motion {
            drive: self.plates[plate].drive.clone(),
            stream: self.stream.clone(),
        }
    }

    /// Such as "the plate touches itself".
    pub fn describe_contact(&self, [a, b]: [usize; 2]) -> String {
        let other = if a == b {
            "itself".into()
        } else {
            self.call_plate(b)
        };
        format!("{} touches {other}", self.call_plate(a))
    }

    /// What a message calls a plate.
    pub fn call_plate(&self, plate: usize) -> String {
        match self.plates.len() {
            1 => "the plate".into(),
            _ => format!("the plate `{}`", self.plates[plate].name),
        }
    }

    pub fn dt(&self, model: ModelKind) -> f64 {
        match model {
            ModelKind::Viscous => self.viscous.dt,
            ModelKind::Inviscid => self.inviscid.dt,
        }
    }

    pub fn clock(&self, model: ModelKind) -> Clock {
        match model {
            ModelKind::Viscous => self.viscous.clock(),
            ModelKind::Inviscid => self.inviscid.clock(),
        }
    }

    /// The furthest that an edge is let move in a step, if the steps follow its speed.
    pub fn stride(&self, model: ModelKind) -> Option<f64> {
        let stride = match model {
            ModelKind::Viscous => self.viscous.stride,
            ModelKind::Inviscid => self.inviscid.stride,
        };
        (stride > 0.0).then_some(stride)
    }

    /// The step once an edge has reached `speed`.
    pub fn dt_at(&self, model: ModelKind, speed: f64) -> f64 {
        let dt = self.dt(model);
        self.stride(model)
            .map_or(dt, |stride| dt.min(stride / speed))
    }

    /// The value of `section.key` in the resolved case.
    pub fn value(&self, name: &str) -> Option<&str> {
        let setting = self.settings.iter().find(|setting| setting.name == name)?;
        Some(&setting.value)
    }
}
