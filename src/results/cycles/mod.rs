//! Means with their uncertainties: the numbers that a paper reports.
//!
//! The period is that of what is `prescribed`, or else of the `response`. Each row becomes a
//! `sample`, without any `towing`, and the samples of a cycle a `window` of integrals. `quantities`
//! says what is reported of a window, and `means` averages those after the start-up. The rows are
//! read as they go by.

mod averages;
mod means;
mod prescribed;
mod quantities;
mod response;
mod rows;
mod sample;
mod search;
mod settling;
#[cfg(test)]
mod tests;
mod towing;
mod uncertainty;
mod values;
mod window;

pub use averages::Averages;
pub use means::{CycleMeans, TimeMeans};
pub use rows::{RowIter, Rows};
pub use settling::Settling;

use crate::case::{Case, ModelKind};
use crate::error::Result;
use means::{Demand, WINDOWS};
use quantities::{GUST, UNEVEN_TOWING, reported};
use response::RecentLoads;
use search::Period;
use towing::Towing;
use window::{Window, Windows};

/// The whole cycles of one plate, or of all together, and their means. A run without cycles has
/// steady values, or means over time, or only the reason.
#[derive(Default)]
pub struct Cycles {
    /// None if there is no period, or not yet a whole cycle.
    pub means: Option<CycleMeans>,
    /// The loads at the end, if the flow has become steady.
    pub steady_values: Option<TimeMeans>,
    /// Means over the later half of the run, if the loads go to and fro without repeating.
    pub time_means: Option<TimeMeans>,
    /// Why there are no [`Cycles::means`].
    pub no_cycle_means: Option<String>,
    /// Reasons not to take the means at their face value.
    pub warnings: Vec<String>,
    is_free: bool,
    cycles: Vec<Window>,
}

/// The means of one model's run. All the plates have the same kind, and the same period.
#[non_exhaustive]
pub struct Analysis {
    /// In the order of the case.
    pub plates: Vec<Cycles>,
    /// For all together, if there are several.
    pub total: Option<Cycles>,
}

impl Analysis {
    /// From each plate's table, whose rows reach `time`.
    pub(crate) fn of(
        case: &Case,
        kind: ModelKind,
        time: f64,
        tables: &[&dyn Rows],
    ) -> Result<Self> {
        let is_free = |table: &&dyn Rows| table.names().contains(&"damper_power");
        let of_total = (tables.len() > 1).then(|| tables.iter().any(is_free));
        let empty = |is_free| Cycles {
            is_free,
            ..Cycles::default()
        };
        let mut groups = Vec::from_iter(tables.iter().map(is_free).chain(of_total).map(empty));
        let reason = if !tables.iter().all(|table| sample::is_complete(*table)) {
            Some("the force table is of an old format, which lacks the drives' power".into())
        } else if time > 0.0 {
            Record { case, time, tables }.average(&mut groups)?
        } else {
            Some("the run has taken no step".into())
        };
        let lacks_suction = kind == ModelKind::Inviscid && !case.inviscid.has_force_along_plate();
        for group in &mut groups {
            group.no_cycle_means.clone_from(&reason);
            group.warn(lacks_suction);
        }
        Ok(Self {
            total: of_total.and_then(|_| groups.pop()),
            plates: groups,
        })
    }
}

/// What the means are drawn from.
struct Record<'a> {
    case: &'a Case,
    time: f64,
    tables: &'a [&'a dyn Rows],
}

