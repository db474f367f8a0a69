//! Arguments in, exit status out.
//!
//! Each subcommand has a file with its `run`. Every rank gets the same result.
//! Results and progress go to standard output through
//! [`crate::console`]; warnings and errors go to standard error through `log`.

mod check;
mod compare;
mod converge;
mod example;
mod flags;
mod plot;
mod simulate;
mod sweep;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::console;
use crate::error::{Error, Result};
use crate::parallel::{self, Team};
use crate::run::{Outcome, Stop};

const EXAMPLES: &str = "\
Examples:
  platesim example                               list the built-in cases
  platesim example heave > heave.in              start from a built-in case
  platesim check heave.in                        see what it resolves to, and its size
  mpirun -n 4 platesim heave.in                  run both models into out/heave
  platesim heave.in viscous.reynolds=500 --out out/re500
  platesim heave.in --restart --wall-limit 01:00:00
  platesim heave.in --restart run.end_time=6     extend a finished run
  platesim heave.in run.end_time=100 run.settle=0.01 --overwrite
  platesim plot out/heave                        figures and report.html
  platesim sweep heave.in motion.strouhal=0.1:0.1:0.4 --out out/sweep

Exit status: 0 done; 2 bad command line or input; 75 stopped on a checkpoint with work left;
1 anything else. RUST_LOG=debug gives more detail, RUST_LOG=warn less.";

/// The 2D flow round thin plates, driven or free, rigid or bending: by Navier-Stokes and by a vortex
/// sheet, from one case file.
#[derive(Parser)]
#[command(
    name = "platesim",
    after_help = EXAMPLES,
    args_conflicts_with_subcommands = true,
    subcommand_negates_reqs = true,
    arg_required_else_help = true
)]
struct Cli {
    #[command(subcommand)]
    command: Option<Command>,

    #[command(flatten)]
    simulate: simulate::Args,

    /// Print the version, the MPI and HDF5 libraries, and the vector instructions in use
    #[arg(short = 'V', long)]
    version: bool,
}

#[derive(Subcommand)]
enum Command {
    /// Run a case; the word `run` may be left out
    Run(simulate::Args),
    /// Validate a case, and print it with its defaults and its cost; or list a sweep's runs
    Check(flags::CaseWords),
    /// List the built-in cases, or print one
    Example {
        /// The case to print; leave it out for the list
        name: Option<String>,
    },
    /// Relative L1 error of a load: between a run's models, or against a run or a table
    Compare(compare::Args),
    /// Draw a run's or a sweep's figures, animation and report.html
    Plot(plot::Args),
    /// Run every combination of case files and listed values
    Sweep(sweep::Args),
    /// Refine the grid, the step and the modes; give error bars for the loads and their means
    Converge(converge::Args),
}

/// Runs the `platesim` command with the process's arguments.
pub fn main() -> ExitCode {
    let prepared = Stop::prepare().and(crate::simd::check_cap());
    ExitCode::from(parallel::with_world(|team| {
        console::start(team.is_root());
        let cli = match Cli::try_parse() {
            Ok(cli) => cli,
            Err(usage) => {
                // There is nowhere to report a closed output.
                team.is_root().then(|| usage.print().ok());
                return usage.exit_code() as u8;
            }
        };
        match team.agree(prepared).and_then(|()| dispatch(cli, team)) {
            Ok(outcome) => outcome.exit_status(),
            Err(error) => {
                team.is_root().then(|| console::report(&error));
                error.exit_status()
            }
        }
    }))
}

fn dispatch(cli: Cli, team: &Team) -> Result<Outcome> {
    let on_root = |work: &dyn Fn() -> Result<()>| team.on_root(work).map(|()| Outcome::Done);
    match cli.command {
        Some(Command::Run(args)) => simulate::run(args, team),
        Some(Command::Check(words)) => on_root(&|| check::run(&words)),
        Some(Command::Example { name }) => on_root(&|| example::run(name.as_deref())),
        Some(Command::Compare(args)) => compare::run(args, team),
        Some(Command::Plot(args)) => plot::run(args, team),
        Some(Command::Sweep(args)) => sweep::run(args, team),
        Some(Command::Converge(args)) => converge::run(args, team),
        None if cli.version => on_root(&|| console::print(&version())),
        None => simulate::run(cli.simulate, team),
    }
}

/// A misspelt subcommand would otherwise be reported as a missing case file.
fn refuse_misspelt_command(case: &Path) -> Result<()> {
    let (word, cli) = (case.to_string_lossy(), Cli::command());
    let names = cli.get_subcommands().map(|command| command.get_name());
    let nearest = names
        .map(|name| (strsim::damerau_levenshtein(&word, name), name))
        .min();
    match nearest {
        Some((1..=2, name)) if !case.is_file() && case.extension().is_none() => Err(Error::Input(
            format!("`{word}` is neither a command nor a case file; did you mean `{name}`?"),
        )),
        _ => Ok(()),
    }
}

fn version() -> String {
    format!(
        "platesim {}\nMPI: {}\nHDF5: {}\nvector instructions: {}\n",
        env!("CARGO_PKG_VERSION"),
        parallel::library_version(),
        crate::storage::h5::library_version(),
        crate::simd::chosen().name(),
    )
}
