//! Finds a table's header among the titles and comments above its rows.

use super::columns::{self, Column, Layout, Unit};
use super::dialect::{self, Separator, count_numbers, filled_span};
use crate::case::text::excerpt;

pub struct Header {
    pub line: usize,
    /// That of its row of units, if it has one.
    pub last_line: usize,
    pub headings: Vec<String>,
    pub commented: bool,
}

/// The last line above the rows that names columns. It may be a comment, as NumPy writes it.
pub fn find<'a>(
    above: impl Iterator<Item = (usize, &'a str)>,
    separator: Separator,
) -> Option<Header> {
    let mut found: Option<Header> = None;
    for (line, text) in above {
        let comment = dialect::comment(text);
        let text = comment.unwrap_or(text);
        // Rows set in columns by blanks may have a header with commas, or the other way round.
        let spellings = [
            separator,
            Separator::Mark('\t'),
            Separator::Mark(','),
            Separator::Blanks,
        ];
        let mut readings = spellings
            .into_iter()
            .map(|other| headings(text, other, separator));
        let is_settled = found.as_ref().is_some_and(|header| !header.commented);
        match (readings.find(|cells| columns::is_header(cells)), &mut found) {
            (Some(headings), _) if comment.is_none() || !is_settled => {
                found = Some(Header {
                    line,
                    last_line: line,
                    headings,
                    commented: comment.is_some(),
                });
            }
            (None, Some(header))
                if header.last_line == header.line && header.commented == comment.is_some() =>
            {
                header.take_units(&separator.split(text), line);
            }
            _ => {}
        }
    }
    found
}

/// A line's cells by one `separator`, for rows that use `of_rows`. `Time (s)` stays in one piece.
fn headings(text: &str, separator: Separator, of_rows: Separator) -> Vec<String> {
    let mut headings: Vec<String> = Vec::new();
    for cell in separator.split(text) {
        match headings.last_mut() {
            Some(name) if separator == Separator::Blanks && cell.starts_with(['(', '[']) => {
                *name += cell
            }
            _ if cell.is_empty() && of_rows == Separator::Blanks => {}
            _ => headings.push(cell.into()),
        }
    }
    while headings.pop_if(|heading| heading.is_empty()).is_some() {}
    headings
}

impl Header {
    /// Adds a row such as `s, m, rad` to the headings, if that is what `cells` are.
    fn take_units(&mut self, cells: &[&str], line: usize) {
        // A row of `n/a` is a bad row.
        let is_gap = |cell: &&str| {
            ["n/a", "na", "null"].contains(&&*cell.to_lowercase()) || cell.starts_with('#')
        };
        if count_numbers(cells) > 0 || cells.iter().any(is_gap) {
            return;
        }
        let units = cells
            .iter()
            .map(|cell| cell.trim_matches(['(', ')', '[', ']']));
        let mut headings = self.headings.clone();
        for (heading, unit) in headings
            .iter_mut()
            .zip(units)
            .filter(|(_, unit)| !["", "-"].contains(unit))
        {
            *heading += &format!(" ({unit})");
        }
        let complete = cells
            .get(headings.len()..)
            .is_some_and(|rest| filled_span(rest).is_empty());
        let is_rule = cells
            .iter()
            .all(|cell| cell.len() > 1 && cell.trim_matches(['-', '=']).is_empty());
        if is_rule {
            self.last_line = line;
        } else if complete && (!self.commented || columns::is_header(&headings)) {
            (self.headings, self.last_line) = (headings, line);
        }
    }

    /// A warning if `motion.columns` contradicts a heading.
    pub fn conflict(&self, listed: &Layout) -> Option<String> {
        self.headings
            .iter()
            .zip(listed)
            .find_map(|(heading, column)| {
                let (named, used) = (Column::from_heading(heading)?, (*column)?);
                let only_adds_unit =
                    named.unit() == Some(Unit::Unstated) && named.word() == used.word();
                (named.name() != used.name() && !only_adds_unit).then(|| {
                    format!(
                        "motion.columns reads the column headed {} as {}",
                        excerpt(heading),
                        used.name()
                    )
                })
            })
    }
}
