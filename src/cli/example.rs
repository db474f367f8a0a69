//! `platesim example`: the cases that are built into the binary.

use crate::case::examples::{self, Example};
use crate::console;
use crate::error::Result;
use crate::parallel::Team;
use crate::run::Outcome;

#[derive(clap::Args)]
pub struct Args {
    /// The case to print; leave it out for the list
    name: Option<String>,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    team.on_root(|| {
        match args.name {
            Some(name) => console::print(examples::find(&name)?.text)?,
            None => console::print(&list())?,
        }
        Ok(Outcome::Done)
    })
}

fn list() -> String {
    let names = examples::ALL.iter().map(|example| example.name.len());
    let width = names.max().unwrap_or(0);
    let line = |example: &Example| format!("{:width$}  {}\n", example.name, example.title());
    examples::ALL.iter().map(line).collect()
}
