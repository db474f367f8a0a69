//! sweep.csv: a row for each run.

use std::path::Path;

use super::plan::Plan;
use super::record::Record;
use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::results::cycles::{CycleMeans, Cycles};
use crate::storage::files;
use crate::storage::layout::SWEEP_TABLE;
use crate::storage::summary::MeanLoads;
use crate::storage::sweep::{FORMAT_VERSION, SweepTable, VERSION_COLUMN};

pub fn write(plan: &Plan, records: &[Record], directory: &Path) -> Result<()> {
    let mut header = vec!["run".to_string(), "case".into()];
    header.extend(plan.parameters.iter().cloned());
    header.push("status".into());
    for kind in ModelKind::ALL {
        header.extend(
            MeanLoads::default()
                .named()
                .map(|(load, _)| format!("{}_mean_{load}", kind.name())),
        );
    }
    header.extend(["relative_l1_error", "seconds", "note", VERSION_COLUMN].map(String::from));
    let has_body = plan
        .runs
        .iter()
        .any(|run| run.resolved.case.contains("\n[body]\n"));
    let with_doubt = |name: &str| [name.to_string(), format!("{name}_uncertainty")];
    let of_cycles: Vec<_> = Cycles::headlines(has_body).flat_map(with_doubt).collect();
    for kind in ModelKind::ALL {
        let names = ["period", "settled"]
            .into_iter()
            .chain(of_cycles.iter().map(String::as_str));
        header.extend(names.map(|name| format!("{}_{name}", kind.name())));
    }

    let number = |value: Option<f64>| value.map(|value| format!("{value:?}")).unwrap_or_default();
    let rows = plan.runs.iter().zip(records).map(|(run, record)| {
        let mut row = vec![run.folder.clone(), run.case.clone()];
        row.extend(run.values.iter().cloned());
        row.push(record.status_name().into());
        for kind in ModelKind::ALL {
            let means = record
                .finished()
                .and_then(|summary| summary.model(kind))
                .map(|model| model.mean_loads);
            row.extend(
                means
                    .unwrap_or_default()
                    .named()
                    .map(|(_, mean)| number(means.and(Some(mean)))),
            );
        }
        let seconds = record
            .seconds()
            .map(|seconds| (seconds * 1e3).round() / 1e3);
        row.extend([number(record.error()), number(seconds), record.note()]);
        row.push(FORMAT_VERSION.to_string());
        for kind in ModelKind::ALL {
            let model = record.finished().and_then(|summary| summary.model(kind));
            let means: Option<&CycleMeans> = model.and_then(|model| model.cycle_means.as_ref());
            row.push(number(means.map(|means| means.period)));
            row.push(
                means
                    .map(|means| means.settled.to_string())
                    .unwrap_or_default(),
            );
            row.extend(
                of_cycles
                    .iter()
                    .map(|name| number(means.and_then(|means| means.get(name)))),
            );
        }
        row
    });

    SweepTable::write(&directory.join(SWEEP_TABLE), header, rows)
}

/// The folder and the case of each run of an earlier sweep in `directory`.
pub fn read_runs(path: &Path) -> Result<Vec<(String, String)>> {
    if !path.exists() {
        return Ok(Vec::new());
    }
    let table = SweepTable::read(path)?;
    if !table.lists_runs() {
        let path = path.display();
        return Err(Error::Input(format!(
            "{path} is not platesim's, and would be replaced. Move it, or choose another --out"
        )));
    }
    // The names lead to files that may be removed, so they must not lead out of the directory.
    let is_plain = |name: &str| Path::new(name).file_name() == Some(name.as_ref());
    let rows = table
        .rows
        .into_iter()
        .flatten()
        .filter(|row| is_plain(&row[0]) && is_plain(&row[1]));
    Ok(rows.map(|row| (row[0].clone(), row[1].clone())).collect())
}

/// A table of no more than [`read_runs`] reads. With no runs there is no file.
pub fn write_runs(path: &Path, runs: &[(String, String)]) -> Result<()> {
    if runs.is_empty() {
        return files::remove(path);
    }
    let rows = runs
        .iter()
        .map(|(folder, case)| vec![folder.clone(), case.clone(), FORMAT_VERSION.to_string()]);
    SweepTable::write(
        path,
        vec!["run".into(), "case".into(), VERSION_COLUMN.into()],
        rows,
    )
}
