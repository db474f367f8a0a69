//! The runs of a sweep: each is named, validated and costed before any starts.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::crews::Cost;
use super::record::Record;
use crate::case::{self, Case, Combination, ResolvedCase};
use crate::error::{Error, Result};
use crate::run::batch::case_to_resume;
use crate::run::{self, Options};
use crate::storage::layout::RunDirectory;
use crate::storage::summary::{Status, Summary};

#[derive(Clone, Serialize, Deserialize)]
pub struct Plan {
    /// Each `section.key` that has a list in some case.
    pub parameters: Vec<String>,
    pub runs: Vec<Run>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Run {
    pub folder: String,
    /// The stem of its case file.
    pub case: String,
    /// For each parameter; empty where the case has no such key.
    pub values: Vec<String>,
    pub resolved: ResolvedCase,
    pub warnings: Vec<String>,
    /// Of the work that is left.
    pub cost: Cost,
    /// How far an earlier job got.
    pub record: Record,
}

impl Plan {
    /// An error lists what is wrong with any of the cases.
    pub fn new(files: &[PathBuf], overrides: &[String], options: &Options) -> Result<Self> {
        let mut errors = Vec::new();
        let mut combinations = Vec::new();
        let mut stems = BTreeMap::new();
        for file in files {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            match (
                stems.insert(stem.clone(), file),
                case::load_combinations(file, overrides),
            ) {
                (Some(other), _) => errors.push(same_name(other, file)),
                (_, Err(error)) => errors.push(error.to_string()),
                (_, Ok(found)) => {
                    combinations.extend(found.into_iter().map(|one| (stem.clone(), one)))
                }
            }
        }
        let mut parameters: Vec<String> = Vec::new();
        for (name, _) in combinations.iter().flat_map(|(_, one)| &one.choices) {
            if !parameters.contains(name) {
                parameters.push(name.clone());
            }
        }

        let (mut runs, mut folders) = (Vec::new(), HashSet::new());
        for (stem, combination) in &combinations {
            let folder = folder_name(stem, combination);
            // Some file systems ignore letter case.
            if !folders.insert(folder.to_lowercase()) {
                errors.push(format!(
                    "two runs would share the folder {folder}; rename a file or drop a value"
                ));
            }
            match Run::new(folder, stem, combination, &parameters, options) {
                Ok(run) => runs.push(run),
                Err(error) => errors.push(error.to_string()),
            }
        }
        match errors.is_empty() {
            true => Ok(Self { parameters, runs }),
            false => Err(together(errors)),
        }
    }

    pub fn records(&self) -> Vec<Record> {
        self.runs.iter().map(|run| run.record.clone()).collect()
    }

    /// The indices of the runs that have work left.
    pub fn longest_first(&self) -> Vec<usize> {
        let has_work = |&index: &usize| self.runs[index].record.status != Some(Status::Done);
        let mut waiting: Vec<_> = (0..self.runs.len()).filter(has_work).collect();
        waiting.sort_by(|&a, &b| {
            self.runs[b]
                .cost
                .seconds
                .total_cmp(&self.runs[a].cost.seconds)
        });
        waiting
    }

