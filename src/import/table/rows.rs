//! A table's rows → its numbers. No row is passed over in silence.

use super::dialect;
use super::layout::{Table, content, filled_width};
use super::selection::TableColumn;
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
    pub timeless: Vec<usize>,
}

impl Table<'_> {
    /// The `time` and some `columns`, of the `named` that a row may have.
    pub fn numbers(
        &self,
        time: &TableColumn,
        columns: &[&TableColumn],
        named: usize,
        gaps: Gaps,
    ) -> Result<Numbers, String> {
        let wanted = [&[time], columns].concat();
        let mut numbers = Numbers {
            columns: vec![Vec::new(); columns.len()],
            ..Numbers::default()
        };
        // Rows may all stop short of a column of remarks.
        let fewest =
            (wanted.iter().map(|column| column.place + 1)).fold(self.width.min(named), usize::max);
        let (mut mark, mut row) = (DecimalMark::default(), Vec::new());
        for (line, text) in content(self.text).skip_while(|(line, _)| *line < self.start) {
            let cells = self.separator.split(text);
            let filled = filled_width(&cells);
            if filled > named || (cells.len() < fewest && gaps == Gaps::Refuse) {
                let fault = ["a cell is missing", "too many cells"][usize::from(filled > named)];
                let cause =
                    format!("{fault}: this row has {filled}, but {named} columns are named");
                return Err(self.at(line, &cause));
            }
            row.clear();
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
        Ok(numbers)
    }

    /// Whether the column at `place` holds no number but zero, so that nothing is lost with it.
    pub fn is_idle(&self, place: usize) -> bool {
        let rows = content(self.text).skip_while(|(line, _)| *line < self.start);
        let mut cells = rows.map(|(_, text)| {
            let cell = self.separator.split(text).get(place).copied();
            cell.and_then(dialect::number).unwrap_or(0.0)
        });
        cells.all(|value| value == 0.0)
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
    const MOST_SHOWN: usize = 8;
    let shown: Vec<_> = lines
        .iter()
        .take(MOST_SHOWN)
        .map(usize::to_string)
        .collect();
    let shown = shown.join(", ");
    match lines.len() {
        1 => format!("line {shown}"),
        ..=MOST_SHOWN => format!("lines {shown}"),
        count => format!("lines {shown} and {} more", count - MOST_SHOWN),
    }
}
