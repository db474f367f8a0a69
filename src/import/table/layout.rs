//! Where a table's header and rows are, and how its lines are split.

use super::dialect::{self, Separator, count_numbers, filled_span};
use super::header::{self, Header};
use super::heading::Heading;
use super::limits;
use super::selection::Vocabulary;
use crate::import::text;

/// How many lines the separator and the width are judged from.
const SAMPLE: usize = 1000;
/// Rows set in columns by blanks may have a header with commas, or the other way round.
const OF_HEADERS: [Separator; 3] = [
    Separator::Mark('\t'),
    Separator::Mark(','),
    Separator::Blanks,
];

/// A table whose layout is known, and whose rows are yet to be read.
pub struct Table<'a> {
    /// The file's name in messages.
    pub name: &'a str,
    pub(super) text: &'a str,
    pub(super) separator: Separator,
    pub(super) vocabulary: Vocabulary,
    /// Rows a second, if the user gives that.
    pub(super) rate: Option<f64>,
    /// Empty if there is no header.
    pub headings: Vec<Heading>,
    /// Whether the headings may be no more than a comment with as many words.
    pub is_remark: bool,
    /// The header's line, or else the first row's.
    pub line: usize,
    /// How many cells a row usually has.
    pub width: usize,
    /// The line from which all is rows.
    pub(super) start: usize,
}

impl<'a> Table<'a> {
    pub fn new(
        name: &'a str,
        text: &'a str,
        vocabulary: Vocabulary,
        rate: Option<f64>,
    ) -> Result<Self, String> {
        limits::check(name, text)?;
        let sample = sample(text);
        let mut separator = Separator::detect(sample.iter().copied());
        // Only its header tells one column with decimal commas from two of whole numbers.
        let above = content(limits::head(text)).take_while(|(_, line)| !starts_with_number(line));
        let is_one_name = |(_, line): (_, &str)| {
            !line.contains(',') && (vocabulary.name_of)(&Heading::new(line)).is_some()
        };
        let is_one_number = |line: &&str| dialect::number(line.trim()).is_some();
        if rate.is_some()
            && sample.iter().all(is_one_number)
            && above.last().is_some_and(is_one_name)
        {
            separator = Separator::Mark('\t');
        }
        let counts = || {
            sample
                .iter()
                .map(|line| count_numbers(&separator.split(line)))
        };
        let usual =
            median(counts().filter(|&count| count >= 2)).or(counts().find(|&count| count == 1));
        if usual == Some(1) && rate.is_none() {
            let option = vocabulary.rate_option;
            return Err(format!(
                "{name}: there are no rows of numbers, but for single ones; a table with no time needs {option}"
            ));
        }
        let mut table = Self {
            name,
            text,
            separator,
            vocabulary,
            rate,
            headings: Vec::new(),
            is_remark: false,
            line: 0,
            width: 0,
            start: 0,
        };
        let (line, row) = (usual.and_then(|usual| table.first_row(usual)))
            .ok_or_else(|| format!("{name}: {}", limits::lack_of_rows(text)))?;
        (table.line, table.start, table.width) = (line, line, table.width_from(line));
        table.read_header();
        table.add_conventions(row);
        Ok(table)
    }

    /// How many cells a row may have.
    pub fn widest(&self) -> usize {
        self.width.max(self.headings.len())
    }

    /// A message that starts with the file's name and a line of it.
    pub fn at(&self, line: usize, cause: &str) -> String {
        format!("{}:{line}: {cause}", self.name)
    }

    /// The lines above the rows.
    pub(super) fn above(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        lines_before(self.text, self.start).map(|(_, line)| line)
    }

    /// Each row's line number and text.
    pub(super) fn rows(&self) -> impl Iterator<Item = (usize, &'a str)> {
        content(self.text).skip_while(|(line, _)| *line < self.start)
    }

