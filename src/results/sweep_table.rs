//! sweep.csv: a row of typed cells for each run. The sweep writes it; `plot` and Python read it.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use crate::error::{Context, Result};
use crate::storage::files;

pub const VERSION_COLUMN: &str = "format_version";
pub const FORMAT_VERSION: u32 = 1;

/// The first two columns, which tell a sweep's table from a user's own file of the same name.
const NAME_COLUMNS: [&str; 2] = ["run", "case"];
/// Ends the name of a column that says whether the means to its right have settled.
const SETTLED: &str = "_settled";

#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    Empty,
    /// Always finite.
    Number(f64),
    Flag(bool),
    Text(String),
}

impl Cell {
    /// A number if `text` is one.
    pub fn parse(text: &str) -> Self {
        match text.parse::<f64>() {
            Ok(number) if number.is_finite() => Self::Number(number),
            _ if text.is_empty() => Self::Empty,
            _ => Self::Text(text.into()),
        }
    }

    pub fn number(&self) -> Option<f64> {
        match *self {
            Self::Number(number) => Some(number),
            _ => None,
        }
    }

    /// As the file has it. An apostrophe keeps a spreadsheet from running text as a formula.
    fn encode(&self) -> String {
        match self {
            Self::Text(text) if needs_apostrophe(text) => format!("'{text}"),
            _ => self.to_string(),
        }
    }

    fn decode(column: &str, text: &str) -> Self {
        match (text.strip_prefix('\''), text.parse()) {
            (Some(text), _) if needs_apostrophe(text) => Self::Text(text.into()),
            (_, Ok(flag)) if column.ends_with(SETTLED) => Self::Flag(flag),
            _ if NAME_COLUMNS.contains(&column) => Self::Text(text.into()),
            _ => Self::parse(text),
        }
    }
}

/// Text that has apostrophes of its own gets one more, so that it reads back as it was.
fn needs_apostrophe(text: &str) -> bool {
    text.trim_start_matches(|c: char| c == '\'' || c.is_whitespace())
        .starts_with(['=', '+', '-', '@'])
}

impl From<Option<f64>> for Cell {
    fn from(number: Option<f64>) -> Self {
        let finite = number.filter(|number| number.is_finite());
        finite.map_or(Self::Empty, Self::Number)
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Empty => Ok(()),
            Self::Number(number) => out.pad(format!("{number:?}").trim_end_matches(".0")),
            Self::Flag(flag) => flag.fmt(out),
            Self::Text(text) => text.fmt(out),
        }
    }
}

/// One run of a sweep.
#[derive(Clone, Debug)]
pub struct SweepRow {
    columns: Arc<[String]>,
    /// One for each column.
    pub cells: Vec<Cell>,
}

impl SweepRow {
    /// Empty if the table has no such column.
    pub fn cell(&self, column: &str) -> &Cell {
        let index = self.columns.iter().position(|name| name == column);
        index.map_or(&Cell::Empty, |index| &self.cells[index])
    }

    pub fn number(&self, column: &str) -> Option<f64> {
        self.cell(column).number()
    }

    /// The name of the run's folder.
    pub fn run(&self) -> String {
        self.cell("run").to_string()
    }

    /// The stem of its case file.
    pub fn case(&self) -> String {
        self.cell("case").to_string()
    }

    /// Whether `column` holds a mean that has not settled.
    pub fn is_unsettled(&self, column: &str) -> bool {
        let left = self.columns.iter().zip(&self.cells);
        let flags = left.take_while(|(name, _)| *name != column);
        let nearest = flags.filter(|(name, _)| name.ends_with(SETTLED)).last();
        let uncertainty = format!("{}_uncertainty", column.trim_end_matches("_uncertainty"));
        self.columns.contains(&uncertainty)
            && nearest.is_some_and(|(_, flag)| *flag == Cell::Flag(false))
    }
}

pub struct SweepTable {
    /// Those with a `.` in their names, such as `motion.kc`, are the swept keys.
    pub columns: Arc<[String]>,
    pub rows: Vec<SweepRow>,
}

impl SweepTable {
    pub fn read(path: &Path) -> Result<Self> {
        let (table, damage) = Self::read_sound_rows(path)?;
        let mut needed = NAME_COLUMNS.iter().chain(&["status"]);
        let missing = needed.find(|&needed| !table.columns.iter().any(|name| name == needed));
        let cause = missing.map(|name| format!("it has no column `{name}`"));
        match cause.or(damage.map(|cause| cause.to_string())) {
            Some(cause) => Err(files::unreadable(path, cause)),
            None => Ok(table),
        }
    }

    /// The rows that can still be read, or none if the file is not a sweep's table.
    pub fn salvage(path: &Path) -> Result<Option<Vec<SweepRow>>> {
        let (table, _) = Self::read_sound_rows(path)?;
        let is_ours = table.columns.iter().take(2).eq(NAME_COLUMNS);
        Ok(is_ours.then_some(table.rows))
    }

    /// Also gives what is wrong with the first of the other rows.
    fn read_sound_rows(path: &Path) -> Result<(Self, Option<csv::Error>)> {
        let malformed = |cause| files::unreadable(path, cause);
        let mut reader = csv::Reader::from_path(path).map_err(malformed)?;
        let header = reader.headers().map_err(malformed)?;
        let columns: Arc<[String]> = header.iter().map(String::from).collect();
        let (mut rows, mut damage) = (Vec::new(), None);
        for record in reader.records() {
            match record {
                Ok(texts) => rows.push(SweepRow {
                    columns: columns.clone(),
                    cells: (columns.iter().zip(&texts))
                        .map(|(column, text)| Cell::decode(column, text))
                        .collect(),
                }),
                Err(cause) => damage = damage.or(Some(cause)),
            }
        }
        let is_newer = |row: &SweepRow| row.number(VERSION_COLUMN) > Some(FORMAT_VERSION.into());
        if rows.iter().any(is_newer) {
            return Err(files::unreadable(path, "a newer platesim wrote it"));
        }
        Ok((Self { columns, rows }, damage))
    }

    /// Each row has its cells under the same names, in the same order. With no rows there is no file.
    pub fn write(path: &Path, rows: impl Iterator<Item = Vec<(String, Cell)>>) -> Result<()> {
        let (doing, mut rows) = (|| files::cannot_write(path), rows.peekable());
        let Some(first) = rows.peek() else {
            return files::remove(path);
        };
        let mut writer = csv::Writer::from_writer(Vec::new());
        let header = first.iter().map(|(name, _)| name);
        writer.write_record(header).context(doing)?;
        for row in rows {
            let texts = row.iter().map(|(_, cell)| cell.encode());
            writer.write_record(texts).context(doing)?;
        }
        files::replace(path, writer.into_inner().context(doing)?)
    }
}
