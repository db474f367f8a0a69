//! `platesim compare`. The error of one force history against another.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::results::comparison::{Comparison, Request};
use crate::run::Outcome;
use crate::{console, plot};

const EXAMPLES: &str = "\
The error is 2|a - b| / (|a| + |b|) in the L1 norm, over the time that both histories cover.

Examples:
  platesim compare out/heave                     viscous against inviscid
  platesim compare out/heave out/heave-fine      each model against its like
  platesim compare out/heave measured.csv --from 1 --plot measured.png
  platesim compare out/tandem frames.csv --plate rear --rate 200
  platesim compare out/heave rig.csv --columns time,_,lift --time-shift -2.5
  platesim compare out/heave rig.csv units.chord=50mm units.speed=0.2 units.density=998 units.span=0.3";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    #[command(flatten)]
    request: Request,

    /// Draw the histories compared
    #[arg(long, value_name = "FILE.png")]
    plot: Option<PathBuf>,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    team.on_root(|| compare(&args))?;
    Ok(Outcome::Done)
}

fn compare(Args { request, plot }: &Args) -> Result<()> {
    // This also keeps a slip of the hand from overwriting a table.
    let is_png = |path: &&PathBuf| {
        path.extension()
            .is_some_and(|end| end.eq_ignore_ascii_case("png"))
    };
    if let Some(figure) = plot.iter().find(|path| !is_png(path)) {
        let figure = figure.display();
        return Err(Error::Input(format!(
            "--plot writes a PNG, so {figure} must end in .png"
        )));
    }
    let mut warnings = Vec::new();
    let comparisons = request.compare(&mut warnings);
    warnings.iter().for_each(|text| log::warn!("{text}"));
    let comparisons = comparisons?;
    let line = |c: &Comparison| {
        format!(
            "{}: relative L1 error of {} {} ({} against {})\n",
            c.title(),
            c.first.load.name.replace('_', " "),
            c.agreement,
            c.first.origin,
            c.second.origin
        )
    };
    console::print(&comparisons.iter().map(line).collect::<String>())?;
    plot.iter().try_for_each(|figure| {
        plot::comparisons(
            figure,
            &comparisons,
            &request.directory,
            request.other.as_deref(),
        )
    })
}
