//! The runs of a sweep: each is named, validated and costed before any starts.

use std::collections::{BTreeMap, HashSet};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::groups::Cost;
use super::state::RunState;
use super::table::OptionalColumns;
use crate::case::{self, Case, Combination, ResolvedCase};
use crate::error::{Error, Result};
use crate::run::batch::case_to_resume;
use crate::run::{self, RunOptions};
use crate::simulation;
use crate::storage::layout::RunDirectory;
use crate::storage::summary::{Status, Summary};

#[derive(Clone, Serialize, Deserialize)]
pub struct SweepPlan {
    /// Each `section.key` that has a list in some case.
    pub parameters: Vec<String>,
    pub columns: OptionalColumns,
    pub runs: Vec<PlannedRun>,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct PlannedRun {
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
    pub state: RunState,
}

impl SweepPlan {
    /// An error lists what is wrong with any of the cases.
    pub fn new(files: &[PathBuf], overrides: &[String], options: &RunOptions) -> Result<Self> {
        let mut errors = Vec::new();
        let mut combinations = Vec::new();
        let mut stems = BTreeMap::new();
        for file in files {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            if let Some(other) = stems.insert(stem.clone(), file) {
                errors.push(same_name(other, file));
                continue;
            }
            match case::load_combinations(file, overrides) {
                Ok(all) => combinations.extend(all.into_iter().map(|one| (stem.clone(), one))),
                Err(error) => errors.push(error.to_string()),
            }
        }
        let mut parameters: Vec<String> = Vec::new();
        for (name, _) in combinations.iter().flat_map(|(_, one)| &one.choices) {
            if !parameters.contains(name) {
                parameters.push(name.clone());
            }
        }

        let mut columns = OptionalColumns::default();
        let (mut runs, mut folders) = (Vec::new(), HashSet::new());
        for (stem, combination) in &combinations {
            let folder = folder_name(stem, combination);
            // Some file systems ignore letter case.
            if !folders.insert(folder.to_lowercase()) {
                errors.push(format!(
                    "two runs would share the folder {folder}; rename a file or drop a value"
                ));
            }
            match PlannedRun::new(
                folder,
                stem,
                combination,
                &parameters,
                &mut columns,
                options,
            ) {
                Ok(run) => runs.push(run),
                Err(error) => errors.push(error.to_string()),
            }
        }
        match errors.is_empty() {
            true => Ok(Self {
                parameters,
                columns,
                runs,
            }),
            false => Err(together(errors)),
        }
    }

    pub fn states(&self) -> Vec<RunState> {
        self.runs.iter().map(|run| run.state.clone()).collect()
    }

    /// The indices of the runs that have work left.
    pub fn longest_first(&self) -> Vec<usize> {
        let has_work = |&index: &usize| self.runs[index].state.status != Some(Status::Done);
        let mut waiting = Vec::from_iter((0..self.runs.len()).filter(has_work));
        let seconds = |index: usize| self.runs[index].cost.seconds;
        waiting.sort_by(|&a, &b| seconds(b).total_cmp(&seconds(a)));
        waiting
    }
}

impl PlannedRun {
    fn new(
        folder: String,
        stem: &str,
        combination: &Combination,
        parameters: &[String],
        columns: &mut OptionalColumns,
        options: &RunOptions,
    ) -> Result<Self> {
        let stored = case_to_resume(&folder, options);
        let case = (combination.case(stored.as_ref())).map_err(|error| match stored {
            Some(_) => Error::Input(format!("{folder}: {error}")),
            None => error,
        })?;
        columns.include(&case);
        let (resolved, mut state) = (case.resolved(), RunState::default());
        if let Some(stored) = stored {
            let directory = RunDirectory::new(options.directory.join(&folder));
            run::check_results_are_kept(&case, &directory)?;
            state.summary = Summary::read(&directory.summary()).ok();
            state.status = state.summary.as_ref().map(|summary| match summary.status {
                Status::Done if stored == resolved => Status::Done,
                _ => Status::Stopped,
            });
        }
        let value = |name: &String| {
            let chosen = combination.choices.iter().find(|(key, _)| key == name);
            // Every resolved case calls its table by the same name.
            let resolved = case
                .value(name)
                .filter(|value| !case::ResolvedCase::is_table_file(value));
            let value = resolved.or(chosen.map(|(_, value)| value.as_str()));
            value.unwrap_or_default().to_string()
        };
        Ok(Self {
            folder,
            case: stem.into(),
            values: parameters.iter().map(value).collect(),
            cost: cost(&case, state.summary.as_ref()),
            state,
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
        let estimate = simulation::estimate(kind, case);
        let reached = earlier.and_then(|summary| Some(summary.model(kind)?.time));
        cost.seconds += estimate.seconds * (1.0 - reached.unwrap_or(0.0) / case.end_time).max(0.0);
        cost.most_ranks = cost.most_ranks.max(estimate.most_ranks);
    }
    cost
}

/// Such as `heave_kc=1_rear.x=2`. Both models have a `dt`, so that keeps its section.
/// A name that had to be altered ends in a hash of what it was, which tells `t/2` from `t*2`.
fn folder_name(stem: &str, combination: &Combination) -> String {
    const LONGEST_BYTES: usize = 200;
    let mut name = stem.to_string();
    for (key, value) in &combination.choices {
        let short = key
            .split_once('.')
            .map(|(_, short)| short)
            .filter(|&short| short != "dt");
        name += &format!("_{}={value}", short.unwrap_or(key));
    }
    let is_safe = |at, c: char| (c.is_alphanumeric() || "=.-+".contains(c)) && (at, c) != (0, '.');
    let kept = (name.char_indices()).take_while(|&(at, _)| at < LONGEST_BYTES);
    let plain = String::from_iter(kept.map(|(at, c)| if is_safe(at, c) { c } else { '_' }));
    match plain == name {
        true => plain,
        false => format!("{plain}_{:08x}", xxh3_64(name.as_bytes()) >> 32),
    }
}

fn same_name(first: &Path, second: &Path) -> String {
    let (first, second) = (first.display(), second.display());
    format!("{first} and {second} have the same name, after which their runs are named; rename one")
}

/// A mistake in a case file comes up in each of its combinations, but is reported once.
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
