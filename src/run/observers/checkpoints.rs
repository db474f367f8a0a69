//! Writes checkpoints, and removes those that are too old to keep.

use super::{Due, ModelRun, Observer};
use crate::error::Result;
use crate::storage::checkpoint::{self, CheckpointContents};

pub struct CheckpointWriter;

impl Observer for CheckpointWriter {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()> {
        match due.checkpoint {
            true => write_checkpoint(run),
            false => Ok(()),
        }
    }
}

/// Collective.
pub fn write_checkpoint(run: &mut ModelRun) -> Result<()> {
    run.profile.start();
    let (simulation, team) = (&run.simulation, &run.simulation.team);
    team.agree(run.tables.store())?;
    let tables = (run.tables.iter()).map(|(id, table)| (id.name(&simulation.case), table));
    let contents = CheckpointContents {
        model: simulation.kind,
        case: &simulation.case.resolved(),
        summary: &run.summary(),
        probes: &run.tables.probes,
        tables: &Vec::from_iter(tables),
    };
    let directory = &run.directory;
    checkpoint::write(
        directory,
        &contents,
        |sink| simulation.write_state(sink),
        team,
    )?;
    team.on_root(|| directory.remove_old_checkpoints(simulation.case.checkpoint.keep))?;
    log::debug!(
        "wrote {}",
        directory.checkpoint(contents.summary.steps).display()
    );
    run.profile.lap("checkpoints");
    Ok(())
}
