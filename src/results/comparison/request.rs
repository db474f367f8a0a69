//! What to compare, and how to read and adjust the other side.

use std::path::PathBuf;

use super::loads::Meaning;
use crate::results::history::Span;

#[derive(Clone, clap::Args)]
pub struct Request {
    /// A run's directory
    #[arg(value_name = "DIR")]
    pub directory: PathBuf,

    /// Another run, or a table whose header names the time and some loads
    pub other: Option<PathBuf>,

    /// Units for the table, in place of those in the run's case
    #[arg(value_name = "units.key=value", value_parser = parse_unit)]
    pub units: Vec<String>,

    /// Which of several plates [default: the first]
    #[arg(long, value_name = "NAME")]
    pub plate: Option<String>,

    /// A load column of forces.csv, or drag [default: each that a table names; normal_force between runs]
    #[arg(long, value_name = "NAME", value_parser = Meaning::parse)]
    pub load: Option<Meaning>,

    /// What the table's columns hold, as in "time (ms),_,-lift (N)"; or which to take, by heading
    /// or number, as in 1,4
    #[arg(
        long,
        value_name = "LIST",
        requires = "other",
        allow_hyphen_values = true
    )]
    pub columns: Option<String>,

    /// Rows a second, for a table that counts frames or has no time
    #[arg(long, value_name = "HZ", requires = "other", value_parser = positive)]
    pub rate: Option<f64>,

    /// Multiply the other's loads, after any conversion of units
    #[arg(long, value_name = "FACTOR", requires = "other", value_parser = nonzero)]
    pub scale: Option<f64>,

    /// Multiply the other's times, after any conversion of units
    #[arg(long, value_name = "FACTOR", requires = "other", value_parser = positive)]
    pub time_scale: Option<f64>,

    /// Then add this, in the run's units, to the other's times
    #[arg(long, value_name = "TIME", requires = "other", value_parser = finite)]
    pub time_shift: Option<f64>,

    /// Leave out earlier times
    #[arg(long, value_name = "TIME")]
    pub from: Option<f64>,

    /// Leave out later times
    #[arg(long, value_name = "TIME")]
    pub to: Option<f64>,
}

impl Request {
    pub fn window(&self) -> Span {
        let (from, to) = (
            self.from.unwrap_or(Span::ALL.from),
            self.to.unwrap_or(Span::ALL.to),
        );
        Span { from, to }
    }
}

fn finite(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or("expected a finite number")
}

fn nonzero(text: &str) -> Result<f64, &'static str> {
    let number = finite(text).ok().filter(|&number| number != 0.0);
    number.ok_or("expected a number other than 0")
}

fn positive(text: &str) -> Result<f64, &'static str> {
    let number = finite(text).ok().filter(|&number| number > 0.0);
    number.ok_or("expected a number above 0")
}

fn parse_unit(text: &str) -> Result<String, &'static str> {
    let setting = Some(text.to_string()).filter(|text| text.to_lowercase().starts_with("units."));
    setting.ok_or("after the run and the table, only settings such as units.chord=50mm may follow")
}
