//! `platesim sweep`: many runs from case files and lists of values.

use super::flags::{BatchFlags, CaseWords};
use crate::error::Result;
use crate::parallel::Team;
use crate::run::Outcome;
use crate::run::sweep::sweep;

const EXAMPLES: &str = "\
Examples:
  platesim sweep heave.in motion.strouhal=0.1,0.2,0.4 motion.kc=1,2 --out out/heaving
  platesim sweep tandem.in motion.rear.x=1.5:0.5:3 run.settle=0.02 --out out/spacing
  mpirun -n 16 platesim sweep input/study/*.in --out out/study --restart";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    words: CaseWords,

    #[command(flatten)]
    flags: BatchFlags,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    let options = args.flags.options()?;
    let (files, overrides) = team.on_root(|| args.words.files_and_overrides())?;
    sweep(&files, &overrides, &options, team)
}