    /// The first line that is a row of the `usual` count of numbers, or would be but for a bad cell.
    fn first_row(&self, usual: usize) -> Option<(usize, &'a str)> {
        let head = content(limits::head(self.text));
        // LabVIEW's settings have a number for each channel.
        let ends = head
            .clone()
            .filter(|(_, line)| line.starts_with("***End_of_Header"));
        let settings = ends.take(2).last().map_or(0, |(number, _)| number);
        // Titles and settings may hold numbers too, but are seldom as wide as the rows.
        let mut rows = head.filter(|&(number, line)| {
            let cells = self.separator.split(line);
            let (numbers, filled) = (count_numbers(&cells), filled_span(&cells));
            let leads = count_numbers(&filled[..filled.len().min(1)]) == 1;
            let damaged = cells.len() >= usual && numbers + 1 >= usual && (numbers >= 2 || leads);
            number > settings && (damaged || (numbers >= 2 && numbers == filled.len()))
        });
        // Those that are, such as `gain,3,5`, start with a word and stand above the header.
        let plain = rows.clone().find(|(_, line)| starts_with_number(line));
        let header = plain.and_then(|(line, _)| self.named_header(line, self.width_from(line)));
        rows.find(|(number, _)| header.as_ref().is_none_or(|header| *number > header.line))
    }

    fn width_from(&self, line: usize) -> usize {
        let rows = content(self.text).skip_while(|(number, _)| *number < line);
        let rows = limits::within_size(rows.take(SAMPLE).map(|(_, row)| row));
        median(rows.map(|row| filled_width(&self.separator.split(row)))).unwrap_or_default()
    }

    fn is_known(&self, heading: &Heading) -> bool {
        !heading.is_time() && (self.vocabulary.name_of)(heading).is_some()
    }

    /// A header above `line` that names the time and something of the vocabulary.
    fn named_header(&self, line: usize, width: usize) -> Option<Header> {
        header::find(
            lines_before(self.text, line),
            self.separator,
            &OF_HEADERS,
            width,
            &|headings| {
                headings.iter().any(Heading::is_time)
                    && headings.iter().any(|one| self.is_known(one))
            },
        )
    }

    /// Failing one that names the time, the header is a line with a word for each column.
    fn read_header(&mut self) {
        let named = self.named_header(self.start, self.width);
        let names_time = named.is_some();
        let header = named.or_else(|| {
            header::find(
                lines_before(self.text, self.start),
                self.separator,
                &OF_HEADERS[..1],
                self.width,
                &|headings| header::could_name(headings, self.width),
            )
        });
        let Some(header) = header else { return };
        let is_sure = names_time
            || (self.rate.is_some() && header.headings.iter().any(|one| self.is_known(one)));
        // Below a header that is surely one, no line is passed over in silence.
        if is_sure && !header.commented {
            self.start = header.last_line + 1;
        }
        (self.line, self.is_remark) = (header.line, !is_sure && header.commented);
        // Between blanks, only their number says which heading is over which column.
        if self.separator != Separator::Blanks || header.headings.len() == self.width {
            self.headings = header.headings;
        }
    }
}

/// Lines that are most likely rows. They are from the end, as a preamble may be of any length.
fn sample(text: &str) -> Vec<&str> {
    let last = text
        .lines()
        .rev()
        .filter(|line| is_filled(line) && dialect::comment(line).is_none());
    let last = Vec::from_iter(limits::within_size(last.take(SAMPLE)));
    let led = |lines: &[&'_ str]| lines.iter().filter(|line| starts_with_number(line)).count();
    let rows_are_led = led(&last[..last.len().min(5)]) >= 2;
    last.into_iter()
        .filter(|line| !rows_are_led || starts_with_number(line))
        .collect()
}

fn starts_with_number(line: &str) -> bool {
    let is_lead = |c: char| c.is_whitespace() || "\"'(,;+-−–.".contains(c);
    line.trim_start_matches(is_lead)
        .starts_with(|c: char| c.is_ascii_digit())
}

/// Whether a line holds more than separators and brackets.
fn is_filled(line: &str) -> bool {
    !line
        .chars()
        .all(|c| c.is_whitespace() || ",;\"()".contains(c))
}

fn lines_before(text: &str, end: usize) -> impl Iterator<Item = (usize, &str)> {
    text::lines(text)
        .take_while(move |(number, _)| *number < end)
        .filter(|(_, line)| is_filled(line))
}

/// The lines that are filled, and are not comments.
fn content(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    text::lines(text).filter(|(_, line)| is_filled(line) && dialect::comment(line).is_none())
}

/// How many cells there are up to the last that holds something.
pub fn filled_width(cells: &[&str]) -> usize {
    let last = cells.iter().rposition(|cell| !cell.is_empty());
    last.map_or(0, |last| last + 1)
}

fn median(counts: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts: Vec<_> = counts.collect();
    counts.sort_unstable();
    counts.get(counts.len() / 2).copied()
}