impl Record<'_> {
    /// Gives the `groups` the best kind of means that there is, and says why if it is not by cycles.
    fn average(&self, groups: &mut [Cycles]) -> Result<Option<String>> {
        let (case, time) = (self.case, self.time);
        if let Some(period) = prescribed::period(case, time) {
            return self.over_cycles(period, groups);
        }
        let mut windows = Windows::new(time / WINDOWS as f64, self.tables.len());
        let bends = self.tables.iter().map(|table| sample::has_edges(*table));
        let mut recent = RecentLoads::new(time, bends.collect());
        sample::for_each(
            case,
            &Towing::of(case, time, None),
            self.tables,
            |samples| {
                windows.add(samples);
                recent.add(samples);
            },
        )?;
        let mut groups_windows = groups.iter_mut().zip(&windows.whole);
        if recent.span().is_some()
            && groups_windows.all(|(group, windows)| {
                group.steady_values = TimeMeans::of_steady_flow(windows, group.demand(case));
                group.steady_values.is_some()
            })
        {
            return Ok(Some("the flow is steady".into()));
        }
        groups
            .iter_mut()
            .for_each(|group| group.steady_values = None);

        // The loads on a driven plate would only echo a formula that does not repeat.
        let responds = case.plates.iter().any(|plate| plate.body.is_free());
        let echoes =
            !responds && case.last_time.is_infinite() && prescribed::oscillates(case, time);
        if let Some(period) = (!echoes).then(|| recent.period()).flatten() {
            return self.over_cycles(period, groups);
        }
        let what = if echoes {
            "the motion does"
        } else {
            "the loads do"
        };
        if recent.oscillates() && windows.whole[0].len() == WINDOWS {
            for (group, windows) in groups.iter_mut().zip(&windows.whole) {
                group.time_means = Some(TimeMeans::of_irregular_flow(windows, group.demand(case)));
            }
            return Ok(Some(format!("{what} not repeat")));
        }
        Ok(Some(
            "the loads are not steady, and have not repeated for three periods; for means, extend \
             run.end_time or give run.period"
                .into(),
        ))
    }

    fn over_cycles(&self, period: Period, groups: &mut [Cycles]) -> Result<Option<String>> {
        let towing = Towing::of(self.case, self.time, Some(period.length));
        let mut windows = Windows::new(period.length, self.tables.len());
        sample::for_each(self.case, &towing, self.tables, |samples| {
            windows.add(samples)
        })?;
        if windows.whole[0].is_empty() {
            let length = period.length;
            return Ok(Some(format!(
                "the run is shorter than its period, {length}; extend run.end_time"
            )));
        }
        for (group, cycles) in groups.iter_mut().zip(windows.whole) {
            group.means = Some(CycleMeans::of(period, &cycles, group.demand(self.case)));
            group.cycles = cycles;
        }
        Ok(None)
    }
}

impl Cycles {
    /// The quantities that tables and closing lines show, with or without those of a free plate.
    pub(crate) fn headlines(is_free: bool) -> impl Iterator<Item = &'static str> {
        (reported(is_free).filter(|quantity| quantity.is_headline())).map(|quantity| quantity.name)
    }

    /// The columns of cycles.csv.
    pub fn columns(&self) -> Vec<&'static str> {
        let names = reported(self.is_free).map(|quantity| quantity.name);
        ["cycle", "start", "end"].into_iter().chain(names).collect()
    }

    /// A row for each cycle, with NaN for what is undefined.
    pub fn rows(&self) -> impl Iterator<Item = Vec<f64>> {
        (1..).zip(&self.cycles).map(|(number, cycle)| {
            let values = reported(self.is_free).map(|one| one.of(cycle).unwrap_or(f64::NAN));
            [f64::from(number), cycle.start, cycle.end]
                .into_iter()
                .chain(values)
                .collect()
        })
    }

    pub(crate) fn averages(&self) -> Averages {
        Averages {
            cycle_means: self.means.clone(),
            steady_values: self.steady_values.clone(),
            time_means: self.time_means.clone(),
            no_cycle_means: self.no_cycle_means.clone(),
        }
    }

    fn demand(&self, case: &Case) -> Demand {
        Demand {
            is_free: self.is_free,
            settle: case.settle,
        }
    }

    fn warn(&mut self, lacks_suction: bool) {
        let averages = self.averages();
        if lacks_suction && averages.settled().is_some() {
            self.warnings.push(
                "a sheet that sheds from both edges has no force along the plate, neither suction \
                 nor friction, so its thrust and efficiency leave those out and are not to be trusted"
                    .into(),
            );
        }
        // A user who expects an efficiency would not guess these reasons for its absence.
        for reason in [GUST, UNEVEN_TOWING] {
            if averages.withheld().any(|(_, given)| given == reason) {
                self.warnings
                    .push(format!("there is no efficiency, as {reason}"));
            }
        }
    }
}
