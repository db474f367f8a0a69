//! What one model's run writes as it goes: tables, snapshots and checkpoints.

use std::collections::BTreeMap;
use std::time::Instant;

use super::summary::{mean_loads, status_at};
use crate::case::{Case, ModelKind};
use crate::error::{Error, Result};
use crate::model::{Loads, Model, Profile};
use crate::motion::Kinematics;
use crate::parallel::Team;
use crate::store::checkpoint::{self, Checkpoint, Contents};
use crate::store::forces::{self, Tables};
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
                tables = checkpoint.tables()?;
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
    pub fn begin(&mut self, model: &dyn Model) -> Result<()> {
        if model.step() == 0 || !self.team.is_root() {
            self.tables = Tables::new(model.extra_columns());
        }
        self.rows_written = self.team.on_root(|| self.tables.write(&self.directory))?;
        self.profile.lap("set-up");
        // A model that ran some of its stages to set itself up has counted that time already.
        let counted: f64 = model.profile().seconds().map(|(_, seconds)| seconds).sum();
        *self.earlier_stages.entry("set-up".into()).or_default() -= counted;
        Ok(())
    }

    /// Adds the latest step's row to the force table, in memory.
    pub fn add_forces(&mut self, model: &dyn Model) -> Result<()> {
        let (time, loads) = (model.time_at(model.step()), model.loads());
        if !(loads.normal + loads.tangential + loads.moment).is_finite() {
            let name = self.kind.name();
            return Err(Error::Failure(format!(
                "the {name} model diverged at t = {time:.4}: its loads are not finite. Run it \
                 again with a smaller {name}.dt"
            )));
        }
        if self.team.is_root() {
            let row = force_row(time, loads, self.case.motion.at(time));
            self.tables
                .forces
                .push(row.iter().chain(model.extra_values()).copied());
        }
        Ok(())
    }

    pub fn add_pressure_jump(&mut self, model: &dyn Model) {
        let (time, profile) = (model.time_at(model.step()), model.pressure_jump());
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

    pub fn snapshot(&mut self, model: &mut dyn Model) -> Result<()> {
        self.profile.start();
        let plate = self.case.motion.at(model.time_at(model.step()));
        self.snapshots.write(model, plate)?;
        self.profile.lap("snapshots");
        Ok(())
    }

    /// Writes a checkpoint, then removes those that are too old to keep.
    pub fn checkpoint(&mut self, model: &dyn Model) -> Result<ModelSummary> {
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
            |sink| model.save(sink),
            self.team,
        )?;
        self.remove_old_checkpoints(self.case.checkpoint.keep)?;
        log::debug!(
            "wrote {}",
            self.directory.checkpoint(model.step()).display()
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
    fn summary(&self, model: &dyn Model) -> ModelSummary {
        let mut stages = self.earlier_stages.clone();
        for (stage, seconds) in model.profile().seconds().chain(self.profile.seconds()) {
            *stages.entry(stage.into()).or_default() += seconds;
        }
        let time = model.time_at(model.step());
        let summary = ModelSummary {
            status: status_at(self.case, time),
            ranks: self.team.size(),
            steps: model.step(),
            time,
            seconds: self.earlier_seconds + self.start.elapsed().as_secs_f64(),
            stages,
            mean_loads: mean_loads(&self.tables.forces),
            warnings: model.warnings(),
        };
        self.team.broadcast_from(0, Some(summary))
    }
}

fn force_row(time: f64, loads: Loads, plate: Kinematics) -> [f64; forces::COLUMNS.len()] {
    let Loads {
        normal,
        tangential,
        moment,
    } = loads;
    let [force_x, force_y] = plate.to_lab([tangential, normal]);
    let ([x, y], [u, v]) = (plate.position, plate.velocity);
    // The plate works against the fluid's loads.
    let power = -(force_x * u + force_y * v + moment * plate.angular_velocity);
    let angle = plate.angle.to_degrees();
    [
        time, normal, tangential, moment, force_x, force_y, power, x, y, angle,
    ]
}
