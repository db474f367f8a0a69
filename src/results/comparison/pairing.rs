//! Which histories to set against which.

use std::path::Path;

use super::loads::{self, Labelled, Load};
use super::measured::{self, Reference, describe};
use super::request::Request;
use super::source::ForceTables;
use crate::case::ModelKind;
use crate::error::{Error, Result};
use crate::output::summary::outdated;
use crate::results::history::{Agreement, History, Span};
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Summary;

pub struct Comparison {
    pub first: Labelled,
    pub second: Labelled,
    pub agreement: Agreement,
}

impl Request {
    pub fn compare(&self, warnings: &mut Vec<String>) -> Result<Vec<Comparison>> {
        if self.window().length().is_nan() || self.window().length() <= 0.0 {
            return Err(Error::Input("--from must be a time before --to".into()));
        }
        let pairs = match &self.other {
            Some(other) => self.pair_paths(other, warnings)?,
            None => self.pair_models(warnings)?,
        };
        let comparisons = Vec::from_iter(pairs.into_iter().map(|pair| self.judge(pair, warnings)));
        match comparisons.iter().any(|one| one.agreement.span().is_some()) {
            true => Ok(comparisons),
            false => Err(self.no_common_time(&comparisons[0])),
        }
    }

    /// The run's two models against each other.
    fn pair_models(&self, warnings: &mut Vec<String>) -> Result<Vec<[Labelled; 2]>> {
        let sides = self.read(&self.directory, &[], &Reference::default(), warnings)?;
        let mut pairs = pairs(&sides, &sides);
        pairs.retain(|[a, b]| [a.model, b.model] == ModelKind::ALL.map(Some));
        Some(pairs).filter(|pairs| !pairs.is_empty()).ok_or_else(|| {
            let path = self.directory.display();
            Error::Input(format!("{path} holds the forces of one model only: name a second run or a CSV file to compare it with"))
        })
    }

    /// Each model of the run against the same model at `other`, in every load that `other` has.
    /// Where the two have no model in common, it is each against each.
    fn pair_paths(&self, other: &Path, warnings: &mut Vec<String>) -> Result<Vec<[Labelled; 2]>> {
        let path = &self.directory;
        let refuse = |cause: &str| Err(Error::Input(cause.into()));
        let case = match path.is_dir() && !other.is_dir() {
            true => ForceTables::at(path)?.case(&self.units).transpose()?,
            false => None,
        };
        if case.is_none() && !self.units.is_empty() {
            return refuse("units are for comparing a run, which has its case.in, with a table");
        } else if self.columns.is_some() && other.is_dir() {
            return refuse("--columns is for a table; between runs, --load picks the load");
        } else if self.rate.is_some() && other.is_dir() {
            return refuse("--rate is for a table; --time-scale changes a run's times");
        } else if self.plate.is_some() && !path.is_dir() {
            return refuse("--plate picks a plate of a run's folder, and not of a table");
        }
        let run = case.map(|case| Reference::of(&case, self.plate.as_deref()));
        let theirs = self.read(other, &[], &run.unwrap_or_default(), warnings)?;
        let is_theirs = |load: &Load| theirs.iter().any(|side| side.load == *load);
        let loads: Vec<_> = loads::all().filter(is_theirs).collect();
        let mut unadjusted = self.clone();
        (unadjusted.columns, unadjusted.rate) = (None, None);
        (unadjusted.scale, unadjusted.time_scale) = (None, None);
        let ours = unadjusted.read(path, &loads, &Reference::default(), warnings)?;

        let mut pairs = pairs(&ours, &theirs);
        if pairs.iter().any(|[a, b]| a.model == b.model) {
            pairs.retain(|[a, b]| a.model == b.model || b.model.is_none());
        } else if pairs.is_empty() {
            let (path, other) = (path.display(), other.display());
            return refuse(&format!("{path} and {other} have no load in common"));
        }
        Ok(pairs)
    }

