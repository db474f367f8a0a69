//! `platesim compare`. The error of one force history against another.

use std::path::PathBuf;

use crate::error::{Error, Result};
use crate::parallel::Team;
use crate::results::comparison::{Comparison, Labelled, Meaning, Request};
use crate::results::history::Span;
use crate::run::Outcome;
use crate::{console, plot};

const EXAMPLES: &str = "\
The error is 2|a - b| / (|a| + |b|) in the L1 norm, over the time that both histories cover.

Examples:
  platesim compare out/heave                     viscous against inviscid
  platesim compare out/heave out/heave-fine      each model against its like
  platesim compare out/heave measured.csv --from 1 --plot measured.png
  platesim compare out/heave rig.csv --columns time,_,lift --time-shift -2.5
  platesim compare out/heave rig.csv units.chord=50mm units.speed=0.2 units.density=998 units.span=0.3";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, allow_negative_numbers = true)]
pub struct Args {
    /// A run's directory
    #[arg(value_name = "DIR")]
    directory: PathBuf,

    /// Another run, or a table whose header names the time and some loads
    other: Option<PathBuf>,

    /// Units for the table, in place of those in the run's case
    #[arg(value_name = "units.key=value", value_parser = parse_unit)]
    units: Vec<String>,

    /// A load column of forces.csv, or drag [default: each that a table names; normal_force between runs]
    #[arg(long, value_name = "NAME", value_parser = Meaning::parse)]
    load: Option<Meaning>,

    /// What the table's columns hold, as in "time (ms),_,-lift (N)"; or which to take, by heading
    /// or number, as in 1,4
    #[arg(
        long,
        value_name = "LIST",
        requires = "other",
        allow_hyphen_values = true
    )]
    columns: Option<String>,

    /// Multiply the other's loads, after any conversion of units
    #[arg(long, value_name = "FACTOR", requires = "other", value_parser = |text: &str| parse_number(text, |x| x != 0.0, "other than 0"))]
    scale: Option<f64>,

    /// Multiply the other's times, after any conversion of units
    #[arg(long, value_name = "FACTOR", requires = "other", value_parser = |text: &str| parse_number(text, |x| x > 0.0, "above 0"))]
    time_scale: Option<f64>,

    /// Then add this, in the run's units, to the other's times
    #[arg(long, value_name = "TIME", requires = "other", value_parser = |text: &str| parse_number(text, |_| true, "that is finite"))]
    time_shift: Option<f64>,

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
    if args.columns.is_some() && args.other.as_ref().is_some_and(|other| other.is_dir()) {
        return Err(Error::Input(
            "--columns is for a table; between runs, --load picks the load".into(),
        ));
    }
    let request = Request {
        window,
        load: args.load,
        columns: args.columns.as_deref(),
        units: &args.units,
        scale: args.scale,
        time_scale: args.time_scale,
        time_shift: args.time_shift.unwrap_or(0.0),
    };
    let mut warnings = Vec::new();
    let comparisons = match &args.other {
        Some(other) => request.of_paths(&args.directory, other, &mut warnings)?,
        None => request.of_models(&args.directory, &mut warnings)?,
    };
    warnings.iter().for_each(|text| log::warn!("{text}"));
    if comparisons
        .iter()
        .all(|comparison| comparison.agreement.span().is_none())
    {
        return Err(nothing_in_common(
            &comparisons[0],
            window,
            args.time_shift.is_some(),
        ));
    }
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
    match &args.plot {
        Some(figure) => {
            plot::comparisons(figure, &comparisons, &args.directory, args.other.as_deref())
        }
        None => Ok(()),
    }
}

fn parse_number(
    text: &str,
    is_legal: fn(f64) -> bool,
    legal: &str,
) -> std::result::Result<f64, String> {
    let number = text
        .parse()
        .ok()
        .filter(|&number: &f64| number.is_finite() && is_legal(number));
    number.ok_or_else(|| format!("expected a number {legal}"))
}

fn parse_unit(text: &str) -> std::result::Result<String, &'static str> {
    let is_unit = text.to_lowercase().starts_with("units.");
    is_unit
        .then(|| text.into())
        .ok_or("after the run and the table, only settings such as units.chord=50mm may follow")
}

fn nothing_in_common(comparison: &Comparison, window: Span, is_shifted: bool) -> Error {
    let cover = |side: &Labelled| {
        side.history
            .span()
            .map_or("no time yet".into(), |span| span.to_string())
    };
    let within = if window == Span::ALL {
        ""
    } else {
        " between --from and --to"
    };
    let start = comparison.second.history.span().map(|span| span.from);
    let cure = match start {
        Some(start) if start > 0.0 && !is_shifted && window == Span::ALL => format!(
            "; --time-shift -{} would start it at t = 0",
            (start * 1e6).round() / 1e6
        ),
        _ => "; --time-scale and --time-shift move the other".into(),
    };
    Error::Input(format!(
        "the histories have no time in common{within}: one covers {}, the other {}{cure}",
        cover(&comparison.first),
        cover(&comparison.second)
    ))
}
