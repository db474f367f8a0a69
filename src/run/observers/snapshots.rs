//! Writes the flow for people to look at.

use super::{Due, ModelRun, Observer};
use crate::error::Result;
use crate::storage::snapshot;

impl Observer for snapshot::Writer {
    fn observe(&mut self, run: &mut ModelRun, due: Due) -> Result<()> {
        if due.snapshot {
            run.profile.start();
            self.write(&mut run.simulation)?;
            run.profile.lap("snapshots");
        }
        Ok(())
    }
}
