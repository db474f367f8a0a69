//! Writes checkpoints, and removes those that are too old to keep.

use super::{Due, Observer, Run};
use crate::error::Result;
use crate::parallel::Team;
use crate::storage::checkpoint::{self, Contents};
use crate::storage::files;
use crate::storage::layout::ModelDirectory;

pub struct Checkpoints;

impl Observer for Checkpoints {
    fn observe(&mut self, run: &mut Run, due: Due) -> Result<()> {
        if !due.checkpoint {
            return Ok(());
        }
        run.profile.start();
        let (simulation, team) = (&run.simulation, &run.simulation.team);
        let contents = Contents {
            model: simulation.kind,
            case: &simulation.case.resolved(),
            summary: &run.summary(),
            tables: &Vec::from_iter(run.tables.iter().flat_map(|tables| tables.saved())),
        };
        checkpoint::write(
            &run.directory,
            &contents,
            |sink| simulation.write_state(sink),
            team,
        )?;
        remove_old_checkpoints(&run.directory, simulation.case.checkpoint.keep, team)?;
        log::debug!(
            "wrote {}",
            run.directory.checkpoint(simulation.course.step()).display()
        );
        run.profile.lap("checkpoints");
        Ok(())
    }
}

pub fn remove_old_checkpoints(directory: &ModelDirectory, keep: usize, team: &Team) -> Result<()> {
    team.on_root(|| {
        let checkpoints = directory.checkpoints()?;
        let mut old = checkpoints.iter().rev().skip(keep);
        old.try_for_each(|(_, path)| files::remove(path))
    })
}
