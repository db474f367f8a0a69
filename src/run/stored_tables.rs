//! Writes a model's tables again from the rows of earlier work, in the present format and units.

use std::fs;

use crate::case::{Case, ModelKind};
use crate::error::{Context, Result};
use crate::output::{TableKind, Tables, probe_columns};
use crate::results::columns::si_scales;
use crate::results::cycles::Rows;
use crate::simulation::{FORMAT, Saved};
use crate::storage::checkpoint::Checkpoint;
use crate::storage::files;
use crate::storage::forces::TableFile;
use crate::storage::layout::ModelDirectory;

pub fn restore(case: &Case, from: &Checkpoint, directory: &ModelDirectory) -> Result<Tables> {
    let saved = Saved {
        format: from.format,
        case,
        kind: from.model,
        steps: from.summary.steps,
    };
    let (mut tables, mut row) = (Tables::default(), Vec::new());
    // The rows of probes that are switched off are carried on, with their points.
    tables.probes = from.probes.clone();
    if tables.probes.is_empty() && !case.probes.is_empty() {
        set_aside_probes(from, directory)?;
        tables.probes.clone_from(&case.probes);
    }
    let of_plate = |plate| TableKind::ALL.map(|kind| kind.of(plate));
    for id in (0..case.plates.len()).flat_map(of_plate) {
        let name = id.name(case);
        let has_probes = id == TableKind::Probes.of(0) && !tables.probes.is_empty();
        let of_probes = has_probes.then(|| probe_columns(from.model, tables.probes.len()));
        let Some(mut columns) = of_probes.or(from.columns(&name)?) else {
            continue;
        };
        if id.kind == TableKind::Forces {
            columns.extend(saved.new_columns().map(String::from));
        }
        tables.add_table(id, columns, case, directory)?;
        from.replay(&name, |stored| {
            stored.clone_into(&mut row);
            if id.kind == TableKind::Forces {
                saved.complete_row(&mut row);
            }
            tables.push_and_store(id, &row)
        })?;
    }
    tables.flush().map(|()| tables)
}

/// Renames a probes.csv whose rows the checkpoint lacks, and which the run will not come to again.
fn set_aside_probes(from: &Checkpoint, directory: &ModelDirectory) -> Result<()> {
    let (path, step) = (directory.table("probes"), from.summary.steps);
    let first_time = || Some(TableFile::open(&path).ok()?.rows().ok()?.next()?.ok()?[0]);
    if first_time().is_some_and(|time| time <= from.summary.time) {
        let kept = directory.table(&format!("probes-before-{step:08}"));
        log::warn!("the rows of earlier probes are kept in {}", kept.display());
        fs::rename(&path, &kept).context(|| files::cannot_write(&kept))?;
    }
    Ok(())
}

/// Likewise for a finished model that has no checkpoint, from each forces.csv of this `format`.
pub fn restore_from_files(
    case: &Case,
    kind: ModelKind,
    format: u32,
    directory: &ModelDirectory,
) -> Result<()> {
    for (plate, settings) in case.plates.iter().enumerate() {
        let (id, folder) = (TableKind::Forces.of(plate), directory.plate(&settings.name));
        let file = TableFile::open(&folder.forces())?;
        let columns = file.names();
        if format == FORMAT && si_scales(&case.units, &columns).is_none() {
            files::remove(&folder.table("forces_si"))?;
            continue;
        }
        // A job that was killed may have brought the table up to date, and not the summary.
        let format = if columns.contains(&"input_power") {
            format.max(2)
        } else {
            1
        };
        let saved = Saved {
            format,
            case,
            kind,
            steps: 0,
        };
        let columns = [columns, saved.new_columns().collect::<Vec<&'static str>>()].concat();
        let mut tables = Tables::default();
        let columns = columns.into_iter().map(String::from).collect();
        tables.add_table(id, columns, case, directory)?;
        for row in file.rows()? {
            let mut row = row?;
            saved.complete_row(&mut row);
            tables.push_and_store(id, &row)?;
        }
        tables.flush()?;
    }
    Ok(())
}
