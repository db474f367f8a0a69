//! Fills in summary.json as a job starts and as it ends.

use std::collections::BTreeSet;

use crate::case::{Case, ModelKind, ResolvedCase};
use crate::error::Result;
use crate::results::cycles::{Analysis, Cycles, Rows};
use crate::results::history::Agreement;
use crate::storage::forces::TableFile;
use crate::storage::layout::{ModelDirectory, RunDirectory};
use crate::storage::summary::{FORMAT_VERSION, ModelSummary, Status, Summary};
use crate::storage::{files, growing};

const CONVENTIONS: [(&str, &str); 11] = [
    (
        "units",
        "lengths in chords L, speeds in U, times in L/U; forces per rho U^2 L and moments per rho U^2 L^2, so the customary coefficients are twice these",
    ),
    ("loads", "of the fluid on the plate"),
    (
        "axes",
        "the tangent (cos angle, sin angle) runs from the left edge to the right; the normal is the tangent turned anticlockwise",
    ),
    ("moment", "anticlockwise about the plate's centre"),
    (
        "frame",
        "force_x, force_y and the centre's x, y are in the frame of the still fluid; angle is anticlockwise, in degrees",
    ),
    ("power", "delivered by the plate to the fluid"),
    (
        "thrust",
        "against motion.stream_direction; lift is across it, on the side towards +y",
    ),
    (
        "input_power",
        "delivered by the drives in the tunnel frame; negative for a harvester",
    ),
    (
        "mean_loads",
        "averages in time over all the rows of forces.csv, start-up included",
    ),
    (
        "cycle_means",
        "averages over the later half of the whole cycles; an uncertainty covers drift and scatter between cycles, but not the grid or the step",
    ),
    (
        "relative_l1_error",
        "2 |a - b| / (|a| + |b|) in the L1 norm over time, for the two models' normal forces a and b",
    ),
];

/// A run's summary, with any warning that it is [`outdated`].
pub fn read(run: &RunDirectory) -> Result<Summary> {
    let mut summary = Summary::read(&run.summary())?;
    summary.warnings.extend(outdated(&summary, run));
    Ok(summary)
}

/// A warning, if the run is of format 2 and has a stream for which that format's axes were wrong.
pub fn outdated(summary: &Summary, run: &RunDirectory) -> Option<String> {
    let version = (summary.format_version == 2).then_some(&summary.version)?;
    let case = ResolvedCase::read(&run.case_file())?.open(&[]).ok()?;
    let stream = |k: u32| case.stream.velocity(case.end_time * f64::from(k) / 97.0);
    (0..=97).any(|k| stream(k) != [stream(0)[0], 0.0]).then(|| {
        format!(
            "platesim {version} could get thrust, lift and efficiency wrong in a stream that slants \
             or varies; `platesim --restart --out {}` corrects them",
            run.path().display()
        )
    })
}

/// The summary of a job that has not yet run any model.
pub fn start(case: &Case, ranks: usize) -> Summary {
    Summary {
        format_version: FORMAT_VERSION,
        version: env!("CARGO_PKG_VERSION").into(),
        status: Status::Running,
        reason: None,
        ranks,
        end_time: case.end_time,
        relative_l1_error: None,
        relative_l1_error_undefined: None,
        warnings: case.warnings.clone(),
        models: Default::default(),
        conventions: CONVENTIONS
            .map(|(key, text)| (key.into(), text.into()))
            .into(),
    }
}

/// Records how the job ended, works out each model's means, and compares the models if both have finished.
pub fn conclude(
    summary: &mut Summary,
    ending: &Result<Option<&str>>,
    case: &Case,
    directory: &RunDirectory,
) -> Result<()> {
    (summary.status, summary.reason) = match ending {
        Ok(None) => (Status::Done, None),
        Ok(Some(reason)) => (Status::Stopped, Some(reason.to_string())),
        Err(error) => (Status::Failed, Some(error.to_string())),
    };
    for kind in ModelKind::ALL {
        if let Some(model) = summary.models.get_mut(kind.name()) {
            let summed = add_means(model, case, kind, &directory.model(kind));
            // A failure, such as a full disk, must still get into the summary.
            summed.or_else(|error| if ending.is_ok() { Err(error) } else { Ok(()) })?;
        }
    }
    if summary.status == Status::Done && summary.models.len() == ModelKind::ALL.len() {
        let [viscous, inviscid] = ModelKind::ALL.map(|kind| directory.model(kind).forces());
        let agreement = Agreement::of_files([&viscous, &inviscid])?;
        summary.relative_l1_error = agreement.error();
        summary.relative_l1_error_undefined =
            agreement.error().is_none().then(|| agreement.to_string());
    }
    Ok(())
}

/// Adds each plate's means and their total's to the model's summary, and writes their cycles.csv.
fn add_means(
    model: &mut ModelSummary,
    case: &Case,
    kind: ModelKind,
    folder: &ModelDirectory,
) -> Result<()> {
    let folders = Vec::from_iter(case.plates.iter().map(|plate| folder.plate(&plate.name)));
    let open = |folder: &ModelDirectory| TableFile::open(&folder.forces());
    let files: Vec<_> = folders.iter().map(open).collect::<Result<_>>()?;
    let tables = Vec::from_iter(files.iter().map(|file| file as &dyn Rows));
    let Analysis { plates, total } = Analysis::of(case, kind, model.time, &tables)?;

    let warnings = plates
        .iter()
        .chain(&total)
        .flat_map(|cycles| &cycles.warnings);
    for warning in BTreeSet::from_iter(warnings) {
        log::warn!("{}: {warning}", kind.name());
        model.warnings.retain(|old| old != warning);
        model.warnings.push(warning.clone());
    }
    model.averages = plates[0].averages();
    for (plate, cycles) in case.plates.iter().zip(&plates).skip(1) {
        model.plates.entry(plate.name.clone()).or_default().averages = cycles.averages();
    }
    model.total = total.as_ref().map(Cycles::averages);
    (plates.iter().zip(&folders)).try_for_each(|(cycles, folder)| write_cycles(cycles, folder))
}

fn write_cycles(cycles: &Cycles, folder: &ModelDirectory) -> Result<()> {
    // The first column is a count.
    let line = |row: Vec<f64>| format!("{},{}", row[0], growing::text_of([&row[1..]].iter()));
    let text = cycles.columns().join(",") + "\n" + &String::from_iter(cycles.rows().map(line));
    match cycles.means {
        Some(_) => files::replace(&folder.table("cycles"), text),
        None => files::remove(&folder.table("cycles")),
    }
}
