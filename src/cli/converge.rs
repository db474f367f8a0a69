//! `platesim converge`: the observed order and an error estimate, from three resolutions.

use std::path::PathBuf;

use super::flags::BatchFlags;
use crate::error::Result;
use crate::parallel::Team;
use crate::run::Outcome;
use crate::run::converge::converge;

const EXAMPLES: &str = "\
Examples:
  mpirun -n 4 platesim converge heave.in --out out/heave-error
  platesim converge heave.in run.model=inviscid --ratio 2 --out out/sheet-error";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The case file. A coarser and a finer run are made beside its own
    #[arg(value_name = "CASE.in")]
    case: PathBuf,

    /// Settings that replace the case file's
    #[arg(value_name = "section.key=value")]
    overrides: Vec<String>,

    /// How much finer each run's grid and step are than the last's
    #[arg(long, default_value_t = 1.5, value_parser = parse_ratio)]
    ratio: f64,

    #[command(flatten)]
    flags: BatchFlags,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    let options = args.flags.options()?;
    converge(&args.case, &args.overrides, args.ratio, &options, team)
}

fn parse_ratio(text: &str) -> std::result::Result<f64, &'static str> {
    match text.parse() {
        Ok(ratio @ 1.25..=4.0) => Ok(ratio),
        _ => Err("expected a number from 1.25 to 4"),
    }
}
