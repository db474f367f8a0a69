//! The arguments that the commands which run cases have in common.

use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::error::Result;
use crate::run::{Options, Start, Stop};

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
pub struct CampaignFlags {
    /// Where results go: a folder for each run
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// Keep the runs that are done, and continue or start the rest
    #[arg(long)]
    restart: bool,

    #[command(flatten)]
    flags: RunFlags,
}

impl CampaignFlags {
    pub fn options(self) -> Result<Options> {
        Ok(Options {
            directory: self.out,
            start: match (self.restart, self.flags.overwrite) {
                (true, _) => Start::Restart,
                (_, true) => Start::Overwrite,
                _ => Start::Fresh,
            },
            stop: self.flags.start()?,
            quiet: self.flags.quiet,
        })
    }
}

/// Tells `run.end_time=6` from the name of a case file, which a restart may leave out.
pub fn is_override(argument: &Path) -> bool {
    let text = argument.to_string_lossy();
    let key = text.split_once('=').map(|(key, _)| key);
    key.is_some_and(|key| key.contains('.') && !key.contains('/')) && !argument.exists()
}

/// Reads `[D-]HH:MM:SS` or `MM:SS`. A bare number is refused: schedulers disagree on its unit.
fn parse_wall_limit(text: &str) -> std::result::Result<Duration, String> {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wall_limits_read_as_slurm_writes_them() {
        for (text, seconds) in [("01:02:03", 3723), ("4:59", 299), ("2-00:00:01", 172_801)] {
            assert_eq!(parse_wall_limit(text), Ok(Duration::from_secs(seconds)));
        }
        for text in ["", "90", "0:00", "1:2:3:4", "1-10:00", "-1:00", "1h"] {
            assert!(parse_wall_limit(text).is_err(), "{text}");
        }
    }
}