    /// Says what is about to happen, and each distinct warning once.
    pub fn introduce(&self, crew_sizes: &[usize], ranks: usize) {
        let mut seen = HashSet::new();
        for run in &self.runs {
            for warning in run.warnings.iter().filter(|&warning| seen.insert(warning)) {
                log::warn!("{}: {warning}", run.folder);
            }
        }
        let (all, left, crews) = (
            self.runs.len(),
            self.longest_first().len(),
            crew_sizes.len(),
        );
        let busy: usize = crew_sizes.iter().sum();
        match left {
            0 => log::info!("the sweep is finished: there is nothing to do"),
            _ => log::info!(
                "{left} of {all} runs to do, {crews} at a time, on {busy} of {ranks} ranks"
            ),
        }
    }
}

impl Run {
    fn new(
        folder: String,
        stem: &str,
        combination: &Combination,
        parameters: &[String],
        options: &Options,
    ) -> Result<Self> {
        let stored = case_to_resume(&folder, options);
        let case = combination
            .case(stored.as_ref())
            .map_err(|error| match stored {
                Some(_) => Error::Input(format!("{folder}: {error}")),
                None => error,
            })?;
        let directory = RunDirectory::new(options.directory.join(&folder));
        if stored.is_some() {
            run::check_results_are_kept(&case, &directory)?;
        }
        let summary = stored
            .as_ref()
            .and_then(|_| Summary::read(&directory.summary()).ok());
        let resolved = case.resolved();
        let is_done = |summary: &Summary| {
            summary.status == Status::Done && stored.as_ref() == Some(&resolved)
        };
        let status = summary.as_ref().map(|summary| {
            if is_done(summary) {
                Status::Done
            } else {
                Status::Stopped
            }
        });
        let value = |name: &String| {
            // Every resolved case calls its table by the same name.
            let written = combination
                .choices
                .iter()
                .find(|(key, _)| key == name)
                .map(|(_, value)| value.as_str());
            let resolved = case.value(name).filter(|&value| value != case::TABLE_FILE);
            resolved.or(written).unwrap_or_default().to_string()
        };
        Ok(Self {
            folder,
            case: stem.into(),
            values: parameters.iter().map(value).collect(),
            cost: cost(&case, summary.as_ref()),
            record: Record {
                status,
                failure: None,
                summary,
            },
            resolved,
            warnings: case.warnings,
        })
    }
}

fn cost(case: &Case, earlier: Option<&Summary>) -> Cost {
    let mut cost = Cost {
        seconds: 0.0,
        most_ranks: 1,
    };
    for &kind in &case.models {
        let estimate = run::estimate(kind, case);
        let reached = earlier
            .and_then(|summary| summary.model(kind))
            .map_or(0.0, |model| model.time);
        cost.seconds += estimate.seconds * (1.0 - reached / case.end_time).max(0.0);
        cost.most_ranks = cost.most_ranks.max(estimate.most_ranks);
    }
    cost
}

/// Such as `heave_strouhal=0.2_kc=1`. Both models have a `dt`, so that keeps its section.
/// A name that had to be altered ends in a hash of what it was, which tells `t/2` from `t*2`.
fn folder_name(stem: &str, combination: &Combination) -> String {
    const LONGEST_BYTES: usize = 200;
    let mut name = stem.to_string();
    for (key, value) in &combination.choices {
        let short = key.rsplit('.').next().filter(|&short| short != "dt");
        name += &format!("_{}={value}", short.unwrap_or(key));
    }
    let safe = |c: char| {
        if c.is_alphanumeric() || "=.-+".contains(c) {
            c
        } else {
            '_'
        }
    };
    let kept = name
        .char_indices()
        .take_while(|&(at, _)| at < LONGEST_BYTES);
    let plain: String = kept
        .map(|(at, c)| if at == 0 && c == '.' { '_' } else { safe(c) })
        .collect();
    match plain == name {
        true => plain,
        false => format!("{plain}_{:08x}", xxh3_64(name.as_bytes()) >> 32),
    }
}

fn same_name(first: &Path, second: &Path) -> String {
    let (first, second) = (first.display(), second.display());
    format!("{first} and {second} have the same name, after which their runs are named; rename one")
}

/// A mistake in a case file comes up in each of its combinations, but is told once.
fn together(mut errors: Vec<String>) -> Error {
    const MOST_SHOWN: usize = 20;
    let mut seen = HashSet::new();
    errors.retain(|error| seen.insert(error.clone()));
    if errors.len() > MOST_SHOWN {
        let more = errors.split_off(MOST_SHOWN).len();
        errors.push(format!("and {more} more"));
    }
    Error::Input(errors.join("\n"))
}
