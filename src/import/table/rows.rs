//! A table's rows → its numbers. No row is passed over in silence.

use super::dialect;
use super::layout::{Table, filled_width};
use super::selection::TableColumn;
use super::time::TimeSource;
use crate::import::text::excerpt;

/// Of a time, as a logger's clock may count nanoseconds from 1970, and of any other number.
const LARGEST: [f64; 2] = [1e19, 1e12];
const SHORTEST_INTERVAL: f64 = 1e-12;

/// What to do about a cell that holds no number.
#[derive(Clone, Copy, PartialEq)]
pub enum Gaps {
    Refuse,
    /// The cell becomes NaN, and a row without a time is left out.
    Note,
}

#[derive(Default)]
pub struct Numbers {
    /// Each row's line in the file.
    pub lines: Vec<usize>,
    /// They increase.
    pub times: Vec<f64>,
    pub columns: Vec<Vec<f64>>,
    /// The lines that were left out.
    timeless: Vec<usize>,
    /// Those of rows that are counted, and follow a line that is not.
    after_blanks: Vec<usize>,
}

impl Table<'_> {
    /// The `time` and some `columns`, of the `named` that a row may have.
    pub fn numbers(
        &self,
        time: &TimeSource,
        columns: &[&TableColumn],
        named: usize,
        gaps: Gaps,
        warnings: &mut Vec<String>,
    ) -> Result<Numbers, String> {
        let wanted = Vec::from_iter(time.column().into_iter().chain(columns.iter().copied()));
        let mut numbers = Numbers {
            columns: vec![Vec::new(); columns.len()],
            ..Numbers::default()
        };
        // Rows may all stop short of a column of remarks.
        let fewest =
            (wanted.iter().map(|column| column.place + 1)).fold(self.width.min(named), usize::max);
        let (mut mark, mut row) = (DecimalMark::default(), Vec::new());
        let mut previous = None;
        for (count, (line, text)) in self.rows().enumerate() {
            let cells = self.separator.split(text);
            let filled = filled_width(&cells);
            if filled > named || (cells.len() < fewest && gaps == Gaps::Refuse) {
                let fault = ["a cell is missing", "too many cells"][usize::from(filled > named)];
                let cause =
                    format!("{fault}: this row has {filled}, but {named} columns are named");
                return Err(self.at(line, &cause));
            }
            row.clear();
            if time.column().is_none() {
                if previous
                    .replace(line)
                    .is_some_and(|previous| line > previous + 1)
                {
                    numbers.after_blanks.push(line);
                }
                row.push(count as f64);
            }
            for TableColumn { place, heading, .. } in wanted.iter().copied() {
                let name = &heading.name;
                let blame =
                    |cause| self.at(line, &format!("column {} ({name}) {cause}", place + 1));
                // In a short row, there is no telling which cell is missing.
                let cell = cells
                    .get(*place)
                    .filter(|_| cells.len() >= fewest)
                    .unwrap_or(&"");
                let limit = LARGEST[row.len().min(1)];
                row.push(match (number(cell, limit), gaps) {
                    (Ok(value), _) => mark.check(cell, line).map(|()| value).map_err(blame)?,
                    (Err(_), Gaps::Note) if is_gap(cell) => f64::NAN,
                    (Err(cause), _) => return Err(blame(cause)),
                });
            }
            numbers
                .add(line, &row)
                .map_err(|cause| self.at(line, &cause))?;
        }
        if !numbers.timeless.is_empty() {
            warnings.push(format!(
                "left out for want of a time: {}",
                list_lines(&numbers.timeless)
            ));
        }
        if !numbers.after_blanks.is_empty() {
            warnings.push(format!(
                "what is blank or a comment before {} is not counted as a row, so takes no time",
                list_lines(&numbers.after_blanks)
            ));
        }
        if let TimeSource::Count(Some(column), _) = time {
            self.check_count(column, &numbers, warnings)?;
        }
        Ok(numbers)
    }

    /// A rate is for whole frames, and would be wrong for a column that is a time already.
    fn check_count(
        &self,
        column: &TableColumn,
        numbers: &Numbers,
        warnings: &mut Vec<String>,
    ) -> Result<(), String> {
        let (shown, option) = (column.describe(), self.vocabulary.rate_option);
        if let Some(row) = numbers.times.iter().position(|count| count.fract() != 0.0) {
            let cause = format!(
                "{option} is for a count of frames, but the {shown} holds {}; leave out one or the other",
                numbers.times[row]
            );
            return Err(self.at(numbers.lines[row], &cause));
        }
        let least = numbers
            .times
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .reduce(f64::min);
        if let Some(step) = least.filter(|&step| step > 1.0) {
            warnings.push(format!("the {shown} rises by {step} or more from row to row, and {option} is taken as its rise in a second"));
        }
        Ok(())
    }

    /// For each column, whether it holds any number but zero, which would be lost with it.
    pub fn have_numbers(&self) -> Vec<bool> {
        let mut found = vec![false; self.widest()];
        for (_, text) in self.rows() {
            for (found, cell) in found.iter_mut().zip(self.separator.split(text)) {
                *found = *found || dialect::number(cell).is_some_and(|value| value != 0.0);
            }
        }
        found
    }
}

