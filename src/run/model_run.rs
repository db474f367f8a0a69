//! One model's run as its observers see it: the simulation, its folder, and its summary so far.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use super::schedule::status_at;
use super::stored_tables;
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::models::Profile;
use crate::output::{Recorder, Tables};
use crate::parallel::Team;
use crate::simulation::Simulation;
use crate::storage::checkpoint::Checkpoint;
use crate::storage::layout::ModelDirectory;
use crate::storage::summary::{ModelSummary, PlateSummary};
use crate::storage::{files, snapshot};

pub struct ModelRun {
    pub simulation: Simulation,
    pub directory: ModelDirectory,
    /// On rank 0.
    pub tables: Option<Tables>,
    recorder: Recorder,
    /// The time spent outside the simulation.
    pub profile: Profile,
    /// The time that the jobs before this one took, in all and in each stage.
    earlier_seconds: f64,
    earlier_stages: BTreeMap<String, f64>,
    start: Instant,
}

/// Puts a model's folder back as it was when `checkpoint` was written, or at t = 0, and gives what
/// goes on writing to it: rank 0's tables, if it had any, and the snapshots' writer.
pub fn rewind(
    kind: ModelKind,
    case: &Case,
    directory: &ModelDirectory,
    checkpoint: Option<&Checkpoint>,
    team: &Team,
) -> Result<(Option<Tables>, snapshot::Writer)> {
    let resume = || {
        files::create_directory(directory.path())?;
        directory.remove_partial_files()?;
        checkpoint
            .map(|from| stored_tables::restore(case, from, directory))
            .transpose()
    };
    let tables = team.agree(team.is_root().then(resume).transpose())?;
    let step = checkpoint.map_or(0, |checkpoint| checkpoint.summary.steps);
    let snapshots = snapshot::Writer::resume(directory, kind, |other| other <= step, team)?;
    Ok((tables.flatten(), snapshots))
}

impl ModelRun {
    /// Goes on from `checkpoint`, or starts at t = 0.
    pub fn begin(
        kind: ModelKind,
        case: &Case,
        directory: ModelDirectory,
        checkpoint: Option<Checkpoint>,
        team: &Team,
    ) -> Result<(Self, snapshot::Writer)> {
        let (start, mut profile) = (Instant::now(), Profile::default());
        let (mut tables, snapshots) = rewind(kind, case, &directory, checkpoint.as_ref(), team)?;
        let mut simulation = team.agree(Simulation::start(Arc::new(case.clone()), kind, team))?;
        match &checkpoint {
            Some(from) => {
                team.agree(simulation.read_state(from.format, from.summary.steps, from))?
            }
            None => {
                let create = || Tables::create(&simulation, &directory);
                tables = team.agree(team.is_root().then(create).transpose())?;
            }
        }
        profile.lap("set-up");
        let earlier = checkpoint.map(|from| (from.summary.seconds, from.summary.stages));
        let (earlier_seconds, mut earlier_stages) = earlier.unwrap_or_default();
        // A model that ran some of its stages to set itself up has counted that time already.
        for (_, seconds) in simulation.model.profile().seconds() {
            *earlier_stages.entry("set-up".into()).or_default() -= seconds;
        }
        let run = Self {
            recorder: Recorder::new(&simulation),
            simulation,
            directory,
            tables,
            profile,
            earlier_seconds,
            earlier_stages,
            start,
        };
        Ok((run, snapshots))
    }

    /// Adds the latest step's rows to the tables. Collective.
    pub fn record_step(&mut self) {
        self.recorder.step(&mut self.simulation, |id, row| {
            self.tables.as_mut().map(|tables| tables.push(id, row));
        });
    }

    /// Brings the tables up to date on disk. Collective.
    pub fn flush(&mut self) -> Result<()> {
        self.profile.start();
        let flushed = self.tables.as_mut().map_or(Ok(()), Tables::flush);
        self.profile.lap("tables");
        self.simulation.team.agree(flushed)
    }

    /// Rank 0's summary of the run so far. Collective.
    pub fn summary(&self) -> ModelSummary {
        let (simulation, mut stages) = (&self.simulation, self.earlier_stages.clone());
        let profiles = [simulation.model.profile(), &self.profile];
        for (stage, seconds) in profiles.into_iter().flat_map(Profile::seconds) {
            *stages.entry(stage.into()).or_default() += seconds;
        }
        let of_plate = |plate| PlateSummary {
            mean_loads: (self.tables.as_ref().map(|tables| tables.mean_loads(plate)))
                .unwrap_or_default(),
            averages: Default::default(),
        };
        let summary = ModelSummary {
            status: status_at(&simulation.case, simulation.time()),
            ranks: simulation.team.size(),
            steps: simulation.history.step(),
            time: simulation.time(),
            seconds: self.earlier_seconds + self.start.elapsed().as_secs_f64(),
            stages,
            mean_loads: of_plate(0).mean_loads,
            averages: Default::default(),
            plates: (simulation.case.plates.iter().enumerate().skip(1))
                .map(|(index, plate)| (plate.name.clone(), of_plate(index)))
                .collect(),
            total: None,
            warnings: simulation.step_warnings(),
        };
        simulation.team.broadcast_from(0, Some(summary))
    }
}
