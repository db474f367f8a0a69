//! Runs one case at three resolutions, and estimates the error of each.

mod findings;
mod histories;
mod levels;
mod means;
mod richardson;
#[cfg(test)]
mod tests;
mod text;

use std::path::Path;

use super::batch::{case_to_resume, claim, options_for, remove_run, remove_stop_file};
use crate::case;
use crate::console;
use crate::error::{Context, Error, Result};
use crate::parallel::Team;
use crate::run::{self, Outcome, RunOptions, Start};
use crate::storage::files;
use crate::storage::layout::RunDirectory;
use crate::storage::lock::Lock;
use findings::Findings;
use levels::{Levels, NAMES};

const FILE: &str = "converge.json";

/// Each level is finer than the last by `ratio`, and has all the ranks in its turn.
pub fn converge(
    file: &Path,
    overrides: &[String],
    ratio: f64,
    options: &RunOptions,
    team: &Team,
) -> Result<Outcome> {
    let levels = team.on_root(|| Levels::new(file, overrides, ratio, options))?;
    let _lock = Lock::take_for(team, &options.directory)?;
    team.on_root(|| prepare(&levels, options))?;
    levels.warnings.iter().for_each(|text| log::warn!("{text}"));
    let outcome = run_levels(&levels, options, team)?;
    team.on_root(|| {
        remove_stop_file(options)?;
        if outcome == Outcome::Stopped {
            log::info!("stopped with work left; --restart continues the study");
            return Ok(outcome);
        }
        let findings = Findings::read(&levels, &options.directory)?;
        let path = options.directory.join(FILE);
        let json =
            serde_json::to_string_pretty(&findings).context(|| files::cannot_write(&path))?;
        files::replace(&path, json + "\n")?;
        console::print(&findings.to_string())?;
        log::info!("these figures are in {}", path.display());
        Ok(outcome)
    })
}

fn prepare(levels: &Levels, options: &RunOptions) -> Result<()> {
    let contents = NAMES.into_iter().chain([FILE]);
    claim(options, "a convergence study", contents)?;
    for (name, resolved) in NAMES.iter().zip(&levels.cases) {
        let path = options.directory.join(name);
        if options.start == Start::Overwrite {
            remove_run(&path)?;
        } else if let Some(stored) = case_to_resume(name, options) {
            let case = resolved.open(&[])?;
            case::check_same_run(&stored, &case)?;
            run::check_results_are_kept(&case, &RunDirectory::new(path))?;
        }
    }
    // It would not describe runs that are extended.
    files::remove(&options.directory.join(FILE))
}

fn run_levels(levels: &Levels, options: &RunOptions, team: &Team) -> Result<Outcome> {
    for (name, resolved) in NAMES.iter().zip(&levels.cases) {
        log::info!("--- the {name} run ---");
        let mut case = team.agree(resolved.open(&[]))?;
        case.warnings
            .retain(|warning| !levels.warnings.contains(warning));
        match run::execute(&case, &options_for(name, options), team) {
            Ok(Outcome::Done) => {}
            Err(Error::Failure(cause)) => {
                return Err(Error::Failure(format!("the {name} run failed: {cause}")));
            }
            other => return other,
        }
    }
    Ok(Outcome::Done)
}
