//! `platesim check`: what a case resolves to and what it will cost, without running it.

use std::path::PathBuf;

use crate::error::Result;
use crate::parallel::Team;
use crate::run::{self, Outcome};
use crate::{case, console};

#[derive(clap::Args)]
pub struct Args {
    /// The case file
    #[arg(value_name = "CASE.in")]
    case: PathBuf,

    /// Settings that replace the case file's
    #[arg(value_name = "section.key=value")]
    overrides: Vec<String>,
}

/// The sizes are comments, so that the output is itself a case file.
pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    team.on_root(|| {
        let case = case::load(&args.case, &args.overrides)?;
        case.warnings.iter().for_each(|text| log::warn!("{text}"));
        let mut text = case.bundle().case + "\n";
        for &kind in &case.models {
            let size = run::estimate(kind, &case);
            text += &format!(
                "# {}: {}, {:.1} MB of memory\n#   roughly {} on one core; at most {} ranks\n",
                kind.name(),
                run::describe_size(kind, &case),
                size.bytes as f64 / 1e6,
                console::duration(size.seconds),
                size.most_ranks,
            );
        }
        console::print(&text)?;
        Ok(Outcome::Done)
    })
}
