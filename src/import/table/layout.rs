//! Where a table's header and rows are, and how its lines are split.

use super::dialect::{self, Separator, count_numbers, filled_span};
use super::header::{self, Header};
use super::heading::Heading;
use super::selection::Vocabulary;
use crate::import::text;

/// The lines from which the separator and the width are judged.
const SAMPLE: usize = 1000;
/// What OpenFOAM's `(time ((x y z) (roll pitch yaw)))` holds. It has no header.
const SIX_DEGREES: &str = "time,x,y,z,turn about x,turn about y,angle_deg";

/// A table whose layout is known, and whose rows are yet to be read.
pub struct Table<'a> {
    /// The file's name in messages.
    pub name: &'a str,
    pub(super) text: &'a str,
    pub(super) separator: Separator,
    pub(super) vocabulary: Vocabulary,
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
    /// Of the lines above the rows, the header is one that names the time and something that
    /// the `vocabulary` has; failing that, one with a word for each column.
    pub fn new(name: &'a str, text: &'a str, vocabulary: Vocabulary) -> Result<Self, String> {
        let sample = content(text).take(SAMPLE);
        let separator = Separator::detect(sample.map(|(_, line)| line));
        let (first_row, row) = first_row(text, separator)
            .ok_or_else(|| format!("{name}: there are no rows of numbers"))?;
        let rows = content(text).skip_while(|(number, _)| *number < first_row);
        let width = median(
            rows.take(SAMPLE)
                .map(|(_, line)| filled_width(&separator.split(line))),
        );
        let width = width.unwrap_or_default();

        let above = lines(text).take_while(|(number, _)| *number < first_row);
        // Rows set in columns by blanks may have a header with commas, or the other way round.
        let others = [
            Separator::Mark('\t'),
            Separator::Mark(','),
            Separator::Blanks,
        ];
        let named = header::find(above.clone(), separator, &others, width, &|headings| {
            let mut others = headings.iter().filter(|heading| !heading.is_time());
            headings.iter().any(Heading::is_time)
                && others.any(|heading| (vocabulary.name_of)(heading).is_some())
        });
        // Below a header that is surely one, no line is passed over in silence.
        let sure = named.as_ref().filter(|header| !header.commented);
        let start = sure.map_or(first_row, |header| header.last_line + 1);
        let is_unsure = named.is_none();
        let header = named.or_else(|| {
            header::find(above, separator, &others[..1], width, &|headings| {
                header::could_name(headings, width)
            })
        });
        let is_remark = is_unsure && header.as_ref().is_some_and(|header| header.commented);
        let (line, mut headings) = match header {
            _ if row.trim_start().starts_with('(')
                && row.matches('(').count() == 4
                && width == 7 =>
            {
                (
                    first_row,
                    SIX_DEGREES.split(',').map(Heading::new).collect(),
                )
            }
            Some(Header { line, headings, .. }) => (line, headings),
            None => (first_row, Vec::new()),
        };
        // Between blanks, only their number says which heading is over which column.
        if separator == Separator::Blanks && headings.len() != width {
            headings.clear();
        }
        let mut above = lines(text).take_while(|(number, _)| *number < first_row);
        let labels = above.find(|(_, line)| line.starts_with("Y_Unit_Label"));
        let labels = labels
            .map(|(_, line)| separator.split(line))
            .unwrap_or_default();
        for (heading, label) in headings.iter_mut().zip(labels).skip(1) {
            // LabVIEW labels a channel `Volts` unless it is told otherwise.
            if Heading::new(label).is_unit() {
                heading.add_unit(label);
            }
        }
        Ok(Self {
            is_remark,
            vocabulary,
            name,
            text,
            separator,
            headings,
            line,
            width,
            start,
        })
    }

    /// How many cells a row may have.
    pub fn widest(&self) -> usize {
        self.width.max(self.headings.len())
    }

    /// The place of the column that is most plainly headed as the time.
    pub(super) fn time_column(&self) -> Option<usize> {
        let times = (0..self.headings.len()).filter(|&place| self.headings[place].is_time());
        times.min_by_key(|&place| !self.headings[place].is_one_of("time t"))
    }

    /// The number after `key` in a line above the rows, such as OpenFOAM's `# lRef : 0.1`.
    pub fn setting(&self, key: &str) -> Option<f64> {
        let mut above = lines(self.text).take_while(|(number, _)| *number < self.start);
        let value = above.find_map(|(_, line)| Some(line.split_once(key)?.1))?;
        dialect::number(value.trim_matches([':', '=', ' ', '\t']))
    }

    /// A message that starts with the file's name and a line of it.
    pub fn at(&self, line: usize, cause: &str) -> String {
        format!("{}:{line}: {cause}", self.name)
    }
}

/// The lines that hold more than separators and brackets.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let is_filler = |c: char| c.is_whitespace() || ",;\"()".contains(c);
    text::lines(text).filter(move |(_, line)| !line.chars().all(is_filler))
}

/// Those that are not comments either.
pub fn content(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    lines(text).filter(|(_, line)| dialect::comment(line).is_none())
}

/// The first line that is a row of numbers, or would be but for a bad cell.
fn first_row(text: &str, separator: Separator) -> Option<(usize, &str)> {
    // Titles and settings may hold numbers too, but are not as wide as the rows.
    let counts =
        (content(text).take(SAMPLE)).map(|(_, line)| count_numbers(&separator.split(line)));
    let usual = median(counts.filter(|&count| count >= 2))?;
    // LabVIEW's settings have a number for each channel.
    let settings = content(text).take(SAMPLE);
    let settings = settings.filter(|(_, line)| line.starts_with("***End_of_Header"));
    let first_row = settings.take(2).last().map_or(0, |(number, _)| number);
    content(text).find(|&(number, line)| {
        let cells = separator.split(line);
        let (numbers, filled) = (count_numbers(&cells), filled_span(&cells));
        let starts_with_number = count_numbers(&filled[..filled.len().min(1)]) == 1;
        let damaged =
            cells.len() >= usual && numbers + 1 >= usual && (numbers >= 2 || starts_with_number);
        number > first_row && (damaged || (numbers >= 2 && numbers == filled.len()))
    })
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
