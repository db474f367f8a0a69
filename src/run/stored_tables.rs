//! Writes a model's tables again from the rows of earlier work, in the present format and units.

use crate::case::Case;
use crate::error::Result;
use crate::output::{TableKind, Tables, probe_columns};
use crate::simulation::Saved;
use crate::storage::checkpoint::Checkpoint;
use crate::storage::layout::ModelDirectory;

pub fn restore(case: &Case, from: &Checkpoint, directory: &ModelDirectory) -> Result<Tables> {
    let saved = Saved {
        format: from.format,
        case,
        kind: from.model,
        steps: from.summary.steps,
    };
    let (mut tables, mut row) = (Tables::default(), Vec::new());
    let of_plate = |plate| TableKind::ALL.map(|kind| kind.of(plate));
    for id in (0..case.plates.len()).flat_map(of_plate) {
        let name = id.name(case);
        let mut columns = match from.columns(&name)? {
            _ if id == TableKind::Probes.of(0) && case.probes.is_empty() => continue,
            _ if id == TableKind::Probes.of(0) => probe_columns(from.model, case.probes.len()),
            Some(columns) => columns,
            None => continue,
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
            tables.push(id, &row).store_if_full()
        })?;
    }
    tables.flush().map(|()| tables)
}
