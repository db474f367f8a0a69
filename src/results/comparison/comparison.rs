//! Which histories to set against which.

use std::path::Path;

use super::loads::{self, Labelled, Load, Meaning};
use super::measured::{self, describe};
use super::source::ForceTables;
use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::import::units::Units;
use crate::results::history::{Agreement, Span};

pub struct Comparison {
    pub first: Labelled,
    pub second: Labelled,
    pub agreement: Agreement,
}

/// What to compare, and how to read and adjust the second side.
#[derive(Clone, Copy)]
pub struct Request<'a> {
    pub window: Span,
    pub load: Option<Meaning>,
    pub columns: Option<&'a str>,
    /// Settings of `[units]` that replace the run's.
    pub units: &'a [String],
    pub scale: Option<f64>,
    pub time_scale: Option<f64>,
    /// In the run's time, and added last.
    pub time_shift: f64,
}

impl Request<'_> {
    /// The two models at `path` against each other.
    pub fn of_models(&self, path: &Path, warnings: &mut Vec<String>) -> Result<Vec<Comparison>> {
        let sides = self.read(path, &[], &Units::default(), warnings)?;
        let of = |kind| sides.iter().filter(move |side| side.model == Some(kind));
        let pairs =
            of(ModelKind::Viscous).flat_map(|a| of(ModelKind::Inviscid).map(move |b| (a, b)));
        let compared = self.compare(pairs.filter(|(a, b)| a.load == b.load).collect(), warnings);
        if compared.is_empty() {
            return Err(Error::Input(format!(
                "{} holds the forces of one model only: name a second run or a CSV file to compare it with",
                path.display()
            )));
        }
        Ok(compared)
    }

    /// Each model at `path` against the same model at `other`, in every load that `other` has.
    /// Where the two have no model in common, it is each against each.
    pub fn of_paths(
        &self,
        path: &Path,
        other: &Path,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Comparison>> {
        let case = match path.is_dir() && !other.is_dir() {
            true => ForceTables::at(path)?.case(self.units).transpose()?,
            false => None,
        };
        if case.is_none() && !self.units.is_empty() {
            return Err(Error::Input(
                "units are for comparing a run, which has its case.in, with a table".into(),
            ));
        }
        let units = case.map(|case| case.units).unwrap_or_default();
        let theirs = self.read(other, &[], &units, warnings)?;
        let is_theirs = |load: &Load| theirs.iter().any(|side| side.load == *load);
        let loads: Vec<_> = loads::all().filter(is_theirs).collect();
        let as_it_stands = Self {
            columns: None,
            scale: None,
            time_scale: None,
            ..*self
        };
        let ours = as_it_stands.read(path, &loads, &Units::default(), warnings)?;

        let mut pairs = Vec::new();
        for load in loads {
            let of_load = |side: &&Labelled| side.load == load;
            for a in ours.iter().filter(of_load) {
                pairs.extend(theirs.iter().filter(of_load).map(|b| (a, b)));
            }
        }
        if pairs.iter().any(|(a, b)| a.model == b.model) {
            pairs.retain(|(a, b)| a.model == b.model || b.model.is_none());
        }
        if pairs.is_empty() {
            let (path, other) = (path.display(), other.display());
            return Err(Error::Input(format!(
                "{path} and {other} have no load in common"
            )));
        }
        Ok(self.compare(pairs, warnings))
    }

    /// The loads that a table has. Of a run, `loads`, or else the one that is asked for.
    fn read(
        &self,
        path: &Path,
        loads: &[Load],
        units: &Units,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Labelled>> {
        match loads {
            _ if !path.is_dir() => {
                measured::read(path, self, units, warnings).map_err(Error::Input)
            }
            [] => ForceTables::at(path)?.read(&[self.load.unwrap_or_default().load]),
            _ => ForceTables::at(path)?.read(loads),
        }
    }

    fn compare(
        &self,
        pairs: Vec<(&Labelled, &Labelled)>,
        warnings: &mut Vec<String>,
    ) -> Vec<Comparison> {
        let (scale, time_scale) = (self.scale.unwrap_or(1.0), self.time_scale.unwrap_or(1.0));
        let mut comparisons = Vec::new();
        for (first, second) in pairs {
            let (load, series) = (first.load.name, second.series());
            let adjusted = |factor| Labelled {
                history: (second.history.clone())
                    .with(
                        "time",
                        series
                            .points()
                            .map(|[time, _]| time * time_scale + self.time_shift),
                    )
                    .with(load, series.values().iter().map(|value| factor * value)),
                ..second.clone()
            };
            let against = |second: &Labelled| {
                Agreement::between(&first.history, &second.history, load, self.window)
            };
            let mut second = adjusted(scale);
            second.origin +=
                &(describe(", then ×", scale) + &describe(", then its times ×", time_scale));
            if self.time_shift != 0.0 {
                second.origin += &format!(", shifted in time by {}", self.time_shift);
            }
            let agreement = against(&second);
            let is_zero = first.series().values().iter().all(|&value| value == 0.0);
            if agreement.error().is_some() && is_zero {
                let (load, origin) = (first.load.label, &first.origin);
                warnings.push(format!(
                    "the {load} in {origin} is zero throughout, so its error can only be 2"
                ));
            }
            // Signs are conventions, above all a moment's.
            if let (Some(error), Some(opposite)) =
                (agreement.error(), against(&adjusted(-scale)).error())
                && opposite < error / 3.0
            {
                let warning = format!(
                    "{} fits far better with the opposite sign: check the conventions, and reverse it \
                     with --scale, or with a minus sign in --columns",
                    second.origin
                );
                warnings.extend((!warnings.contains(&warning)).then_some(warning));
            }
            comparisons.push(Comparison {
                first: first.clone(),
                second,
                agreement,
            });
        }
        comparisons
    }
}

impl Comparison {
    /// The model or models compared.
    pub fn title(&self) -> String {
        match [&self.first, &self.second].map(|side| side.model.map(ModelKind::name)) {
            [Some(first), Some(second)] if first != second => format!("{first} against {second}"),
            [first, second] => first.or(second).unwrap_or("table").into(),
        }
    }
}
