//! `platesim check`: what a case resolves to and what it will cost, without running it.

use std::collections::HashSet;

use super::flags::CaseWords;
use crate::case::{self, Case, Combination};
use crate::console::{self, duration};
use crate::error::{Error, Result};
use crate::output::history_bytes;
use crate::simulation::{describe_size, estimate};

pub fn run(words: &CaseWords) -> Result<()> {
    let (files, overrides) = words.files_and_overrides()?;
    let mut runs = Vec::new();
    for file in files {
        let stem = file.file_stem().unwrap_or_default().to_string_lossy();
        let combinations = case::load_combinations(&file, &overrides)?;
        runs.extend(combinations.into_iter().map(|one| (stem.to_string(), one)));
    }
    console::print(&match &runs[..] {
        [(_, only)] => describe(&only.case(None)?),
        _ => list(&runs)?,
    })
}

/// The sizes are comments, so that the output is itself a case file.
fn describe(case: &Case) -> String {
    case.warnings.iter().for_each(|text| log::warn!("{text}"));
    let mut text = case.resolved().case + "\n";
    for &kind in &case.models {
        let size = estimate(kind, case);
        text += &format!(
            "# {}: {}, {:.1} MB of memory\n#   checkpoints of up to {:.1} MB, history included\n\
             #   roughly {} on one core; at most {} ranks\n",
            kind.name(),
            describe_size(kind, case),
            size.bytes as f64 / 1e6,
            (size.bytes + history_bytes(kind, case)) as f64 / 1e6,
            duration(size.seconds),
            size.most_ranks,
        );
    }
    text
}

/// A line for each run of a sweep, and one for them all.
fn list(runs: &[(String, Combination)]) -> Result<String> {
    let names = Vec::from_iter(runs.iter().map(|(stem, combination)| {
        let choices = combination.choices.iter();
        stem.clone() + &String::from_iter(choices.map(|(key, value)| format!(" {key}={value}")))
    }));
    let width = (names.iter().map(|name| name.chars().count())).fold(0, usize::max);
    let (mut text, mut warned) = (String::new(), HashSet::new());
    let (mut total, mut longest, mut megabytes) = (0.0, 0.0_f64, 0.0_f64);
    for (name, (_, combination)) in names.iter().zip(runs) {
        let case =
            (combination.case(None)).map_err(|error| Error::Input(format!("{name}: {error}")))?;
        let new = (case.warnings.iter()).filter(|&text| warned.insert(text.clone()));
        new.for_each(|warning| log::warn!("{name}: {warning}"));
        let (mut seconds, mut steps) = (0.0, Vec::new());
        for &kind in &case.models {
            let size = estimate(kind, &case);
            seconds += size.seconds;
            megabytes = megabytes.max(size.bytes as f64 / 1e6);
            steps.push(format!("{} {} steps", size.steps, kind.name()));
        }
        (total, longest) = (total + seconds, longest.max(seconds));
        let (time, steps) = (duration(seconds), steps.join(", "));
        text += &format!("{name:width$}  {time:>11}  {steps}\n");
    }
    let (count, total, longest) = (runs.len(), duration(total), duration(longest));
    Ok(format!(
        "{text}{count} runs: roughly {total} on one core, of which the longest takes {longest}; \
         at most {megabytes:.1} MB of memory each\n"
    ))
}
