//! A document → a case: each section in turn, then what concerns several.

use super::document::Document;
use super::plan::Plan;
use super::reader::Reader;
use super::sections::run::ModelKind;
use super::sections::step::Demands;
use super::sections::{SECTIONS, constants, inviscid, motion, output, run, units, viscous};
use super::settings::Case;
use super::values::rounded;
use super::{advice, contact, plates};
use crate::error::Result;
use crate::motion::{Pace, Stream};

pub fn resolve(document: &Document) -> Result<Case> {
    let mut document = document.clone();
    SECTIONS
        .iter()
        .for_each(|section| section.migrate(&mut document));
    let mut reader = Reader::new(&document);
    constants::read(&mut reader);
    units::read(&mut reader);
    let mut implied = document.clone();
    if let Some(reynolds) = reader.units.reynolds() {
        implied.inherit(units::REYNOLDS, &rounded(reynolds, 12));
    }
    reader.document = &implied;
    match read_case(&mut reader) {
        Some(case) if reader.problems.is_empty() => Ok(case),
        _ => Err(document.error(reader.problems)),
    }
}

fn read_case(reader: &mut Reader) -> Option<Case> {
    let (plan, drives) = plates::read_drives(reader).unzip();
    let models = run::models(reader);
    let end_time = run::end_time(reader, plan.as_ref());
    let period = run::period(reader);
    let settle = run::settle(reader);
    let sound = plan.as_ref().zip(end_time);
    let stream = sound.and_then(|(plan, end_time)| motion::stream(reader, plan, end_time));
    let plates = plates::read_bodies(
        reader,
        sound.and(drives.as_deref()),
        end_time.unwrap_or(1.0),
    );
    // After an error the defaults are not used, but the other keys are still checked.
    let stand_in = ([plates::stand_in()], Stream::steady([1.0, 0.0]));
    let demands = Demands {
        plates: plates.as_deref().unwrap_or(&stand_in.0),
        stream: stream.as_ref().unwrap_or(&stand_in.1),
        horizon: sound.map_or(1.0, |(plan, end)| plan.horizon(end)),
    };
    let is_viscous = models.is_some_and(|models| models.contains(&ModelKind::Viscous));
    let viscous = viscous::read(reader, demands, is_viscous);
    let inviscid = inviscid::read(reader, demands, viscous.map(|viscous| viscous.reynolds));
    if let Some(viscous) = &viscous {
        units::check_reynolds(reader, viscous.reynolds);
    }
    let snapshots = output::snapshots(reader);
    let probes = output::probes(reader);
    let checkpoint = output::checkpoint(reader);

    let (plan, end_time) = sound?;
    let paces = (demands.plates.iter()).map(|plate| plate.pace(demands.stream, demands.horizon));
    let pace = paces.reduce(Pace::with)?;
    let mut case = Case {
        models: models?.to_vec(),
        end_time,
        stream: stream?,
        period: period?.or(plan.period),
        settle: settle?,
        last_time: plan.last_time,
        pace,
        units: reader.units,
        plates: plates?,
        viscous: viscous?,
        inviscid: inviscid?,
        snapshots: snapshots?,
        probes: probes?,
        checkpoint: checkpoint?,
        warnings: std::mem::take(&mut reader.warnings),
        settings: std::mem::take(&mut reader.settings),
        tables: plan.tables.clone(),
    };
    check_steps(reader, &case)?;
    check_overshoot(reader, &case, plan)?;
    contact::check(reader, &case)?;
    case.warnings.extend(advice::before_run(&case));
    Some(case)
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
        let is_short = |period| period < case.dt(model) && case.value("run.period") != Some("0");
        let cause = format!("a cycle cannot be shorter than {name}");
        within =
            within.and(reader.require(!case.period.is_some_and(is_short), "run.period", &cause));
    }
    within
}

/// The last step is not shortened to hit the end time, so the formulas must hold a little longer.
fn check_overshoot(reader: &mut Reader, case: &Case, plan: &Plan) -> Option<()> {
    let last_time = |&model: &ModelKind| match (case.stride(model), case.clock(model)) {
        (Some(_), _) => case.end_time + case.dt(model),
        (None, clock) => clock.time_at(clock.steps_until(case.end_time)),
    };
    let last_time = case.models.iter().map(last_time).fold(0.0, f64::max);
    let earlier = reader.problems.len();
    if last_time <= case.end_time || plan.check_formulas(reader, last_time).is_some() {
        return Some(());
    }
    for (_, problem) in &mut reader.problems[earlier..] {
        *problem += ", which the last step reaches as it passes run.end_time";
    }
    None
}
