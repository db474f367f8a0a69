//! Finds a table's header among the titles and comments above its rows.

use super::dialect::{self, Separator, count_numbers, filled_span};
use super::heading::Heading;

/// In bytes. A heading between blanks does not go on beyond this.
const LONGEST_PHRASE: usize = 200;

pub struct Header {
    pub line: usize,
    /// That of its row of units, if it has one.
    pub last_line: usize,
    pub headings: Vec<Heading>,
    pub commented: bool,
}

type Test<'a> = &'a dyn Fn(&[Heading]) -> bool;

/// The last line above the rows that `is_header`. It may be a comment, as NumPy writes it, and
/// may use the rows' `separator` or one of the `others`.
pub fn find<'a>(
    above: impl Iterator<Item = (usize, &'a str)>,
    separator: Separator,
    others: &[Separator],
    width: usize,
    is_header: Test,
) -> Option<Header> {
    let mut found: Option<Header> = None;
    for (line, text) in above {
        // Tecplot's names may have other lines between them and the rows, as a comment may.
        let variables = text
            .split_once('=')
            .filter(|(key, _)| key.trim().eq_ignore_ascii_case("variables"));
        let comment = dialect::comment(text).or(variables.map(|(_, names)| names));
        let text = comment.unwrap_or(text);
        // Fluent puts the whole line in brackets.
        let is_listed = text.starts_with("(\"") && text.trim_end().ends_with(')');
        let text = if is_listed {
            &text[1..text.trim_end().len() - 1]
        } else {
            text
        };
        // OpenFOAM may put a vector's three names in brackets.
        let unbracketed = text
            .contains("(total_x")
            .then(|| text.replace(['(', ')'], " "));
        let text = unbracketed.as_deref().unwrap_or(text);
        // A line with the rows' own comma or semicolon is not split in any other way.
        let is_own =
            matches!(separator, Separator::Mark(mark @ (',' | ';')) if text.contains(mark));
        let spellings = [&separator]
            .into_iter()
            .chain(others.iter().filter(|_| !is_own));
        let readings = spellings.map(|&other| headings(text, other, separator, width));
        let readings = readings.filter(|cells| is_header(cells));
        let is_settled = found.as_ref().is_some_and(|header| !header.commented);
        match (
            readings.min_by_key(|cells| cells.len().abs_diff(width)),
            &mut found,
        ) {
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

/// Whether there is a word for each of `width` columns, and they are not all units.
pub fn could_name(headings: &[Heading], width: usize) -> bool {
    let cells: Vec<_> = headings
        .iter()
        .map(|heading| heading.text.as_str())
        .collect();
    // The rows may stop short of a column of remarks, but a title has no units.
    let has_unit = headings.iter().any(|heading| !heading.unit.is_empty());
    let fits = cells.len() == width || (cells.len() > width && has_unit);
    fits && are_words(&cells) && !headings.iter().all(Heading::is_unit)
}

/// A row of `n/a` is a bad row.
fn are_words(cells: &[&str]) -> bool {
    let is_gap = |cell: &&str| {
        ["n/a", "na", "null"].contains(&&*cell.to_lowercase()) || cell.starts_with('#')
    };
    count_numbers(cells) == 0 && !cells.iter().any(is_gap)
}

/// A line's cells by one `separator`, for rows that use `of_rows` and have `width` cells.
fn headings(text: &str, separator: Separator, of_rows: Separator, width: usize) -> Vec<Heading> {
    let cells = separator.split(text);
    // With blanks between the columns, `Time (s)` and `Normal force` must stay in one piece.
    let all_have_units = text.matches(['(', '[']).count() == width;
    let join = |phrases: bool| {
        let mut headings: Vec<String> = Vec::new();
        for cell in &cells {
            let goes_on = |name: &String| {
                cell.starts_with(['(', '[', '#'])
                    || name.contains(['(', '[']) != name.contains([')', ']'])
                    || (phrases && all_have_units && !name.ends_with([')', ']']))
                    || (phrases
                        && ["force", "coefficient", "step"].contains(&&*cell.to_lowercase()))
            };
            match headings.last_mut() {
                Some(name)
                    if separator == Separator::Blanks
                        && name.len() < LONGEST_PHRASE
                        && goes_on(name) =>
                {
                    *name += &format!(" {cell}")
                }
                _ if cell.is_empty() && of_rows == Separator::Blanks => {}
                _ => headings.push(cell.to_string()),
            }
        }
        while headings.pop_if(|heading| heading.is_empty()).is_some() {}
        headings
    };
    let headings = join(join(false).len() > width);
    headings.iter().map(|text| Heading::new(text)).collect()
}

impl Header {
    /// Adds a row such as `s, m, rad` to the headings, if that is what `cells` are.
    fn take_units(&mut self, cells: &[&str], line: usize) {
        let is_rule = |cell: &&str| cell.len() > 1 && cell.trim_matches(['-', '=']).is_empty();
        let rest = cells.get(self.headings.len()..);
        let is_complete = rest.is_some_and(|rest| filled_span(rest).is_empty());
        // A comment may be any remark with as many words.
        let has_unit = || cells.iter().any(|cell| Heading::new(cell).is_unit());
        if cells.iter().all(is_rule) {
            self.last_line = line;
        } else if is_complete && are_words(cells) && (!self.commented || has_unit()) {
            for (heading, cell) in self.headings.iter_mut().zip(cells) {
                heading.add_unit(cell.trim_matches(['(', ')', '[', ']']));
            }
            self.last_line = line;
        }
    }
}
