//! A document → a case: the keys outside `[motion]`, with their defaults and limits.

use std::time::Duration;

use super::document::{Document, Origin};
use super::kinds::{KINDS, Kind, Plan};
use super::reader::Reader;
use super::values::{self, Spell};
use super::{
    Case, CheckpointSettings, InviscidSettings, ModelKind, Resolution, Shedding, ViscousSettings,
    advice, keys,
};
use crate::error::Result;
use crate::motion::{Fault, Motion};

/// What a stored case passes on to one that continues it.
#[derive(Clone, Copy, Default)]
pub struct Inherited<'a> {
    /// Stands in for a table file that cannot be found.
    pub table: Option<&'a str>,
    /// Its step and domain stand in for the defaults. The step's can depend on the end time.
    pub viscous: Option<&'a ViscousSettings>,
}

pub fn resolve(document: &Document, inherited: Inherited) -> Result<Case> {
    let mut reader = Reader::new(document);
    let case = read_case(&mut reader, &inherited);
    match case {
        Some(case) if reader.problems.is_empty() => Ok(case),
        _ => Err(document.error(reader.problems)),
    }
}

fn read_case(reader: &mut Reader, inherited: &Inherited) -> Option<Case> {
    let kind = kind(reader);
    check_names(reader, kind);
    let plan = kind.and_then(|kind| (kind.read)(reader, inherited));
    let models = models(reader);
    let end_time = end_time(reader, plan.as_ref());
    let course = plan
        .as_ref()
        .zip(end_time)
        .map(|(plan, end)| (&plan.motion, plan.horizon(end)));
    let horizon = course.map(|(_, horizon)| horizon);
    let viscous = viscous(reader, course, inherited);
    let inviscid = inviscid(reader);
    let snapshots = reader.count("output.snapshots", 12, 0..=100_000);
    let checkpoint = checkpoint(reader);

    let plan = plan?;
    let mut case = Case {
        models: models?.to_vec(),
        end_time: end_time?,
        motion: plan.motion,
        period: plan.period,
        viscous: viscous?,
        inviscid: inviscid?,
        snapshots: snapshots?,
        checkpoint: checkpoint?,
        warnings: std::mem::take(&mut reader.warnings),
        settings: std::mem::take(&mut reader.settings),
        table: plan.table,
    };
    check_steps(reader, &case)?;
    case.warnings.extend(advice::on_steps(&case, horizon?));
    case.warnings.extend(advice::on_grid(&case));
    Some(case)
}

fn kind(reader: &mut Reader) -> Option<&'static Kind> {
    let options = KINDS.each_ref().map(|kind| (kind.name, kind));
    if reader.document.get("motion.kind").is_none() {
        let names = options.map(|(name, _)| name).join(", ");
        let cause = format!("[motion] needs a kind: one of {names}");
        reader.problems.push((Origin::File, cause));
        return None;
    }
    reader.choice("motion.kind", "", &options)
}

fn check_names(reader: &mut Reader, kind: Option<&Kind>) {
    for entry in &reader.document.entries {
        let (section, key) = entry.name.split_once('.').unwrap_or_default();
        if let Err(cause) = keys::check_key(section, key, kind) {
            reader.problems.push((entry.origin, cause));
        }
    }
}

fn models(reader: &mut Reader) -> Option<&'static [ModelKind]> {
    let options: [(_, &[_]); 3] = [
        ("both", &ModelKind::ALL),
        ("viscous", &[ModelKind::Viscous]),
        ("inviscid", &[ModelKind::Inviscid]),
    ];
    reader.choice("run.model", "both", &options)
}

/// The end time, if the motion is known and finite until then.
fn end_time(reader: &mut Reader, plan: Option<&Plan>) -> Option<f64> {
    const NAME: &str = "run.end_time";
    const LATEST: f64 = 1e6;
    let default = plan.map_or(Some(1.0), |plan| plan.duration);
    let end_time = reader.number(NAME, default, 1e-9..=LATEST)?;
    let plan = plan?;
    let cause = format!("the default is outside the limits, 1e-9 and {LATEST}");
    reader.require((1e-9..=LATEST).contains(&end_time), NAME, &cause)?;
    let cause = format!(
        "the table is too short: it ends at t = {}. If it is one cycle, set motion.periodic = on",
        plan.last_time.spell()
    );
    reader.require(end_time <= plan.last_time * (1.0 + 1e-9), NAME, &cause)?;
    check_formulas(reader, plan, end_time).then_some(end_time)
}

fn check_formulas(reader: &mut Reader, plan: &Plan, end_time: f64) -> bool {
    let problems = reader.problems.len();
    for (name, formula, unit) in &plan.formulas {
        let when = |time: f64| format!("at t = {}", values::rounded(time, 5));
        let impulse = "the force there is an impulse that no step resolves";
        match formula.fault(end_time, *unit) {
            None => {}
            Some(Fault::NotFinite(t)) => reader.reject(name, &format!("not finite {}", when(t))),
            Some(Fault::InfiniteRate(t)) => {
                let cause = format!("its velocity is not finite, or is above 10000, {}", when(t));
                reader.reject(name, &cause);
            }
            Some(Fault::Jump(t)) => reader.warnings.push(format!(
                "{name} jumps {}: the plate is moved without pushing the fluid",
                when(t)
            )),
            Some(Fault::Corner(t)) => {
                let warning = format!("the velocity of {name} jumps {}: {impulse}", when(t));
                reader.warnings.push(warning);
            }
        }
    }
    reader.problems.len() == problems
}

