//! What watches the time loop. To add an output, write an [`Observer`] and list it in [`all`].

mod checkpoints;
mod progress;
mod snapshots;
mod tables;

pub use checkpoints::write_checkpoint;

use super::model_run::ModelRun;
use super::schedule::Due;
use crate::error::Result;
use crate::simulation::Simulation;
use crate::storage::snapshot;

/// Every rank calls it after every step, and must get the same result.
pub trait Observer {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()>;
}

/// In the order in which they see a step. A checkpoint comes after all that it covers.
pub fn all(simulation: &Simulation, snapshots: snapshot::Writer) -> Vec<Box<dyn Observer>> {
    vec![
        Box::new(tables::TableWriter),
        Box::new(snapshots),
        Box::new(checkpoints::CheckpointWriter),
        Box::new(progress::Progress::new(simulation)),
    ]
}
