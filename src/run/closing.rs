//! The summary as it is printed at the end of a job.

use crate::case::ModelKind;
use crate::console::duration;
use crate::results::cycles::CycleMeans;
use crate::storage::layout::RunDirectory;
use crate::storage::summary::{MeanLoads, ModelSummary, Summary};

/// Stages that take less than this share of the time are left off the screen.
const NOTABLE_SHARE: f64 = 0.005;
const LINE_WIDTH: usize = 78;

pub fn text(summary: &Summary, directory: &RunDirectory) -> String {
    let with_name = |kind: ModelKind| Some((kind.name(), summary.model(kind)?));
    let models: Vec<_> = ModelKind::ALL.into_iter().filter_map(with_name).collect();
    let mut lines = vec![String::new()];
    lines.extend(models.iter().map(|(name, model)| time_text(name, model)));
    lines.push(String::new());
    let heads = MeanLoads::default()
        .named()
        .map(|(name, _)| name.trim_end_matches("_force").into());
    lines.push(table_row("mean loads", heads));
    for (name, model) in &models {
        let means = model.mean_loads.named().map(|(_, mean)| load_text(mean));
        lines.push(table_row(name, means));
    }
    lines.push(String::new());
    for (name, model) in &models {
        lines.extend(
            model
                .cycle_means
                .iter()
                .map(|means| cycles_text(name, means)),
        );
    }
    let error = summary.relative_l1_error.map(|error| format!("{error:.4}"));
    let error = error.or(summary.relative_l1_error_undefined.clone());
    lines.extend(error.map(|error| format!("relative L1 error of normal force: {error}")));
    let path = directory.path().display();
    lines.push(match &summary.reason {
        Some(reason) => format!("stopped with work left: {reason}. --restart continues {path}"),
        None => format!("results are in {path}"),
    });
    lines.join("\n")
}

/// The means that a paper would report, and whether the run has settled.
fn cycles_text(name: &str, means: &CycleMeans) -> String {
    let (first, last) = (means.first_cycle, means.first_cycle + means.cycles - 1);
    let mut text = format!(
        "{name}: means over cycles {first} to {last}, of period {:.5} (from the {})\n",
        means.period, means.period_from
    );
    for (name, mean, uncertainty) in means.headlines() {
        let uncertainty = uncertainty.map(|uncertainty| format!(" +/- {uncertainty:.1e}"));
        text += &format!(
            "  {name:<18} {:>10}{}\n",
            load_text(mean),
            uncertainty.unwrap_or_default()
        );
    }
    text + "  " + means.note.as_deref().unwrap_or("the run has settled") + "\n"
}

/// At least four significant figures, within the width of a column.
fn load_text(load: f64) -> String {
    match load == 0.0 || (1e-2..1e3).contains(&load.abs()) {
        true => format!("{load:.5}"),
        false => format!("{load:.3e}"),
    }
}

fn table_row(label: &str, cells: [String; 6]) -> String {
    format!(
        "{label:<10}{}",
        cells.map(|cell| format!(" {cell:>10}")).concat()
    )
}

/// How far a model got, and where its time went.
fn time_text(name: &str, model: &ModelSummary) -> String {
    let ModelSummary {
        steps,
        time,
        seconds,
        ..
    } = *model;
    let mut shares: Vec<_> = model
        .stages
        .iter()
        .map(|(stage, spent)| (stage, spent / seconds))
        .collect();
    shares.retain(|(_, share)| *share >= NOTABLE_SHARE);
    shares.sort_by(|a, b| b.1.total_cmp(&a.1));

    let mut text = format!(
        "{name}: {steps} steps to t = {time:.3} in {}",
        duration(seconds)
    );
    let mut column = LINE_WIDTH;
    for (stage, share) in shares {
        let item = format!("  {stage} {:.0}%", 100.0 * share);
        if column + item.len() > LINE_WIDTH {
            text.push('\n');
            column = 0;
        }
        column += item.len();
        text += &item;
    }
    text
}
