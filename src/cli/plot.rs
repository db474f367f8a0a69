//! `platesim plot`. Figures from a run's results.

use std::path::PathBuf;

use crate::error::Result;
use crate::parallel::Team;
use crate::run::Outcome;
use crate::{console, plot};

#[derive(clap::Args)]
pub struct Args {
    /// The directory of a run, a sweep or a convergence study, which may still be in progress
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// Also draw these columns of sweep.csv over the parameters, such as `thrust,viscous_lift`
    #[arg(long, value_name = "COLUMNS", value_delimiter = ',')]
    map: Vec<String>,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    team.on_root(|| {
        let line = |report: &PathBuf| format!("The report is {}\n", report.display());
        let reports = plot::directory(&args.directory, &args.map)?;
        console::print(&reports.iter().map(line).collect::<String>())
    })?;
    Ok(Outcome::Done)
}
