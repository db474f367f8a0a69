//! How large a table may be. Within these, time and memory are in proportion to its size.

pub const LARGEST_MEGABYTES: u64 = 512;
const MOST_LINES: usize = 10_000_000;
const LINE_MEGABYTES: usize = 4;
/// Of what stands above the rows. It is also no larger than one line may be.
const MOST_LINES_ABOVE: usize = 100_000;

pub fn check(name: &str, text: &str) -> Result<(), String> {
    if text.len() as u64 > LARGEST_MEGABYTES << 20 {
        return Err(format!(
            "{name} is larger than the limit of {LARGEST_MEGABYTES} MB"
        ));
    }
    for (number, line) in (1..).zip(text.lines()) {
        if line.len() > LINE_MEGABYTES << 20 {
            return Err(format!(
                "{name}:{number}: this line is longer than the limit of {LINE_MEGABYTES} MB"
            ));
        } else if number > MOST_LINES {
            return Err(format!(
                "{name} has more than the limit of {MOST_LINES} lines"
            ));
        }
    }
    Ok(())
}

/// The lines of `text` among which its rows must start.
pub fn head(text: &str) -> &str {
    let lines = within_size(text.split_inclusive('\n').take(MOST_LINES_ABOVE + 1));
    &text[..lines.map(str::len).sum()]
}

/// Why there is no row in the [`head`] of `text`.
pub fn lack_of_rows(text: &str) -> String {
    match head(text).len() == text.len() {
        true => "there are no rows of numbers".into(),
        false => format!(
            "there are no rows of numbers within the limit of {MOST_LINES_ABOVE} lines, or {LINE_MEGABYTES} MB, above the first"
        ),
    }
}

/// The `lines` that start within the size of the longest that is allowed.
pub fn within_size<'a>(lines: impl Iterator<Item = &'a str>) -> impl Iterator<Item = &'a str> {
    lines.scan(0, |before, line| {
        let start = std::mem::replace(before, *before + line.len());
        (start <= LINE_MEGABYTES << 20).then_some(line)
    })
}
