//! How a table's lines split into cells, and how its numbers are spelt.

/// What stands between cells.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Mark(char),
    /// Any run of spaces and tabs.
    Blanks,
}

impl Separator {
    /// The separator that finds numbers in the most of some `lines`, and leaves the fewest other
    /// cells. So `0,5;1,5` has a semicolon and decimal commas, and `0,5,1,5` has four cells.
    pub fn detect<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> Self {
        let flaws = |separator: &Self| {
            let (mut wordy_lines, mut other_cells) = (0, 0);
            for line in lines.clone() {
                let cells = separator.split(line);
                let numbers = count_numbers(&cells);
                if numbers < 2 {
                    wordy_lines += 1;
                } else {
                    other_cells += filled_span(&cells).len() - numbers;
                }
            }
            (wordy_lines, other_cells)
        };
        let candidates = [
            Self::Mark('\t'),
            Self::Mark(';'),
            Self::Mark(','),
            Self::Blanks,
        ];
        candidates
            .into_iter()
            .min_by_key(flaws)
            .unwrap_or(Self::Blanks)
    }

    /// The cells of a line, trimmed and unquoted, up to any comment.
    pub fn split(self, line: &str) -> Vec<&str> {
        let mut cells = Vec::new();
        let (mut start, mut end, mut quoted) = (0, line.len(), false);
        for (i, c) in line.char_indices() {
            if c == '"' {
                quoted = !quoted;
            } else if quoted {
                continue;
            } else if self == Self::Mark(c) || (self == Self::Blanks && c.is_whitespace()) {
                cells.push(&line[start..i]);
                start = i + c.len_utf8();
            } else if line[..i].ends_with(char::is_whitespace)
                && starts_comment(&line[i..])
                && !is_number_sign(line.split_at(i))
            {
                end = i;
                break;
            }
        }
        cells.push(&line[start..end]);
        if self == Self::Blanks {
            for cell in &mut cells {
                *cell = without_vector_brackets(cell);
            }
            cells.retain(|cell| !cell.is_empty());
        }
        for cell in &mut cells {
            *cell = cell.trim().trim_matches(['"', '\'']).trim();
        }
        cells
    }
}

/// OpenFOAM writes a vector as `(1 2 3)`. A spreadsheet's `(1)` is negative, and stays unread.
fn without_vector_brackets(cell: &str) -> &str {
    let bare = match cell.starts_with('(') {
        true => cell.trim_start_matches('('),
        false => cell.trim_end_matches(')'),
    };
    let is_part = bare.len() < cell.len() && (bare.is_empty() || number(bare).is_some());
    if is_part { bare } else { cell }
}

/// The cells from the first that holds something to the last.
pub fn filled_span<'a, 'b>(cells: &'a [&'b str]) -> &'a [&'b str] {
    let start = cells.iter().position(|cell| !cell.is_empty()).unwrap_or(0);
    let end = cells.iter().rposition(|cell| !cell.is_empty());
    &cells[start..end.map_or(0, |last| last + 1)]
}

/// A spreadsheet's `#N/A`, `#DIV/0!` or `####` is a bad cell, not a comment.
fn starts_comment(text: &str) -> bool {
    let Some(rest) = text.strip_prefix('#') else {
        return text.starts_with('!') || text.starts_with("//");
    };
    // A few cells settle it, however long the line.
    let rest = &rest[..rest
        .char_indices()
        .nth(200)
        .map_or(rest.len(), |(at, _)| at)];
    let word = rest
        .split([',', ';', '\t', ' ', '"'])
        .next()
        .unwrap_or_default();
    let shouted = word.ends_with(['!', '?']) && !word.contains(char::is_lowercase);
    let hashes = word.len() > 1 && word.bytes().all(|byte| byte == b'#');
    let among_numbers = || {
        let others = rest[word.len()..]
            .split([',', ';', '\t', ' '])
            .filter(|cell| !cell.is_empty());
        others.map(number).reduce(Option::and).flatten().is_some()
    };
    !(shouted || ["N/A", "NV"].contains(&word) || (hashes && among_numbers()))
}

/// Whether a `#` between two parts of a line belongs to a name, as in `Drag #1` or `Sample #,`.
fn is_number_sign((before, after): (&str, &str)) -> bool {
    let goes_on = |c: char| c.is_ascii_digit() || ",;\t".contains(c);
    let is_word = before.trim_end().ends_with(char::is_alphabetic);
    is_word
        && after
            .strip_prefix('#')
            .is_some_and(|rest| rest.starts_with(goes_on))
}

/// What a line says after its comment mark, if it starts with one.
pub fn comment(line: &str) -> Option<&str> {
    let line = line.trim_start();
    let text = line.trim_start_matches(['#', '!', '/', '%']);
    if starts_comment(line) || line.starts_with('%') {
        return Some(text);
    }
    // A semicolon before words, with no other after them, is not a separator.
    let words = line.strip_prefix(';')?.trim_start_matches(';');
    (!words.contains(';') && words.trim_start().starts_with(char::is_alphabetic)).then_some(words)
}

pub fn count_numbers(cells: &[&str]) -> usize {
    cells.iter().filter(|cell| number(cell).is_some()).count()
}

/// A cell's number, which may be NaN or infinite. The decimal mark is a point or a comma.
pub fn number(cell: &str) -> Option<f64> {
    if let Ok(value) = cell.parse() {
        return Some(value);
    }
    if cell.ends_with(',') {
        return None;
    }
    let plain = |c| match c {
        ',' => '.',
        '−' | '–' => '-',
        'd' | 'D' => 'e',
        _ => c,
    };
    let mut text: String = cell.chars().map(plain).collect();
    // Fortran leaves out the letter before an exponent of three digits: 1.5-120.
    if let Some(sign) = text.rfind(['+', '-'])
        && text.len() == sign + 4
        && text[..sign].contains('.')
        && text[..sign].ends_with(|c: char| c.is_ascii_digit())
    {
        text.insert(sign, 'e');
    }
    text.parse().ok()
}
