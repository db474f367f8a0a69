//! Adds each step's rows to the tables.

use super::{Due, ModelRun, Observer};
use crate::error::Result;
use crate::run::tables::values_per_probe;
use crate::simulation::Simulation;

/// Work space, so that a step allocates nothing.
pub struct RowWriter {
    row: Vec<f64>,
    points: Vec<[f64; 2]>,
    flow: Vec<[f64; 3]>,
}

impl RowWriter {
    pub fn new(simulation: &Simulation) -> Self {
        Self {
            row: Vec::new(),
            points: simulation.case.probes.clone(),
            flow: vec![[0.0; 3]; simulation.case.probes.len()],
        }
    }
}

impl Observer for RowWriter {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()> {
        let (simulation, time) = (&mut run.simulation, due.time);
        if !self.points.is_empty() {
            self.points.copy_from_slice(&simulation.case.probes);
            simulation.probe(&mut self.points, &mut self.flow);
        }
        let jump = (due.snapshot || due.finished).then(|| simulation.model.pressure_jump(0));
        if let Some(tables) = &mut run.tables {
            self.row.clear();
            self.row.extend(simulation.row());
            tables.add_forces(&self.row);
            let jump = jump
                .iter()
                .flatten()
                .flat_map(|&[at, jump]| [time, at, jump]);
            tables.pressure_jump.push(jump);
            if let Some(probes) = &mut tables.probes {
                let pressures = self
                    .flow
                    .iter()
                    .filter(|_| values_per_probe(simulation.kind) > 2);
                probes.push([time]);
                probes.push(self.flow.iter().flat_map(|&[u, v, _]| [u, v]));
                probes.push(pressures.map(|flow| flow[2]));
            }
        }
        match due.refresh || due.checkpoint {
            true => run.flush(),
            false => Ok(()),
        }
    }
}
