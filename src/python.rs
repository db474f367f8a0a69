//! What the package in `python/` needs beyond [`Simulation`]. Not a stable interface.

use std::hint::black_box;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::case::{self, Case, advice, examples};
use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::results::cycles::Rows;
use crate::simulation::{self, Simulation};
use crate::storage::forces::TableFile;
use crate::storage::layout::{RunDirectory, TABLES};
use crate::storage::summary::Summary;
use crate::storage::sweep::SweepTable;

/// The name and text of each built-in case.
pub fn examples() -> Vec<(&'static str, &'static str)> {
    Vec::from_iter(examples::ALL.iter().map(|one| (one.name, one.text)))
}

/// The text of a built-in case.
pub fn example(name: &str) -> Result<&'static str> {
    Ok(examples::find(name)?.text)
}

/// Starts the first model of the case in a file.
pub fn from_file(path: &Path, settings: &[String]) -> Result<Simulation> {
    start(settings, |settings| case::load(path, settings))
}

/// Likewise, from the text of a case file.
pub fn from_text(text: &str, settings: &[String]) -> Result<Simulation> {
    start(settings, |settings| case::parse(text, settings))
}

fn start(settings: &[String], read: impl Fn(&[String]) -> Result<Case>) -> Result<Simulation> {
    let mut case = read(settings)?;
    let kind = case.models[0];
    if case.models.len() > 1 {
        // Only the model that is run is warned of.
        case = read(&[settings, &[format!("run.model={}", kind.name())]].concat())?;
    }
    // An allocation that failed later would abort the interpreter.
    let bytes = simulation::estimate(kind, &case).bytes;
    let mut trial = Vec::<u8>::new();
    let fits = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve(bytes).is_ok());
    drop(black_box(trial));
    match fits {
        true => Simulation::start(Arc::new(case), kind, &Team::solo()),
        false => Err(Error::Failure(format!(
            "the case needs {:.1} GB of memory, which cannot be had",
            bytes as f64 / 1e9
        ))),
    }
}

/// The model's name, and the case with every default filled in.
pub fn describe(simulation: &Simulation) -> (&'static str, String) {
    (simulation.kind.name(), simulation.case.resolved().case)
}

/// How far the stream has carried the fluid, and its velocity.
pub fn stream(simulation: &Simulation) -> [[f64; 2]; 2] {
    let [x, y] = simulation.case.stream.carried(simulation.time());
    [[x.re, y.re], [x.eps, y.eps]]
}

/// Pairs of position along the plate, and the pressure below less that above.
pub fn pressure_jump(simulation: &Simulation) -> Vec<[f64; 2]> {
    simulation.model.pressure_jump(0)
}

/// A script may steer a plate that its case leaves at rest, so only its steps can show that it is.
pub fn warnings(simulation: &Simulation) -> Vec<String> {
    let has_rested = simulation.time() > 0.0 && simulation.top_speed() == 0.0;
    let mut warnings = simulation.warnings();
    warnings.retain(|warning| has_rested || warning != advice::AT_REST);
    warnings
}

/// The paths of one model's results.
pub struct ModelFiles {
    /// The model's name.
    pub model: &'static str,
    /// The tables that it has written, by name.
    pub tables: Vec<(&'static str, PathBuf)>,
    /// Oldest first.
    pub snapshots: Vec<PathBuf>,
}

/// A run's summary as JSON, its warnings, and its models' files. A newer format is refused.
pub fn read_run(path: &Path) -> Result<(String, Vec<String>, Vec<ModelFiles>)> {
    let run = RunDirectory::new(path);
    let summary = Summary::read(&run.summary())?;
    let files = run.models().into_iter().map(|kind| {
        let folder = run.model(kind);
        let tables = TABLES.into_iter().map(|name| (name, folder.table(name)));
        Ok(ModelFiles {
            model: kind.name(),
            tables: tables.filter(|(_, path)| path.is_file()).collect(),
            snapshots: Vec::from_iter(folder.snapshots()?.into_iter().map(|(_, path)| path)),
        })
    });
    let files = files.collect::<Result<_>>()?;
    let json = serde_json::to_string(&summary).expect("a summary is plain data");
    Ok((json, summary.all_warnings().collect(), files))
}

/// The names in a table such as `forces.csv`, and its values, row after row.
pub fn read_table(path: &Path) -> Result<(Vec<String>, Vec<f64>)> {
    let (table, mut values) = (TableFile::open(path)?, Vec::new());
    table.for_each(&mut |row| values.extend(row))?;
    Ok((
        table.names().into_iter().map(String::from).collect(),
        values,
    ))
}

/// The header and the rows of `sweep.csv`. A newer format is refused.
pub fn read_sweep(path: &Path) -> Result<(Vec<String>, Vec<Vec<String>>)> {
    let table = SweepTable::read(path)?;
    if !table.lists_runs() {
        let path = path.display();
        return Err(Error::Input(format!("{path} is not a sweep's table")));
    }
    let rows: Result<_> = table.rows.into_iter().collect();
    Ok((table.header, rows?))
}
