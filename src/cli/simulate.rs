//! `platesim CASE.in`.

use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::run::Outcome;

#[derive(clap::Args)]
pub struct Args {}

pub fn run(_args: Args, _team: &Team) -> Result<Outcome> {
    Err(Error::Failure("not written yet".into()))
}
