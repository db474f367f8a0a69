//! What one model's run writes as it goes: tables, snapshots and checkpoints.

use std::collections::BTreeMap;
use std::time::Instant;

use super::summary::{mean_loads, status_at};
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::model::Profile;
use crate::parallel::Team;
use crate::simulation::{Saved, Simulation};
use crate::store::checkpoint::{self, Checkpoint, Contents};
use crate::store::forces::Tables;
use crate::store::layout::ModelDirectory;
use crate::store::summary::ModelSummary;
use crate::store::{files, snapshot};

/// Every rank makes the same calls and gets the same results, but only rank 0 keeps rows.
pub struct Output<'a> {
    kind: ModelKind,
    case: &'a Case,
    directory: ModelDirectory,
    team: &'a Team,
    tables: Tables,
    rows_written: [usize; 2],
    snapshots: snapshot::Writer,
    /// The time that the jobs before this one took, in all and in each stage.
    earlier_seconds: f64,
    earlier_stages: BTreeMap<String, f64>,
    start: Instant,
    profile: Profile,
}

impl<'a> Output<'a> {
    /// Puts the directory back as it was when `checkpoint` was written, or at t = 0.
    pub fn rewind(
        kind: ModelKind,
        case: &'a Case,
        directory: ModelDirectory,
        checkpoint: Option<&Checkpoint>,
        team: &'a Team,
    ) -> Result<Self> {
        let (start, profile) = (Instant::now(), Profile::default());
        let earlier = checkpoint.map(|checkpoint| checkpoint.summary.clone());
        let step = earlier.as_ref().map_or(0, |summary| summary.steps);
        let mut tables = Tables::default();
        let rows_written = team.on_root(|| {
            files::create_directory(directory.path())?;
            directory.remove_partial_files()?;
            checkpoint.map_or(Ok([0; 2]), |checkpoint| {
                tables = checkpoint.tables(&Saved {
                    format: checkpoint.format,
                    case,
                    kind,
                    steps: step,
                })?;
                tables.write(&directory)
            })
        })?;
        Ok(Self {
            snapshots: snapshot::Writer::resume(&directory, kind, |other| other <= step, team)?,
            earlier_seconds: earlier.as_ref().map_or(0.0, |past| past.seconds),
            earlier_stages: earlier.map(|past| past.stages).unwrap_or_default(),
            kind,
            case,
            directory,
            team,
            tables,
            rows_written,
            start,
            profile,
        })
    }

    /// Gets ready for the steps of `model`, whose set-up ends here.
    pub fn begin(&mut self, model: &Simulation) -> Result<()> {
        if model.course.step() == 0 || !self.team.is_root() {
            self.tables = Tables::new(&model.columns());
        }
        self.rows_written = self.team.on_root(|| self.tables.write(&self.directory))?;
        self.profile.lap("set-up");
        // A model that ran some of its stages to set itself up has counted that time already.
        let counted: f64 = model
            .model
            .profile()
            .seconds()
            .map(|(_, seconds)| seconds)
            .sum();
        *self.earlier_stages.entry("set-up".into()).or_default() -= counted;
        Ok(())
    }

    /// Adds the latest step's row to the force table, in memory.
    pub fn add_forces(&mut self, model: &Simulation) -> Result<()> {
        if self.team.is_root() {
            self.tables.forces.push(model.row());
        }
        Ok(())
    }

    pub fn add_pressure_jump(&mut self, model: &Simulation) {
        let (time, profile) = (model.time(), model.model.pressure_jump());
        if self.team.is_root() {
            let rows = profile.iter().flat_map(|&[at, jump]| [time, at, jump]);
            self.tables.pressure_jump.push(rows);
        }
    }

    /// Brings the tables and the snapshots' index up to date on disk. They are not synced: a restart
    /// writes them again.
    pub fn flush(&mut self) -> Result<()> {
        self.profile.start();
        let append = || {
            let written = self.tables.append(&self.directory, self.rows_written)?;
            self.snapshots.update_index().map(|()| written)
        };
        let written = self
            .team
            .agree(self.team.is_root().then(append).transpose())?;
        self.rows_written = written.unwrap_or_default();
        self.profile.lap("tables");
        Ok(())
    }

    pub fn snapshot(&mut self, model: &mut Simulation) -> Result<()> {
        self.profile.start();
        self.snapshots.write(model)?;
        self.profile.lap("snapshots");
        Ok(())
    }

    /// Writes a checkpoint, then removes those that are too old to keep.
    pub fn checkpoint(&mut self, model: &Simulation) -> Result<ModelSummary> {
        self.flush()?;
        let contents = Contents {
            model: self.kind,
            case: &self.case.bundle(),
            summary: &self.summary(model),
            tables: &self.tables,
        };
        checkpoint::write(
            &self.directory,
            &contents,
            |sink| model.write_state(sink),
            self.team,
        )?;
        self.remove_old_checkpoints(self.case.checkpoint.keep)?;
        log::debug!(
            "wrote {}",
            self.directory.checkpoint(model.course.step()).display()
        );
        self.profile.lap("checkpoints");
        Ok(self.summary(model))
    }

    pub fn remove_old_checkpoints(&self, keep: usize) -> Result<()> {
        self.team.on_root(|| {
            let checkpoints = self.directory.checkpoints();
            let mut old = checkpoints.iter().rev().skip(keep);
            old.try_for_each(|(_, path)| files::remove(path))
        })
    }

    /// Rank 0's account of the run so far.
    fn summary(&self, model: &Simulation) -> ModelSummary {
        let mut stages = self.earlier_stages.clone();
        for (stage, seconds) in model
            .model
            .profile()
            .seconds()
            .chain(self.profile.seconds())
        {
            *stages.entry(stage.into()).or_default() += seconds;
        }
        let time = model.time();
        let summary = ModelSummary {
            status: status_at(self.case, time),
            ranks: self.team.size(),
            steps: model.course.step(),
            time,
            seconds: self.earlier_seconds + self.start.elapsed().as_secs_f64(),
            stages,
            mean_loads: mean_loads(&self.tables.forces),
            warnings: model.doubts(),
        };
        self.team.broadcast_from(0, Some(summary))
    }
}
