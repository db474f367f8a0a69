//! A table's text → its numbers. Below the header, no line is passed over in silence.

use std::f64::consts::TAU;

use super::Table;
use super::columns::{self, Column, Layout, Unit};
use super::dialect::{self, Separator, count_numbers, filled_span};
use super::header::{self, Header};
use crate::case::text::{self, excerpt};

const FEWEST_ROWS: usize = 4;
/// The lines from which the separator is judged.
const SAMPLE: usize = 1000;
const LARGEST_NUMBER: f64 = 1e12;
const SHORTEST_INTERVAL: f64 = 1e-12;

/// A cause, and the line that it is on.
type Flaw = (Option<usize>, String);

/// An error, and each warning, starts with the file's `name`.
pub fn parse(
    name: &str,
    text: &str,
    listed: Option<Layout>,
    warnings: &mut Vec<String>,
) -> Result<Table, String> {
    let mut doubts = Vec::new();
    let table = read(text, listed, &mut doubts).map_err(|(line, cause)| match line {
        Some(line) => format!("{name}:{line}: {cause}"),
        None => format!("{name}: {cause}"),
    })?;
    warnings.extend(doubts.iter().map(|doubt| format!("{name}: {doubt}")));
    Ok(table)
}

fn read(text: &str, listed: Option<Layout>, warnings: &mut Vec<String>) -> Result<Table, Flaw> {
    let is_blank = |line: &str| {
        line.chars()
            .all(|c| c.is_whitespace() || ",;\"".contains(c))
    };
    let lines = text::lines(text).filter(move |(_, line)| !is_blank(line));
    let content = lines
        .clone()
        .filter(|(_, line)| dialect::comment(line).is_none());
    let separator = Separator::detect(content.clone().map(|(_, line)| line).take(SAMPLE));

    let first_row = first_row(content.clone(), separator)
        .ok_or((None, "there are no rows of numbers".into()))?;
    let header = header::find(
        lines.take_while(|(number, _)| *number < first_row),
        separator,
    );
    let start = header
        .as_ref()
        .filter(|header| !header.commented)
        .map_or(first_row, |header| header.last_line + 1);
    let layout = match (listed, header) {
        (Some(listed), header) => {
            warnings.extend(header.and_then(|header| header.conflict(&listed)));
            listed
        }
        (None, Some(Header { line, headings, .. })) => {
            columns::parse_header(&headings, warnings).map_err(|cause| (Some(line), cause))?
        }
        (None, None) => {
            let cause = "no header above this row names `time` and one of x, y, angle, alpha and speed; \
                         say what the columns hold, as in `columns = time, y, angle`";
            return Err((Some(first_row), cause.into()));
        }
    };

    let mut rows = Rows::new(layout);
    for (number, line) in content.skip_while(|(number, _)| *number < start) {
        rows.add(&separator.split(line), number)
            .map_err(|cause| (Some(number), cause))?;
    }
    rows.finish(warnings).map_err(|cause| (None, cause))
}

/// The first line that is a row of numbers, or would be but for a bad cell.
fn first_row<'a>(
    content: impl Iterator<Item = (usize, &'a str)> + Clone,
    separator: Separator,
) -> Option<usize> {
    let cells = content.map(|(number, line)| (number, separator.split(line)));
    // Titles and settings may hold numbers too, but are not as wide as the rows.
    let mut widths: Vec<_> = (cells.clone().take(SAMPLE))
        .map(|(_, cells)| count_numbers(&cells))
        .filter(|&count| count >= 2)
        .collect();
    widths.sort_unstable();
    let usual = *widths.get(widths.len() / 2)?;
    let is_row = |cells: &[&str]| {
        let (numbers, filled) = (count_numbers(cells), filled_span(cells));
        let starts_with_number = filled
            .first()
            .is_some_and(|cell| dialect::number(cell).is_some());
        let damaged =
            cells.len() >= usual && numbers + 1 >= usual && (numbers >= 2 || starts_with_number);
        damaged || (numbers >= 2 && numbers == filled.len())
    };
    cells
        .clone()
        .find(|(_, cells)| is_row(cells))
        .map(|(number, _)| number)
}

struct Rows {
    layout: Layout,
    /// The values of each column of the layout; empty for one that is skipped.
    values: Vec<Vec<f64>>,
    /// The first decimal mark met, and its line.
    decimal_mark: Option<(char, usize)>,
}

impl Rows {
    fn new(layout: Layout) -> Self {
        Self {
            values: vec![Vec::new(); layout.len()],
            layout,
            decimal_mark: None,
        }
    }

    fn add(&mut self, cells: &[&str], line: usize) -> Result<(), String> {
        let width = self.layout.len();
        let filled = cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1);
        if cells.len() < width || filled > width {
            let cause = if filled > width {
                "too many cells"
            } else {
                "a cell is missing"
            };
            return Err(format!(
                "{cause}: this row has {filled}, but {width} columns are named"
            ));
        }
        for (index, cell) in cells.iter().enumerate().take(width) {
            let Some(column) = self.layout[index] else {
                continue;
            };
            let value = self
                .number(cell, line)
                .map_err(|cause| format!("column {} ({}) {cause}", index + 1, column.quantity()))?;
            match self.values[index].last() {
                Some(before) if column == Column::Time && value < before + SHORTEST_INTERVAL => {
                    let fault = if value < *before {
                        "goes backwards"
                    } else {
                        "is repeated"
                    };
                    return Err(format!("the time {fault}: {value} follows {before}"));
                }
                _ => self.values[index].push(value),
            }
        }
        Ok(())
    }

    fn number(&mut self, cell: &str, line: usize) -> Result<f64, String> {
        let value = match dialect::number(cell) {
            Some(value) if value.abs() <= LARGEST_NUMBER => value,
            None if cell.is_empty() => return Err("is empty: a cell is missing".into()),
            Some(value) if value.is_finite() => {
                return Err(format!(
                    "holds {}, past the limit of {LARGEST_NUMBER:e}",
                    excerpt(cell)
                ));
            }
            _ => {
                return Err(format!(
                    "holds {}, which is not a finite number",
                    excerpt(cell)
                ));
            }
        };
        if let Some(mark) = cell.chars().find(|c| ['.', ','].contains(c)) {
            let (usual, first) = *self.decimal_mark.get_or_insert((mark, line));
            if mark != usual {
                return Err(format!(
                    "holds {}, but line {first} has `{usual}` as its decimal mark; remove any thousands separators",
                    excerpt(cell)
                ));
            }
        }
        Ok(value)
    }

    fn finish(self, warnings: &mut Vec<String>) -> Result<Table, String> {
        let used = self.layout.into_iter().zip(self.values);
        let mut columns: Vec<_> = used
            .filter_map(|(column, values)| Some((column?, values)))
            .collect();
        columns.sort_by_key(|(column, _)| *column);
        let (_, times) = columns.remove(0);
        if times.len() < FEWEST_ROWS {
            return Err(format!(
                "the table is too short: it has {} rows, and needs {FEWEST_ROWS}",
                times.len()
            ));
        }
        for (column, values) in &columns {
            let largest = values
                .iter()
                .fold(0.0, |most: f64, value| most.max(value.abs()));
            if column.unit() == Some(Unit::Unstated) && largest > 0.0 && largest < TAU + 0.01 {
                let name = column.word();
                warnings.push(format!(
                    "`{name}` is read in degrees, but looks like radians, as it never passes {largest:.3}; \
                     name the column {name}_rad or {name}_deg to say which"
                ));
            }
        }
        Ok(Table { times, columns })
    }
}