impl Numbers {
    fn add(&mut self, line: usize, row: &[f64]) -> Result<(), String> {
        let time = row[0];
        match self.times.last() {
            _ if time.is_nan() => self.timeless.push(line),
            Some(&before)
                if time - before < SHORTEST_INTERVAL.max(2.0 * f64::EPSILON * time.abs()) =>
            {
                let fault = if time < before {
                    "goes backwards"
                } else {
                    "is repeated"
                };
                return Err(format!("the time {fault}: {time} follows {before}"));
            }
            _ => {
                self.lines.push(line);
                self.times.push(time);
                for (column, &value) in self.columns.iter_mut().zip(&row[1..]) {
                    column.push(value);
                }
            }
        }
        Ok(())
    }
}

/// A number that cannot be read, such as `(0.5)` or `0.5-`, is no gap.
fn is_gap(cell: &str) -> bool {
    cell.starts_with('#') || !cell.contains(char::is_numeric)
}

fn number(cell: &str, limit: f64) -> Result<f64, String> {
    match dialect::number(cell) {
        Some(value) if value.abs() <= limit => Ok(value),
        None if cell.is_empty() => Err("is empty: a cell is missing".into()),
        Some(value) if value.is_finite() => Err(format!(
            "holds {}, past the limit of {limit:e}",
            excerpt(cell)
        )),
        _ => Err(format!(
            "holds {}, which is not a finite number",
            excerpt(cell)
        )),
    }
}

/// The first decimal mark met, and its line.
#[derive(Default)]
struct DecimalMark(Option<(char, usize)>);

impl DecimalMark {
    fn check(&mut self, cell: &str, line: usize) -> Result<(), String> {
        let Some(mark) = cell.chars().find(|c| ['.', ','].contains(c)) else {
            return Ok(());
        };
        match *self.0.get_or_insert((mark, line)) {
            (usual, first) if usual != mark => Err(format!(
                "holds {}, but line {first} has `{usual}` as its decimal mark; remove any thousands separators",
                excerpt(cell)
            )),
            _ => Ok(()),
        }
    }
}

/// Such as "lines 4, 9 and 12 more".
pub fn list_lines(lines: &[usize]) -> String {
    let plural = if lines.len() == 1 { "" } else { "s" };
    format!("line{plural} {}", list_some(lines))
}

/// The first few `items`, and how many more there are.
pub fn list_some(items: &[impl ToString]) -> String {
    const MOST_SHOWN: usize = 8;
    let shown = Vec::from_iter(items.iter().take(MOST_SHOWN).map(ToString::to_string)).join(", ");
    match items.len() {
        ..=MOST_SHOWN => shown,
        count => format!("{shown} and {} more", count - MOST_SHOWN),
    }
}
