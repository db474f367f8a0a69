//! `[run]`: which models, for how long or how precisely, and the cycle to average over.

use super::section::Section;
use crate::case::plan::Plan;
use crate::case::plates::named;
use crate::case::reader::Reader;
use crate::case::values::Spell;
use crate::import::units::Quantity;

pub const SECTION: Section = Section::new("run", &["model", "end_time", "period", "settle"]);

/// One of the two ways to compute the flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum ModelKind {
    /// Navier-Stokes on a grid.
    Viscous,
    /// A vortex sheet.
    Inviscid,
}

impl ModelKind {
    /// Both, in the order in which the command runs them.
    pub const ALL: [Self; 2] = [Self::Viscous, Self::Inviscid];

    /// The name in case files, and of the model's folder of results.
    pub fn name(self) -> &'static str {
        match self {
            Self::Viscous => "viscous",
            Self::Inviscid => "inviscid",
        }
    }
}

pub fn models(reader: &mut Reader) -> Option<&'static [ModelKind]> {
    let options: [(_, &[_]); 3] = [
        ("both", &ModelKind::ALL),
        ("viscous", &[ModelKind::Viscous]),
        ("inviscid", &[ModelKind::Inviscid]),
    ];
    reader.choice("run.model", "both", &options)
}

/// The end time, if the motion is known and finite until then.
pub fn end_time(reader: &mut Reader, plan: Option<&Plan>) -> Option<f64> {
    const NAME: &str = "run.end_time";
    const LATEST: f64 = 1e6;
    let default = plan.map_or(Some(1.0), |plan| plan.duration);
    let end_time = reader.measure(NAME, default, 1e-9..=LATEST, Quantity::Time)?;
    let plan = plan?;
    let cause = format!("the default is outside the limits, 1e-9 and {LATEST}");
    reader.require((1e-9..=LATEST).contains(&end_time), NAME, &cause)?;
    let cause = format!(
        "the table is too short: it ends at t = {}. If it is one cycle, set {} = on",
        plan.last_time.spell(),
        named("motion.periodic", &plan.shortest_table)
    );
    reader.require(end_time <= plan.last_time * (1.0 + 1e-9), NAME, &cause)?;
    let warnings = plan.check_formulas(reader, end_time)?;
    reader.warnings.extend(warnings);
    Some(end_time)
}

/// The period, if the case gives one. Otherwise it is the kind's, or is found after the run.
pub fn period(reader: &mut Reader) -> Option<Option<f64>> {
    let period = reader.measure("run.period", 0.0, 0.0..=1e6, Quantity::Time)?;
    Some((period > 0.0).then_some(period))
}

/// The share to which the means must be known for a run to end early; 0 if it may not.
pub fn settle(reader: &mut Reader) -> Option<f64> {
    const NAME: &str = "run.settle";
    let settle = reader.number(NAME, 0.0, 0.0..=100.0)?;
    reader.require(
        settle < 1.0,
        NAME,
        "expected a fraction, such as 0.01 for 1%",
    )?;
    Some(settle)
}
