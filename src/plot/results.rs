//! What a run has written so far.

use std::path::Path;

use crate::case::{self, Case, ModelKind};
use crate::error::{Error, Result};
use crate::results::history::{Agreement, History, Span};
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Summary;

pub struct RunResults {
    pub directory: RunDirectory,
    pub case: Case,
    pub summary: Option<Summary>,
    pub forces: Histories,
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
        Ok(Self {
            forces: Histories::read(&directory)?,
            case: case::load(&directory.case_file(), &[])?,
            summary: read_summary(&directory),
            directory,
        })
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
    let path = Some(directory.summary()).filter(|path| path.exists())?;
    Summary::read(&path)
        .inspect_err(|error| log::warn!("{error}"))
        .ok()
}

/// A plate's history in each model that has one.
#[derive(Default)]
pub struct Histories(pub Vec<(ModelKind, History)>);

impl Histories {
    pub fn read(directory: &RunDirectory) -> Result<Self> {
        let mut histories = Vec::new();
        for model in directory.models() {
            let history = History::read(&directory.model(model).forces())?;
            histories.extend(history.span().map(|_| (model, history)));
        }
        Ok(Self(histories))
    }

    pub fn agreement(&self) -> Option<Agreement> {
        let [(_, viscous), (_, inviscid)] = self.0.first_chunk()?;
        Some(Agreement::between(
            viscous,
            inviscid,
            "normal_force",
            Span::ALL,
        ))
    }

    /// The latest time that a model has reached.
    pub fn end(&self) -> f64 {
        let spans = self.0.iter().filter_map(|(_, history)| history.span());
        spans.map(|span| span.to).fold(0.0, f64::max)
    }
}
