//! Which tables a simulation has, and the rows that its latest step adds to them.

use std::ops::Range;

use crate::case::{Case, ModelKind};
use crate::models::passes_multiple;
use crate::results::columns::{OF_ANY_PLATE, OF_BENT_PLATE, OF_DRIVE, OF_FREE_PLATE};
use crate::simulation::{self, Simulation};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum TableKind {
    Forces,
    PressureJump,
    /// This and the next are only for a plate that bends or is curved.
    Shape,
    Curvature,
    /// Of the flow, and so kept with the first plate's tables.
    Probes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TableId {
    /// In the case's order.
    pub plate: usize,
    pub kind: TableKind,
}

impl TableKind {
    pub const ALL: [Self; 5] = [
        Self::Forces,
        Self::PressureJump,
        Self::Shape,
        Self::Curvature,
        Self::Probes,
    ];

    /// The stem of its file.
    pub fn name(self) -> &'static str {
        match self {
            Self::Forces => "forces",
            Self::PressureJump => "pressure_jump",
            Self::Shape => "shape",
            Self::Curvature => "curvature",
            Self::Probes => "probes",
        }
    }

    pub fn of(self, plate: usize) -> TableId {
        TableId { plate, kind: self }
    }
}

impl TableId {
    /// In a checkpoint.
    pub fn name(self, case: &Case) -> String {
        match self.plate {
            0 => self.kind.name().into(),
            plate => format!("{}.{}", case.plates[plate].name, self.kind.name()),
        }
    }
}

/// Work space, so that a step's rows allocate nothing. Every rank must make the same calls.
pub struct Recorder {
    row: Vec<f64>,
    points: Vec<[f64; 2]>,
    flow: Vec<[f64; 3]>,
}

impl Recorder {
    pub fn new(simulation: &Simulation) -> Self {
        Self {
            row: Vec::new(),
            points: simulation.case.probes.clone(),
            flow: vec![[0.0; 3]; simulation.case.probes.len()],
        }
    }

    /// Each table, with its columns.
    pub fn tables(simulation: &Simulation) -> Vec<(TableId, Vec<String>)> {
        let named = |names: &[&str]| Vec::from_iter(names.iter().map(|name| name.to_string()));
        let mut tables = Vec::new();
        for plate in simulation.plates() {
            let mut add = |kind: TableKind, columns| tables.push((kind.of(plate.index), columns));
            add(TableKind::Forces, named(&plate.columns()));
            add(
                TableKind::PressureJump,
                named(&["time", "position", "pressure_jump"]),
            );
            if plate.settings().is_shaped() {
                let modes = (0..plate.settings().geometry().modes()).map(|k| format!("mode_{k}"));
                add(TableKind::Shape, named(&["time", "position", "x", "y"]));
                add(
                    TableKind::Curvature,
                    [named(&["time"]), modes.collect()].concat(),
                );
            }
        }
        if let count @ 1.. = simulation.case.probes.len() {
            tables.push((
                TableKind::Probes.of(0),
                probe_columns(simulation.kind, count),
            ));
        }
        tables
    }

    /// Hands over the rows that every step has.
    pub fn step(&mut self, simulation: &mut Simulation, mut add: impl FnMut(TableId, &[f64])) {
        let row = &mut self.row;
        for plate in simulation.plates() {
            row.clear();
            row.extend(plate.row());
            add(TableKind::Forces.of(plate.index), row);
            if plate.settings().is_shaped() {
                let state = &plate.body().plate;
                row.truncate(1);
                row.extend(&state.amplitudes[..state.geometry.modes()]);
                add(TableKind::Curvature.of(plate.index), row);
            }
        }
        if !self.points.is_empty() {
            self.points.copy_from_slice(&simulation.case.probes);
            simulation.probe(&mut self.points, &mut self.flow);
            let pressures = self.flow.iter().filter(|_| has_pressure(simulation.kind));
            row.truncate(1);
            row.extend(self.flow.iter().flat_map(|&[u, v, _]| [u, v]));
            row.extend(pressures.map(|&[_, _, p]| p));
            add(TableKind::Probes.of(0), row);
        }
    }

    /// Hands over the rows along the plates, which go with a snapshot and with the last step.
    pub fn profiles(simulation: &Simulation, mut add: impl FnMut(TableId, &[f64])) {
        let time = simulation.time();
        for plate in simulation.plates() {
            for [position, jump] in simulation.model.pressure_jump(plate.index) {
                add(
                    TableKind::PressureJump.of(plate.index),
                    &[time, position, jump],
                );
            }
            if plate.settings().is_shaped() {
                let points = plate.points();
                for (i, &[x, y]) in points.iter().enumerate() {
                    let position = i as f64 / (points.len() - 1) as f64 - 0.5;
                    add(TableKind::Shape.of(plate.index), &[time, position, x, y]);
                }
            }
        }
    }
}

/// Whether a step over `times` reaches the time of a snapshot.
pub fn is_snapshot_due(case: &Case, times: &Range<f64>) -> bool {
    case.snapshots > 0 && passes_multiple(case.end_time / case.snapshots as f64, times)
}

fn has_pressure(kind: ModelKind) -> bool {
    kind == ModelKind::Viscous
}

/// The time, u and v at each of `count` probes, and then the pressures if the model has them.
pub fn probe_columns(kind: ModelKind, count: usize) -> Vec<String> {
    let mut columns = vec!["time".into()];
    columns.extend((1..=count).flat_map(|n| [format!("u{n}"), format!("v{n}")]));
    columns.extend(
        (1..=count)
            .filter(|_| has_pressure(kind))
            .map(|n| format!("p{n}")),
    );
    columns
}

/// Roughly what the tables add to a checkpoint by the end of a run.
pub fn history_bytes(kind: ModelKind, case: &Case) -> u64 {
    let mut values = probe_columns(kind, case.probes.len()).len() - 1;
    for plate in &case.plates {
        // Either model has at most two columns of its own.
        values += OF_ANY_PLATE.len() + 2 + OF_DRIVE.len();
        values += usize::from(plate.body.is_free()) * OF_FREE_PLATE.len();
        values += usize::from(plate.is_shaped()) * OF_BENT_PLATE.len() + plate.geometry().modes();
    }
    8 * values as u64 * simulation::estimate(kind, case).steps
}
