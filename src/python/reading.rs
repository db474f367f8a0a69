//! Reads what the command wrote. A file of a newer format is refused.

use std::path::{Path, PathBuf};

use crate::case::ResolvedCase;
use crate::error::{Error, Result};
use crate::output;
use crate::results::cycles::Rows;
use crate::results::sweep_table::{Cell, SweepTable};
use crate::storage::files;
use crate::storage::forces::TableFile;
use crate::storage::layout::RunDirectory;

/// A model's name, each plate's name and folder from the first on, and the snapshots, oldest first.
pub type ModelFiles = (&'static str, Vec<(String, PathBuf)>, Vec<PathBuf>);

/// A run's summary as JSON, its warnings, and its models' files.
pub fn read_run(path: &Path) -> Result<(String, Vec<String>, Vec<ModelFiles>)> {
    let run = RunDirectory::new(path);
    let summary = output::summary::read(&run)?;
    let files = run.models().into_iter().map(|kind| {
        let folder = run.model(kind);
        let names = ["first".into()].into_iter().chain(folder.plates());
        let plates = names.map(|name| (name.clone(), folder.plate(&name).path().into()));
        let snapshots = folder.snapshots()?.into_iter().map(|(_, path)| path);
        Ok((kind.name(), plates.collect(), snapshots.collect()))
    });
    let files = files.collect::<Result<_>>()?;
    let json = serde_json::to_string(&summary).expect("a summary is plain data");
    Ok((json, summary.all_warnings().collect(), files))
}

/// A run's resolved case, with its tables in the text.
pub fn read_case(run: &Path) -> Result<String> {
    let path = RunDirectory::new(run).case_file();
    let case = ResolvedCase::read(&path).map(|case| case.with_tables());
    case.ok_or_else(|| {
        let cause = "it is not a resolved case, or it or one of its tables is missing";
        Error::Input(format!("{}: {cause}", files::cannot_read(&path)))
    })
}

/// The names in a table such as `forces.csv`, and its values, row after row.
pub fn read_table(path: &Path) -> Result<(Vec<String>, Vec<f64>)> {
    let (table, mut values) = (TableFile::open(path)?, Vec::new());
    table.for_each(&mut |row| values.extend(row))?;
    let names = table.names().into_iter().map(String::from).collect();
    Ok((names, values))
}

/// The header and the rows of `sweep.csv`, as text.
pub fn read_sweep(path: &Path) -> Result<(Vec<String>, Vec<Vec<String>>)> {
    let table = SweepTable::read(path)?;
    let rows = (table.rows.iter()).map(|row| row.cells.iter().map(Cell::to_string).collect());
    Ok((table.columns.to_vec(), rows.collect()))
}
