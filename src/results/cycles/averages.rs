//! What a run found of one plate, or of all together: means of one kind or another, or a reason.

use serde::{Deserialize, Serialize};

use super::Cycles;
use super::means::{CycleMeans, TimeMeans};
use super::values::Values;
use crate::results::uncertain::Uncertain;

/// At most one of the means is present. All is absent from a checkpoint's summary.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Averages {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub cycle_means: Option<CycleMeans>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub steady_values: Option<TimeMeans>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub time_means: Option<TimeMeans>,
    /// Why the first is absent.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub no_cycle_means: Option<String>,
}

impl Averages {
    fn parts(&self) -> Option<(&Values, bool, Option<&str>)> {
        let in_time = self.steady_values.as_ref().or(self.time_means.as_ref());
        let of_cycles =
            (self.cycle_means.as_ref()).map(|m| (&m.values, m.settled, m.note.as_deref()));
        of_cycles.or(in_time.map(|m| (&m.values, m.settled, m.note.as_deref())))
    }

    /// As [`CycleMeans::get`].
    pub fn get(&self, name: &str) -> Option<f64> {
        self.parts()?.0.get(name)
    }

    pub fn with_uncertainty(&self, name: &str) -> Option<Uncertain> {
        self.parts()?.0.with_uncertainty(name)
    }

    /// Each headline quantity that is defined.
    pub fn headlines(&self) -> impl Iterator<Item = (&'static str, Uncertain)> {
        Cycles::headlines(true).filter_map(|name| Some((name, self.with_uncertainty(name)?)))
    }

    /// Each quantity that means nothing for this flow, and why.
    pub fn withheld(&self) -> impl Iterator<Item = (&str, &str)> {
        let all = self.parts().into_iter().flat_map(|parts| &parts.0.withheld);
        all.map(|(name, reason)| (name.as_str(), reason.as_str()))
    }

    pub fn period(&self) -> Option<f64> {
        Some(self.cycle_means.as_ref()?.period)
    }

    /// None if there are no means.
    pub fn settled(&self) -> Option<bool> {
        Some(self.parts()?.1)
    }

    /// Why the means have not settled, or why there are none.
    pub fn note(&self) -> Option<&str> {
        self.parts()
            .map_or(self.no_cycle_means.as_deref(), |parts| parts.2)
    }

    /// What kind of means they are, and over what time.
    pub fn heading(&self) -> Option<String> {
        let short = |time: f64| format!("{time:.3e}").parse().unwrap_or(time);
        let of_cycles = self.cycle_means.as_ref().map(|means| {
            let cycles = match (means.first_cycle, means.cycles) {
                (first, 1) => format!("cycle {first}"),
                (first, count) => format!("cycles {first} to {}", first + count - 1),
            };
            let (period, source) = (short(means.period), &means.period_from);
            format!("means over {cycles}, of period {period} (from the {source})")
        });
        let steady = self.steady_values.as_ref().map(|values| {
            let nearly = if values.settled { "" } else { "nearly " };
            format!("{nearly}steady values at t = {}", short(values.end))
        });
        let irregular = self.time_means.as_ref().map(|means| {
            let [start, end] = [means.start, means.end].map(short);
            format!("means over t = {start} to {end}, as the loads have no period")
        });
        of_cycles.or(steady).or(irregular)
    }
}