    /// The loads that a table has. Of a run, `loads`, or else the one that is asked for.
    fn read(
        &self,
        path: &Path,
        loads: &[Load],
        run: &Reference,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Labelled>> {
        if !path.is_dir() {
            return measured::read(path, self, run, warnings).map_err(Error::Input);
        }
        let directory = RunDirectory::new(path);
        if let Ok(summary) = Summary::read(&directory.summary()) {
            warnings.extend(outdated(&summary, &directory));
        }
        let mut tables = ForceTables::at(path)?;
        // One of several plates may be set against another run's only plate.
        if let Some(name) = &self.plate
            && (path == self.directory || tables.has_several_plates())
        {
            tables.choose_plate(name)?;
        }
        match loads {
            [] => tables.read(&[self.load.unwrap_or_default().load]),
            _ => tables.read(loads),
        }
    }

    /// Scales and shifts the second side, and measures it against the first.
    fn judge(&self, [first, mut second]: [Labelled; 2], warnings: &mut Vec<String>) -> Comparison {
        let (scale, time_scale) = (self.scale.unwrap_or(1.0), self.time_scale.unwrap_or(1.0));
        let (shift, load, series) = (
            self.time_shift.unwrap_or(0.0),
            first.load.name,
            second.series(),
        );
        let times = series.points().map(|[time, _]| time * time_scale + shift);
        let moved = second.history.with("time", times);
        let scaled = |factor: f64| {
            moved
                .clone()
                .with(load, series.values().iter().map(|value| factor * value))
        };
        second.history = scaled(scale);
        second.origin +=
            &(describe(", then ×", scale) + &describe(", then its times ×", time_scale));
        if shift != 0.0 {
            second.origin += &format!(", shifted in time by {shift}");
        }
        let against =
            |history: &History| Agreement::between(&first.history, history, load, self.window());
        let (agreement, reversed) = (against(&second.history), scaled(-scale));

        let mut warn = |text| warnings.extend((!warnings.contains(&text)).then_some(text));
        if agreement.error().is_some() && first.series().values().iter().all(|&value| value == 0.0)
        {
            let (load, origin) = (first.load.label, &first.origin);
            warn(format!(
                "the {load} in {origin} is zero throughout, so its error can only be 2"
            ));
        }
        // Signs are conventions, above all a moment's.
        if let (Some(error), Some(opposite)) = (agreement.error(), against(&reversed).error())
            && opposite < error / 3.0
        {
            warn(format!(
                "{} fits far better with the opposite sign: check the conventions, and reverse it \
                 with --scale, or with a minus sign in --columns",
                second.origin
            ));
        }
        if let Some(point) = better_point(&first, &second, agreement, self.window()) {
            warn(format!(
                "{} fits far better as the moment about {point} chords from the left edge; `moment` \
                 is about the centre, and --load pivot_moment takes it to be about the pivot",
                second.origin
            ));
        }
        Comparison {
            first,
            second,
            agreement,
        }
    }

    fn no_common_time(&self, comparison: &Comparison) -> Error {
        let spans = [&comparison.first, &comparison.second].map(|side| side.history.span());
        let [one, other] =
            spans.map(|span| span.map_or("no time yet".into(), |span| span.to_string()));
        let (within, cure) = match spans[1] {
            _ if self.window() != Span::ALL => (" between --from and --to", None),
            span => (
                "",
                span.filter(|span| span.from > 0.0 && self.time_shift.is_none()),
            ),
        };
        let cure = cure.map_or(
            "--time-scale and --time-shift move the other".into(),
            |span| {
                format!(
                    "--time-shift -{} would start it at t = 0",
                    (span.from * 1e6).round() / 1e6
                )
            },
        );
        Error::Input(format!(
            "the histories have no time in common{within}: one covers {one}, the other {other}; {cure}"
        ))
    }
}

/// A usual point about which the first side's moment is far nearer to a table's, if there is one.
fn better_point(
    first: &Labelled,
    table: &Labelled,
    agreement: Agreement,
    window: Span,
) -> Option<f64> {
    let load =
        Some(first.load.name).filter(|name| name.ends_with("moment") && table.model.is_none())?;
    let (moment, force) = (
        first.history.column("moment")?,
        first.history.column("normal_force")?,
    );
    let error_about = |point: f64| {
        let moved = moment
            .iter()
            .zip(force)
            .map(|(moment, force)| moment + (0.5 - point) * force);
        let history = first.history.clone().with(load, moved);
        Some((
            Agreement::between(&history, &table.history, load, window).error()?,
            point,
        ))
    };
    let errors = [0.0, 0.25, 0.5, 0.75, 1.0]
        .into_iter()
        .filter_map(error_about);
    let (least, point) = errors.min_by(|a, b| a.0.total_cmp(&b.0))?;
    (least + 0.01 < agreement.error()? / 3.0).then_some(point)
}

/// Each of `ours` with each of `theirs` that is the same load, a load at a time.
fn pairs(ours: &[Labelled], theirs: &[Labelled]) -> Vec<[Labelled; 2]> {
    let all = ours.iter().flat_map(|a| theirs.iter().map(move |b| [a, b]));
    let mut pairs = Vec::from_iter(
        all.filter(|[a, b]| a.load == b.load)
            .map(|pair| pair.map(Clone::clone)),
    );
    pairs.sort_by_key(|[a, _]| loads::all().position(|load| load == a.load));
    pairs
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
