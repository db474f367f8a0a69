//! `platesim check`: what a case resolves to and what it will cost, without running it.

use std::collections::HashSet;
use std::path::PathBuf;

use crate::case::{self, Case, Combination};
use crate::console;
use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::run::{self, Outcome};

#[derive(clap::Args)]
pub struct Args {
    /// The case file, or a sweep's files, and settings that replace theirs
    #[arg(value_name = "CASE.in | section.key=value", required = true)]
    words: Vec<PathBuf>,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    team.on_root(|| {
        let is_setting = |word: &&PathBuf| word.to_string_lossy().contains('=') && !word.exists();
        let (overrides, files): (Vec<_>, Vec<_>) = args.words.iter().partition(is_setting);
        let overrides: Vec<_> = overrides
            .iter()
            .map(|word| word.to_string_lossy().into())
            .collect();
        let mut runs = Vec::new();
        for file in files {
            let stem = file.file_stem().unwrap_or_default().to_string_lossy();
            let combinations = case::load_combinations(file, &overrides)?;
            runs.extend(combinations.into_iter().map(|one| (stem.to_string(), one)));
        }
        console::print(&match &runs[..] {
            [] => return Err(Error::Input("name a case file".into())),
            [(_, only)] => describe(&only.case(None)?),
            _ => list(&runs)?,
        })?;
        Ok(Outcome::Done)
    })
}

/// The sizes are comments, so that the output is itself a case file.
fn describe(case: &Case) -> String {
    case.warnings.iter().for_each(|text| log::warn!("{text}"));
    let mut text = case.resolved().case + "\n";
    for &kind in &case.models {
        let size = run::estimate(kind, case);
        text += &format!(
            "# {}: {}, {:.1} MB of memory\n#   checkpoints of up to {:.1} MB, history included\n\
             #   roughly {} on one core; at most {} ranks\n",
            kind.name(),
            run::describe_size(kind, case),
            size.bytes as f64 / 1e6,
            (size.bytes + run::history_bytes(kind, case)) as f64 / 1e6,
            console::duration(size.seconds),
            size.most_ranks,
        );
    }
    text
}

/// A line for each run of a sweep, and one for them all.
fn list(runs: &[(String, Combination)]) -> Result<String> {
    let (mut rows, mut warned) = (Vec::new(), HashSet::new());
    let (mut total, mut longest, mut most_bytes) = (0.0, 0.0_f64, 0);
    for (stem, combination) in runs {
        let choices = combination.choices.iter();
        let name = choices.fold(stem.clone(), |name, (key, value)| {
            format!("{name} {key}={value}")
        });
        let case =
            (combination.case(None)).map_err(|error| Error::Input(format!("{name}: {error}")))?;
        for warning in case
            .warnings
            .iter()
            .filter(|&text| warned.insert(text.clone()))
        {
            log::warn!("{name}: {warning}");
        }
        let sizes = Vec::from_iter(
            case.models
                .iter()
                .map(|&kind| (kind, run::estimate(kind, &case))),
        );
        let seconds: f64 = sizes.iter().map(|(_, size)| size.seconds).sum();
        most_bytes = sizes
            .iter()
            .fold(most_bytes, |most, (_, size)| most.max(size.bytes));
        (total, longest) = (total + seconds, longest.max(seconds));
        let steps = Vec::from_iter(
            sizes
                .iter()
                .map(|(kind, size)| format!("{} {} steps", size.steps, kind.name())),
        );
        rows.push((name, console::duration(seconds), steps.join(", ")));
    }
    let width = rows
        .iter()
        .map(|row| row.0.chars().count())
        .max()
        .unwrap_or(0);
    let lines = rows
        .iter()
        .map(|(name, time, steps)| format!("{name:width$}  {time:>11}  {steps}\n"));
    let closing = format!(
        "{} runs: roughly {} on one core, of which the longest takes {}; at most {:.1} MB of memory each\n",
        rows.len(),
        console::duration(total),
        console::duration(longest),
        most_bytes as f64 / 1e6
    );
    Ok(lines.chain([closing]).collect())
}
