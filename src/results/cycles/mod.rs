//! Means over whole cycles, with their uncertainties: the numbers that a paper reports.
//!
//! `period` finds the cycle, `integrals` sums each one as the rows go by, `quantities` says what
//! is reported of a cycle, and `means` averages those after the start-up. No history is held, so
//! a run may be of any length.

mod integrals;
mod means;
mod period;
mod quantities;
mod rows;
mod sample;
#[cfg(test)]
mod tests;

pub use means::CycleMeans;
pub use rows::{RowIter, Rows};

use crate::case::{Case, ModelKind};
use crate::error::Result;
use integrals::Cycle;
use quantities::{Quantity, reported};

/// The whole cycles of one model's run.
pub struct Cycles {
    /// None if there is no period, or not yet a whole cycle.
    pub means: Option<CycleMeans>,
    /// Reasons not to take the means at their face value.
    pub warnings: Vec<String>,
    quantities: Vec<&'static Quantity>,
    cycles: Vec<Cycle>,
}

impl Cycles {
    pub(crate) fn of(case: &Case, kind: ModelKind, rows: &dyn Rows) -> Result<Self> {
        let period = period::find(case, rows)?;
        let cycles = match period {
            Some(period) => integrals::over_cycles(case, rows, period.length)?,
            None => Vec::new(),
        };
        let quantities = reported(case.plates[0].body.is_free());
        let means = period.and_then(|period| CycleMeans::of(period, &cycles, &quantities));
        Ok(Self {
            warnings: (cycles.last()).map_or(Vec::new(), |last| warnings(case, kind, last)),
            means,
            quantities,
            cycles,
        })
    }

    /// The quantities that tables and closing lines show, with or without those of a free plate.
    pub(crate) fn headlines(is_free: bool) -> impl Iterator<Item = &'static str> {
        let names = reported(is_free).into_iter().map(|quantity| quantity.name);
        names.filter(|name| !name.ends_with("_peak") && !name.ends_with("_rms"))
    }

    /// The columns of cycles.csv.
    pub fn columns(&self) -> Vec<&'static str> {
        let names = self.quantities.iter().map(|quantity| quantity.name);
        ["cycle", "start", "end"].into_iter().chain(names).collect()
    }

    /// A row for each cycle, with NaN for what is undefined.
    pub fn rows(&self) -> impl Iterator<Item = Vec<f64>> {
        (1..).zip(&self.cycles).map(|(number, cycle)| {
            let values = (self.quantities.iter()).map(|one| one.of(cycle).unwrap_or(f64::NAN));
            [f64::from(number), cycle.start, cycle.end]
                .into_iter()
                .chain(values)
                .collect()
        })
    }
}

fn warnings(case: &Case, kind: ModelKind, last: &Cycle) -> Vec<String> {
    let mut warnings = Vec::new();
    if kind == ModelKind::Inviscid && !case.inviscid.has_force_along_plate() {
        warnings.push(
            "a sheet that sheds from both edges has no force along the plate, neither suction nor \
             friction, so its thrust and efficiency leave those out and are not to be trusted"
                .into(),
        );
    }
    if last.travels() && !case.plates[0].body.free[0] {
        warnings.push(
            "the prescribed x travels, so input_power includes the towing and there is no \
             efficiency; write the travel as motion.stream"
                .into(),
        );
    }
    warnings
}
