//! What a run has written so far.

use std::path::Path;

use crate::case::{self, Case, ModelKind};
use crate::error::{Error, Result};
use crate::results::history::{Agreement, History, Span};
use crate::storage::layout::RunDirectory;
use crate::storage::summary::Summary;

pub struct Results {
    pub directory: RunDirectory,
    pub case: Case,
    pub summary: Option<Summary>,
    pub forces: Forces,
    /// The whole force table of each model in `forces`.
    pub tables: Vec<(ModelKind, History)>,
}

impl Results {
    pub fn read(path: &Path) -> Result<Self> {
        let directory = RunDirectory::new(path);
        if !directory.case_file().is_file() {
            return Err(Error::Input(format!(
                "{} holds no run and no sweep: it has neither case.in nor sweep.csv",
                path.display()
            )));
        }
        let forces = Forces::read(&directory)?;
        Ok(Self {
            tables: forces.0.clone(),
            case: case::load(&directory.case_file(), &[])?,
            summary: read_summary(&directory),
            forces,
            directory,
        })
    }

    /// Each model writes its output at its first step past a set time, so two times this close
    /// are the same moment.
    pub fn simultaneous(&self, first: f64, second: f64) -> bool {
        (first - second).abs() < self.case.viscous.dt.max(self.case.inviscid.dt) * (1.0 - 1e-6)
    }

    /// Lines up the models' outputs, each given with its time, on those of the model with most.
    pub fn line_up<'a, T>(&self, outputs: &'a [Vec<(f64, T)>]) -> Vec<Moment<'a, T>> {
        let leader = outputs.iter().rev().max_by_key(|list| list.len());
        let moment = |&(time, _): &(f64, T)| {
            let nearest = |list: &'a Vec<(f64, T)>| {
                let distance = |output: &&(f64, T)| (output.0 - time).abs();
                let nearest = list
                    .iter()
                    .min_by(|a, b| distance(a).total_cmp(&distance(b)));
                nearest
                    .filter(|output| self.simultaneous(output.0, time))
                    .map(|output| &output.1)
            };
            Moment {
                time,
                outputs: outputs.iter().map(nearest).collect(),
            }
        };
        leader.into_iter().flatten().map(moment).collect()
    }
}

/// What each model wrote at one time, if it has got there.
pub struct Moment<'a, T> {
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

/// The history of each model that has one.
#[derive(Default)]
pub struct Forces(pub Vec<(ModelKind, History)>);

impl Forces {
    pub fn read(directory: &RunDirectory) -> Result<Self> {
        let mut histories = Vec::new();
        for model in directory.models() {
            let history = History::read(&directory.model(model).forces())?;
            if history.span().is_some() {
                histories.push((model, history));
            }
        }
        Ok(Self(histories))
    }

    pub fn agreement(&self) -> Option<Agreement> {
        match &self.0[..] {
            [(_, viscous), (_, inviscid)] => Some(Agreement::between(
                viscous,
                inviscid,
                "normal_force",
                Span::ALL,
            )),
            _ => None,
        }
    }

    /// The latest time that a model has reached.
    pub fn end(&self) -> f64 {
        let spans = self.0.iter().filter_map(|(_, history)| history.span());
        spans.map(|span| span.to).fold(0.0, f64::max)
    }
}
