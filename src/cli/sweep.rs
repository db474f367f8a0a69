//! `platesim sweep`: many runs from case files and lists of values.

use std::path::PathBuf;

use super::flags::{CampaignFlags, is_override};
use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::run::Outcome;
use crate::run::sweep::sweep;

const EXAMPLES: &str = "\
Examples:
  platesim sweep heave.in motion.strouhal=0.1,0.2,0.4 motion.kc=1,2 --out out/heaving
  mpirun -n 16 platesim sweep input/study/*.in --out out/study --restart";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// Case files, which may hold lists, and then section.key=a,b,c for all of them
    #[arg(value_name = "CASE.in | section.key=a,b,c", required = true)]
    words: Vec<PathBuf>,

    #[command(flatten)]
    flags: CampaignFlags,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    let options = args.flags.options()?;
    // Only rank 0 reads the files, so only its view of them counts.
    let (overrides, files): (Vec<_>, Vec<_>) =
        args.words.into_iter().partition(|word| is_override(word));
    let overrides: Vec<String> = overrides
        .iter()
        .map(|word| word.to_string_lossy().into())
        .collect();
    team.on_root(|| match files.is_empty() {
        true => Err(Error::Input("name at least one case file".into())),
        false => Ok(()),
    })?;
    sweep(&files, &overrides, &options, team)
}
