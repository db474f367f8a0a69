//! Writes the results folder of a simulation that a program has stepped, from the rows that it kept.

use std::collections::BTreeMap;
use std::fs::File;
use std::path::Path;

use super::directory::{self, Start};
use super::{Recorder, TableId, TableKind, Tables, summary};
use crate::error::{Error, Result};
use crate::simulation::Simulation;
use crate::storage::files;
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Status;

/// `rows` holds what a [`Recorder`] has handed over, one row after another. The folder is that of a
/// run which ends at the present time, without snapshots or checkpoints.
pub fn export(
    simulation: &Simulation,
    rows: &BTreeMap<TableId, Vec<f64>>,
    folder: &Path,
    overwrite: bool,
) -> Result<()> {
    let (run, time) = (RunDirectory::new(folder), simulation.time());
    let refuse = |cause: &str| {
        Err(Error::Input(format!(
            "{}: {cause}",
            files::cannot_write(folder)
        )))
    };
    if rows.get(&TableKind::Forces.of(0)).is_none_or(Vec::is_empty) {
        return refuse("the simulation has taken no step");
    }
    if File::open(run.lock()).is_ok_and(|lock| lock.try_lock_shared().is_err()) {
        return refuse("a job is using it");
    }
    if !overwrite && files::exists(&run.case_file())? {
        return refuse("it already holds a case.in; pass overwrite=True, or choose another folder");
    }
    // A case may be invalid with another end time, as when its table stops just short of this one.
    let shortened = (simulation.case.resolved()).open(&[format!("run.end_time={time}")]);
    let mut case = shortened.unwrap_or_else(|_| (*simulation.case).clone());
    case.warnings.clone_from(&simulation.case.warnings);
    let start = if overwrite {
        Start::Overwrite
    } else {
        Start::Fresh
    };
    files::create_directory(folder)?;
    directory::claim(&run, &start, &case.resolved())?;
    directory::write_case(&run, &case.resolved())?;

    let mut tables = Tables::create(simulation, &run.model(simulation.kind))?;
    let mut up_to_date = Vec::new();
    for (id, columns) in Recorder::tables(simulation) {
        let rows = rows.get(&id).into_iter();
        for row in rows.flat_map(|rows| rows.chunks_exact(columns.len())) {
            tables.push_and_store(id, row)?;
            up_to_date.extend((row[0] == time).then_some(id));
        }
    }
    Recorder::profiles(simulation, |id, row| {
        if !up_to_date.contains(&id) {
            tables.push(id, row);
        }
    });
    tables.flush()?;

    // The end of a motion's table also refuses the next step, but is no failure.
    let refusal = (simulation.check().err()).filter(|error| matches!(error, Error::Failure(_)));
    let (status, ending) = match simulation.failure.clone().or(refusal) {
        Some(failure) => (Status::Failed, Err(failure)),
        None => (Status::Done, Ok(None)),
    };
    let mut whole = summary::start(&case, 1);
    whole.end_time = time;
    let mut model = tables.summary(simulation, status);
    // The time between the steps is the program's own.
    for (stage, seconds) in simulation.model.profile().seconds() {
        model.stages.insert(stage.into(), seconds);
        model.seconds += seconds;
    }
    whole.models.insert(simulation.kind.name().into(), model);
    summary::conclude(&mut whole, &ending, &case, &run)?;
    whole.write(&run.summary())
}
