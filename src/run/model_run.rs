//! One model's run as its observers see it: the simulation, its folder, and its summary so far.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;
use std::time::Instant;

use super::schedule::status_of;
use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::models::Profile;
use crate::output::{Recorder, Tables};
use crate::parallel::Team;
use crate::results::cycles::Rows;
use crate::simulation::Simulation;
use crate::storage::checkpoint::Checkpoint;
use crate::storage::forces::TableFile;
use crate::storage::layout::ModelDirectory;
use crate::storage::summary::{ModelSummary, Status};
use crate::storage::{files, snapshot};

pub struct ModelRun<'a> {
    pub simulation: Simulation,
    pub directory: ModelDirectory,
    pub tables: &'a mut Tables,
    recorder: Recorder,
    has_settled: bool,
    /// The time spent outside the simulation.
    pub profile: Profile,
    /// The time that the jobs before this one took, in all and in each stage.
    earlier_seconds: f64,
    earlier_stages: BTreeMap<String, f64>,
    start: Instant,
}

/// Removes the snapshots after `step` and any half-written file, and gives the snapshots' writer.
pub fn rewind_snapshots(
    kind: ModelKind,
    directory: &ModelDirectory,
    step: u64,
    team: &Team,
) -> Result<snapshot::Writer> {
    team.on_root(|| {
        files::create_directory(directory.path())?;
        directory.remove_partial_files()
    })?;
    snapshot::Writer::resume(directory, kind, |other| other <= step, team)
}

impl<'a> ModelRun<'a> {
    /// Goes on from `checkpoint`, whose rows are in `tables`; or starts at t = 0, and makes them.
    pub fn begin(
        kind: ModelKind,
        case: &Case,
        directory: ModelDirectory,
        checkpoint: Option<Checkpoint>,
        tables: &'a mut Tables,
        team: &Team,
    ) -> Result<Self> {
        let (start, mut profile) = (Instant::now(), Profile::default());
        let mut simulation = team.agree(Simulation::start(Arc::new(case.clone()), kind, team))?;
        team.agree(match &checkpoint {
            Some(from) => simulation.read_state(from.format, from.summary.steps, from),
            None if team.is_root() => {
                Tables::create(&simulation, &directory).map(|new| *tables = new)
            }
            None => Ok(()),
        })?;
        profile.lap("set-up");
        let earlier = checkpoint.map(|from| (from.summary.seconds, from.summary.stages));
        let (earlier_seconds, mut earlier_stages) = earlier.unwrap_or_default();
        // A model that ran some of its stages to set itself up has counted that time already.
        for (_, seconds) in simulation.model.profile().seconds() {
            *earlier_stages.entry("set-up".into()).or_default() -= seconds;
        }
        Ok(Self {
            recorder: Recorder::new(&simulation),
            has_settled: false,
            simulation,
            directory,
            tables,
            profile,
            earlier_seconds,
            earlier_stages,
            start,
        })
    }

    /// Adds the latest step's rows to the tables. Collective.
    pub fn record_step(&mut self) {
        let add = |id, row: &[f64]| self.tables.push(id, row);
        self.recorder.step(&mut self.simulation, add);
    }

    /// Whether `run.settle` ends the run after a step over `times`. Collective.
    pub fn check_settling(&mut self, times: Range<f64>) -> Result<bool> {
        let settling = self.simulation.settling;
        if settling.is_due(times.clone()) {
            self.flush()?;
            let case = &self.simulation.case;
            self.has_settled = self.simulation.team.on_root(|| {
                let open = |name| TableFile::open(&self.directory.plate(name).forces());
                let files = case.plates.iter().map(|plate| open(&plate.name));
                let files: Vec<_> = files.collect::<Result<_>>()?;
                let tables = Vec::from_iter(files.iter().map(|file| file as &dyn Rows));
                settling.has_settled(case, times.end, &tables)
            })?;
            self.profile.lap("settling");
        }
        Ok(self.has_settled)
    }

    /// Brings the tables up to date on disk. Collective.
    pub fn flush(&mut self) -> Result<()> {
        self.profile.start();
        let flushed = self.tables.flush();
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
        let mut summary = ModelSummary {
            settled_to: self.has_settled.then_some(simulation.case.settle),
            seconds: self.earlier_seconds + self.start.elapsed().as_secs_f64(),
            stages,
            ..self.tables.summary(simulation, Status::Running)
        };
        summary.status = status_of(&simulation.case, &summary);
        simulation.team.broadcast_from(0, Some(summary))
    }
}