/// `course` is the motion and its horizon, unless they are in error.
fn viscous(
    reader: &mut Reader,
    course: Option<(&Motion, f64)>,
    inherited: &Inherited,
) -> Option<ViscousSettings> {
    let reynolds = reader.number("viscous.reynolds", 1000.0, 1e-2..=1e7);
    let options = [
        ("draft", Resolution::Draft),
        ("standard", Resolution::Standard),
        ("fine", Resolution::Fine),
        ("study", Resolution::Study),
    ];
    let resolution = reader.choice("viscous.resolution", "standard", &options);
    let preset = resolution.unwrap_or(Resolution::Standard);
    let cells = reader.count("viscous.plate_cells", preset.plate_cells(), 8..=2048);
    let odd = cells.is_some_and(|cells| cells % 2 == 1);
    reader.require(!odd, "viscous.plate_cells", "expected an even number");
    reader
        .warnings
        .extend(advice::on_pinned_resolution(reader.document));

    // After an error the defaults are not used, but the other keys are still checked.
    let stand_in = Motion::translation(0.0);
    let (motion, horizon) = course.unwrap_or((&stand_in, 1.0));
    let cells_or_preset = cells.unwrap_or(preset.plate_cells());
    let wanted = preset.settings(reynolds.unwrap_or(1000.0), cells_or_preset, motion, horizon);
    let default = match inherited.viscous {
        Some(stored) => {
            reader
                .warnings
                .extend(advice::on_inherited(stored, &wanted));
            ViscousSettings {
                dt: stored.dt,
                domain: stored.domain,
                ..wanted
            }
        }
        None => wanted,
    };
    let dt = reader.number("viscous.dt", default.dt, 1e-12..=10.0);
    let domain = reader.number("viscous.domain", default.domain, 3.0..=1e4);
    let sponge_radius = reader.number("viscous.sponge_radius", default.sponge_radius, 0.0..=5e3);
    let filter = reader.read("viscous.filter", Some(default.filter), values::switch);
    let tolerance = reader.number("viscous.tolerance", default.tolerance, 1e-15..=1.0);
    let max_iterations = reader.count("viscous.max_iterations", default.max_iterations, 1..=1000);
    let fits = sponge_radius? == 0.0 || (1.0..domain? / 2.0).contains(&sponge_radius?);
    let cause = "must be 0 for no sponge, or at least 1 and under half of viscous.domain";
    reader.require(fits, "viscous.sponge_radius", cause)?;
    Some(ViscousSettings {
        reynolds: reynolds?,
        resolution: resolution?,
        plate_cells: cells?,
        dt: dt?,
        domain: domain?,
        sponge_radius: sponge_radius?,
        filter: filter?,
        tolerance: tolerance?,
        max_iterations: max_iterations?,
    })
}

fn inviscid(reader: &mut Reader) -> Option<InviscidSettings> {
    let delta = reader.number("inviscid.delta", 0.1, 1e-4..=10.0);
    let dt = reader.number("inviscid.dt", 0.005, 1e-12..=10.0);
    let plate_nodes = reader.count("inviscid.plate_nodes", 100, 4..=4000);
    let options = [
        ("both", Shedding::Both),
        ("left", Shedding::Left),
        ("right", Shedding::Right),
    ];
    let shedding = reader.choice("inviscid.shedding", "both", &options);
    let summation_tolerance = reader.number("inviscid.summation_tolerance", 1e-6, 0.0..=0.1);
    Some(InviscidSettings {
        delta: delta?,
        dt: dt?,
        plate_nodes: plate_nodes?,
        shedding: shedding?,
        summation_tolerance: summation_tolerance?,
    })
}

fn checkpoint(reader: &mut Reader) -> Option<CheckpointSettings> {
    let interval = reader.number("checkpoint.interval", 0.0, 0.0..=1e9);
    let ten_minutes = Some(Duration::from_secs(600));
    let wall_interval = reader.read("checkpoint.wall_interval", ten_minutes, values::duration);
    let keep = reader.count("checkpoint.keep", 2, 1..=1_000_000);
    Some(CheckpointSettings {
        interval: Some(interval?).filter(|&interval| interval > 0.0),
        wall_interval: wall_interval?,
        keep: keep?,
    })
}

fn check_steps(reader: &mut Reader, case: &Case) -> Option<()> {
    let mut within = Some(());
    for &model in &case.models {
        // Each inviscid step adds points to the sheets.
        let most = match model {
            ModelKind::Viscous => 1e8,
            ModelKind::Inviscid => 1e6,
        };
        let (steps, name) = (
            case.end_time / case.dt(model),
            format!("{}.dt", model.name()),
        );
        let cause =
            format!("run.end_time / {name} is {steps:.2e} steps, past the limit of {most:e}");
        let given = reader.document.get(&name).is_some();
        let blamed = if given { &name } else { "run.end_time" };
        within = within.and(reader.require(steps <= most, blamed, &cause));
    }
    within
}
