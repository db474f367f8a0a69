//! What a run has written so far.

use std::path::Path;

use super::draw::Interval;
use crate::case::{self, Case, ModelKind};
use crate::error::{Error, Result};
use crate::output;
use crate::results::cycles::{Analysis, Averages, Cycles, Rows};
use crate::results::history::{Agreement, History, Span};
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Summary;

/// The columns that add up over the plates.
pub const SUMMED: [&str; 3] = ["thrust", "lift", "input_power"];

pub struct RunResults {
    pub directory: RunDirectory,
    pub case: Case,
    pub summary: Option<Summary>,
    /// In the order of the case.
    pub plates: Vec<Histories>,
    /// Of all together, if there are several.
    pub total: Option<Histories>,
}

impl RunResults {
    pub fn read(path: &Path) -> Result<Self> {
        let directory = RunDirectory::new(path);
        if !directory.case_file().is_file() {
            return Err(Error::Input(format!(
                "{} holds no run and no sweep: it has neither case.in nor sweep.csv",
                path.display()
            )));
        }
        let case = case::load(&directory.case_file(), &[])?;
        let is_alone = case.plates.len() == 1;
        let name = |name: &str| Histories::named(if is_alone { "" } else { name });
        let mut results = Self {
            plates: case.plates.iter().map(|plate| name(&plate.name)).collect(),
            total: (!is_alone).then(|| name("all plates")),
            summary: read_summary(&directory),
            case,
            directory,
        };
        for model in results.directory.models() {
            results.read_model(model)?;
        }
        Ok(results)
    }

    /// Adds a model's histories and their means, if each plate has some rows.
    fn read_model(&mut self, model: ModelKind) -> Result<()> {
        let (mut histories, mut end) = (Vec::new(), f64::INFINITY);
        for plate in &self.case.plates {
            let path = self.directory.model(model).plate(&plate.name).forces();
            let history = path.exists().then(|| History::read(&path)).transpose()?;
            let Some(span) = history.as_ref().and_then(History::span) else {
                return Ok(());
            };
            histories.extend(history);
            end = end.min(span.to);
        }
        let tables = Vec::from_iter(histories.iter().map(|history| history as &dyn Rows));
        let analysis = Analysis::of(&self.case, model, end, &tables)?;
        let means = analysis
            .plates
            .iter()
            .chain(&analysis.total)
            .map(Cycles::averages);
        histories.extend(self.total.as_ref().map(|_| sum(&histories)));
        let all = self.plates.iter_mut().chain(&mut self.total);
        for ((own, history), means) in all.zip(histories).zip(means) {
            own.models.push(ModelHistory {
                model,
                history,
                means,
            });
        }
        Ok(())
    }

    /// Each plate's histories, and then the total's.
    pub fn all(&self) -> impl Iterator<Item = &Histories> {
        self.plates.iter().chain(&self.total)
    }

    /// Groups the models' outputs, each given with its time, at the times of the model with most.
    pub fn by_time<'a, T>(&self, outputs: &'a [Vec<(f64, T)>]) -> Vec<OutputsAt<'a, T>> {
        // Each model writes at its first step past a set time, so the times differ by under a step.
        let step = self.case.viscous.dt.max(self.case.inviscid.dt) * (1.0 - 1e-6);
        let at = |&(time, _): &(f64, T)| {
            let nearest = |list: &'a Vec<(f64, T)>| {
                let offsets = list.iter().map(|(at, output)| ((at - time).abs(), output));
                let (offset, output) = offsets.min_by(|a, b| a.0.total_cmp(&b.0))?;
                (offset < step).then_some(output)
            };
            let outputs = outputs.iter().map(nearest).collect();
            OutputsAt { time, outputs }
        };
        let longest = outputs.iter().rev().max_by_key(|list| list.len());
        longest.into_iter().flatten().map(at).collect()
    }
}

/// What each model wrote at one time, if it has got there.
pub struct OutputsAt<'a, T> {
    pub time: f64,
    pub outputs: Vec<Option<&'a T>>,
}

/// None if there is no sound one: the figures do not depend on it.
pub fn read_summary(directory: &RunDirectory) -> Option<Summary> {
    (directory.summary().exists())
        .then(|| output::summary::read(directory))?
        .inspect_err(|error| log::warn!("{error}"))
        .ok()
}

/// The sums over the plates, at the times that all of them have reached.
pub(super) fn sum(plates: &[History]) -> History {
    let columns = |name| {
        plates
            .iter()
            .map(move |plate| plate.column(name).unwrap_or_default())
    };
    let times = columns("time")
        .min_by_key(|times| times.len())
        .unwrap_or_default();
    let sum = |name| {
        let add = |row| {
            columns(name)
                .map(|column| column.get(row))
                .sum::<Option<f64>>()
        };
        Some((name, (0..times.len()).map(add).collect::<Option<_>>()?))
    };
    SUMMED
        .into_iter()
        .filter_map(sum)
        .chain([("time", times.into())])
        .collect()
}

/// Of one plate, or of all together.
#[derive(Default)]
pub struct Histories {
    /// Empty for a run's only plate.
    pub name: String,
    /// Those that have rows so far, which are the same for every plate.
    pub models: Vec<ModelHistory>,
}

pub struct ModelHistory {
    pub model: ModelKind,
    pub history: History,
    pub means: Averages,
}

impl Histories {
    fn named(name: &str) -> Self {
        let (name, models) = (name.into(), Vec::new());
        Self { name, models }
    }

    /// Without their means, and without reading the case.
    pub fn of_first_plate(directory: &RunDirectory) -> Result<Self> {
        let mut histories = Self::default();
        for model in directory.models() {
            let history = History::read(&directory.model(model).forces())?;
            let means = Averages::default();
            histories
                .models
                .extend(history.span().map(|_| ModelHistory {
                    model,
                    history,
                    means,
                }));
        }
        Ok(histories)
    }

    /// `text` after the name, if there is one.
    pub fn label(&self, text: &str) -> String {
        let parts = [&self.name, text]
            .into_iter()
            .filter(|part| !part.is_empty());
        Vec::from_iter(parts).join(", ")
    }

    pub fn agreement(&self) -> Option<Agreement> {
        let [a, b] = self
            .models
            .first_chunk()?
            .each_ref()
            .map(|one| &one.history);
        Some(Agreement::between(a, b, "normal_force", Span::ALL))
    }

    /// The latest time that a model has reached.
    pub fn end(&self) -> f64 {
        let spans = self.models.iter().filter_map(|one| one.history.span());
        spans.map(|span| span.to).fold(0.0, f64::max)
    }
}

impl ModelHistory {
    /// The last whole cycle, if there is one.
    pub fn last_cycle(&self) -> Option<Interval> {
        let means = self.means.cycle_means.as_ref()?;
        let end = (means.first_cycle + means.cycles - 1) as f64 * means.period;
        Some(Interval::new(end - means.period, end))
    }
}
