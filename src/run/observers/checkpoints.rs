//! Writes checkpoints, and removes those that are too old to keep.

use super::{Due, ModelRun, Observer};
use crate::error::Result;
use crate::models::Sink;
use crate::output::Tables;
use crate::storage::checkpoint::{self, CheckpointContents};

pub struct CheckpointWriter;

impl Observer for CheckpointWriter {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()> {
        if !due.checkpoint {
            return Ok(());
        }
        run.profile.start();
        let (simulation, team) = (&run.simulation, &run.simulation.team);
        let tables = run.tables.iter().flat_map(Tables::iter);
        let contents = CheckpointContents {
            model: simulation.kind,
            case: &simulation.case.resolved(),
            summary: &run.summary(),
            tables: &Vec::from_iter(tables.map(|(id, table)| (id.name(&simulation.case), table))),
        };
        let (directory, save) = (&run.directory, |sink: &mut dyn Sink| {
            simulation.write_state(sink)
        });
        checkpoint::write(directory, &contents, save, team)?;
        team.on_root(|| directory.remove_old_checkpoints(simulation.case.checkpoint.keep))?;
        let path = directory.checkpoint(contents.summary.steps);
        log::debug!("wrote {}", path.display());
        run.profile.lap("checkpoints");
        Ok(())
    }
}
