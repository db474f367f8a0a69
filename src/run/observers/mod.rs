//! What watches the time loop. To add an output, write an [`Observer`] and list it in [`all`].

mod checkpoints;
mod progress;
mod rows;
mod snapshots;

pub use checkpoints::remove_old_checkpoints;

use super::model_run::Run;
use super::root_printer::RootPrinter;
use super::schedule::Due;
use crate::error::Result;
use crate::simulation;
use crate::storage::snapshot;

/// Every rank calls it after every step, and must get the same result.
pub trait Observer {
    fn observe(&mut self, run: &mut Run, due: Due) -> Result<()>;
}

/// In the order in which they see a step. A checkpoint comes after all that it vouches for.
pub fn all(run: &Run, snapshots: snapshot::Writer, printer: RootPrinter) -> Vec<Box<dyn Observer>> {
    let simulation = &run.simulation;
    let steps = simulation::estimate(simulation.kind, &simulation.case).steps;
    vec![
        Box::new(rows::Rows::new(simulation)),
        Box::new(snapshots),
        Box::new(checkpoints::Checkpoints),
        Box::new(progress::Progress::new(printer, simulation, steps)),
    ]
}
