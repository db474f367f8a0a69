//! `platesim compare`. The error of one force history against another.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::report::{Comparison, Labelled, Span};
use crate::run::Outcome;
use crate::{console, plot};

const EXAMPLES: &str = "\
The error is 2|a - b| / (|a| + |b|) in the L1 norm, over the time that both histories cover.

Examples:
  platesim compare out/heave                     viscous against inviscid
  platesim compare out/heave out/heave-fine      each model against its like
  platesim compare out/heave measured.csv --from 1 --plot measured.png";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// A run's directory
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// Another run, or a CSV file with the columns time and normal_force (or force,
    /// viscous_normal_force, inviscid_normal_force)
    other: Option<PathBuf>,

    /// Leave out earlier times
    #[arg(long, value_name = "TIME")]
    from: Option<f64>,

    /// Leave out later times
    #[arg(long, value_name = "TIME")]
    to: Option<f64>,

    /// Draw the histories compared
    #[arg(long, value_name = "FILE.png")]
    plot: Option<PathBuf>,
}

pub fn run(args: Args, team: &Team) -> Result<Outcome> {
    team.on_root(|| compare(&args))?;
    Ok(Outcome::Done)
}

fn compare(args: &Args) -> Result<()> {
    let window = Span {
        from: args.from.unwrap_or(Span::ALL.from),
        to: args.to.unwrap_or(Span::ALL.to),
    };
    if window
        .from
        .partial_cmp(&window.to)
        .is_none_or(|order| order.is_ge())
    {
        return Err(Error::Input("--from must be a time before --to".into()));
    }
    // This also keeps a slip of the hand from overwriting a table.
    if let Some(figure) = &args.plot
        && !figure
            .extension()
            .is_some_and(|extension| extension.eq_ignore_ascii_case("png"))
    {
        return Err(Error::Input(format!(
            "--plot writes a PNG, so {} must end in .png",
            figure.display()
        )));
    }
    let comparisons = match &args.other {
        Some(other) => Comparison::of_paths(&args.directory, other, window)?,
        None => vec![Comparison::of_models(&args.directory, window)?],
    };
    if comparisons
        .iter()
        .all(|comparison| comparison.agreement.span().is_none())
    {
        return Err(nothing_in_common(&comparisons[0], window));
    }
    let line = |c: &Comparison| {
        format!(
            "{}: relative L1 error of normal force {}\n",
            c.title(),
            c.agreement
        )
    };
    console::print(&comparisons.iter().map(line).collect::<String>())?;
    match &args.plot {
        Some(figure) => {
            plot::comparisons(figure, &comparisons, &args.directory, args.other.as_deref())
        }
        None => Ok(()),
    }
}

fn nothing_in_common(comparison: &Comparison, window: Span) -> Error {
    let cover = |side: &Labelled| {
        side.history
            .normal_force
            .span()
            .map_or("no time yet".into(), |span| span.to_string())
    };
    let within = if window == Span::ALL {
        ""
    } else {
        " between --from and --to"
    };
    Error::Input(format!(
        "the histories have no time in common{within}: one covers {}, the other {}",
        cover(&comparison.first),
        cover(&comparison.second)
    ))
}
