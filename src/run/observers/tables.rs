//! Adds the profiles along the plates to the tables, and brings their files up to date.

use super::{Due, ModelRun, Observer};
use crate::error::Result;
use crate::output::Recorder;

pub struct TableWriter;

impl Observer for TableWriter {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()> {
        if due.snapshot || due.finished {
            Recorder::profiles(&run.simulation, |id, row| {
                run.tables.as_mut().map(|tables| tables.push(id, row));
            });
        }
        match due.refresh || due.checkpoint {
            true => run.flush(),
            false => Ok(()),
        }
    }
}
