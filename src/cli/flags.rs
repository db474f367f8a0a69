//! The arguments that the commands which run cases have in common.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::error::{Error, Result};
use crate::run::{RunOptions, Start, Stop};

#[derive(clap::Args)]
pub struct RunFlags {
    /// Remove the files that an earlier run left in the directory, and start again
    #[arg(long, conflicts_with = "restart")]
    pub overwrite: bool,

    /// Stop on a checkpoint within this much wall time, with exit status 75
    #[arg(long, value_name = "HH:MM:SS", value_parser = parse_wall_limit)]
    pub wall_limit: Option<Duration>,

    /// Print only warnings and errors
    #[arg(long, short)]
    pub quiet: bool,
}

impl RunFlags {
    /// Applies `--quiet`, and starts to watch the clock and the signals.
    pub fn start(&self) -> Result<Stop> {
        if self.quiet {
            log::set_max_level(log::max_level().min(log::LevelFilter::Warn));
        }
        Stop::watch(self.wall_limit)
    }
}

/// The flags of a command that makes several runs.
#[derive(clap::Args)]
pub struct BatchFlags {
    /// Where results go: a folder for each run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// Keep the runs that are done, and continue or start the rest
    #[arg(long)]
    restart: bool,

    #[command(flatten)]
    flags: RunFlags,
}

impl BatchFlags {
    pub fn options(self) -> Result<RunOptions> {
        Ok(RunOptions {
            directory: self.out,
            start: match (self.restart, self.flags.overwrite) {
                (true, _) => Start::Restart,
                (_, true) => Start::Overwrite,
                _ => Start::Fresh,
            },
            stop: self.flags.start()?,
        })
    }
}

#[derive(clap::Args)]
pub struct CaseWords {
    /// Case files, and then settings that replace theirs. A value may be a list: a,b,c
    #[arg(value_name = "CASE.in | section.key=value", required = true)]
    words: Vec<PathBuf>,
}

impl CaseWords {
    /// On rank 0, whose view of the files is the one that counts.
    pub fn files_and_overrides(&self) -> Result<(Vec<PathBuf>, Vec<String>)> {
        let is_setting = |word: &PathBuf| word.to_string_lossy().contains('=') && !word.exists();
        let (overrides, files): (Vec<_>, Vec<_>) = self.words.iter().cloned().partition(is_setting);
        let overrides = overrides.iter().map(|word| word.to_string_lossy().into());
        match files.is_empty() {
            true => Err(Error::Input("name at least one case file".into())),
            false => Ok((files, overrides.collect())),
        }
    }
}

/// Tells `run.end_time=6` from the name of a case file, which a restart may leave out.
pub fn is_override(argument: &Path) -> bool {
    let text = argument.to_string_lossy();
    let key = text.split_once('=').map(|(key, _)| key);
    key.is_some_and(|key| key.contains('.') && !key.contains('/')) && !argument.exists()
}

/// Reads `[D-]HH:MM:SS` or `MM:SS`. A bare number is refused: schedulers disagree on its unit.
pub(super) fn parse_wall_limit(text: &str) -> std::result::Result<Duration, String> {
    let number = |part: &str| part.parse::<u32>().ok().map(u64::from);
    let seconds = || {
        let (days, clock) = text.split_once('-').unwrap_or(("0", text));
        let parts: Option<Vec<u64>> = clock.split(':').map(number).collect();
        let [hours, minutes, seconds] = match parts?[..] {
            [hours, minutes, seconds] => [hours, minutes, seconds],
            [minutes, seconds] if clock == text => [0, minutes, seconds],
            _ => return None,
        };
        Some(((number(days)? * 24 + hours) * 60 + minutes) * 60 + seconds)
    };
    match seconds() {
        Some(0) => Err("the limit must be at least one second".into()),
        Some(seconds) => Ok(Duration::from_secs(seconds)),
        None => Err("write it as HH:MM:SS, MM:SS or D-HH:MM:SS".into()),
    }
}
