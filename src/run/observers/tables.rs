//! Adds the profiles along the plates to the tables, and brings their files up to date.

use super::{Due, ModelRun, Observer, write_checkpoint};
use crate::error::Result;
use crate::output::Recorder;

pub struct TableWriter;

impl Observer for TableWriter {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()> {
        if due.snapshot || due.finished {
            Recorder::profiles(&run.simulation, |id, row| run.tables.push(id, row));
        }
        match due.refresh || due.snapshot || due.checkpoint {
            true => run.flush().inspect_err(|_| {
                // A checkpoint has the rows too. If it fails as well, the first error says why.
                write_checkpoint(run).ok();
            }),
            false => Ok(()),
        }
    }
}
