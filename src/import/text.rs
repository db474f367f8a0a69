//! Files → text with plain line ends, whatever saved them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Reads a text file of at most `megabytes`. An error says why not, without naming the file.
pub fn read_text(path: &Path, megabytes: u64) -> Result<String, String> {
    let limit = megabytes << 20;
    let unreadable = |cause: std::io::Error| format!("cannot be read: {cause}");
    let too_large = || Err(format!("is larger than the limit of {megabytes} MB"));
    let file = File::open(path).map_err(unreadable)?;
    if file.metadata().map_err(unreadable)?.len() > limit {
        return too_large();
    }
    // A pipe has no length to ask for.
    let mut bytes = Vec::new();
    file.take(limit + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return too_large();
    }
    decode(bytes)
}

/// UTF-8, UTF-16 or Windows-1252 → text in which every line ends in `\n`.
pub fn decode(bytes: Vec<u8>) -> Result<String, String> {
    if bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"\xD0\xCF\x11\xE0") {
        return Err("is a workbook or an archive; save it as CSV or plain text".into());
    }
    let encoding = match (Encoding::for_bom(&bytes), &bytes[..]) {
        (Some((marked, _)), _) => Some(marked).filter(|e| [UTF_16LE, UTF_16BE].contains(e)),
        (None, [_, 0, _, 0, ..]) => Some(UTF_16LE),
        (None, [0, _, 0, _, ..]) => Some(UTF_16BE),
        _ => None,
    };
    let mut text = match encoding {
        Some(utf16) => utf16.decode_with_bom_removal(&bytes).0.into_owned(),
        None => String::from_utf8(bytes).unwrap_or_else(|mixed| {
            let mut text = String::new();
            for chunk in mixed.as_bytes().utf8_chunks() {
                text += chunk.valid();
                text += &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0;
            }
            text
        }),
    };
    if text.contains('\0') {
        return Err("is not text in UTF-8, UTF-16 or Windows-1252".into());
    }
    // Byte-order marks, zero-width spaces and DOS's end of file.
    if !text.is_ascii() || text.contains('\u{1a}') {
        text.retain(|c| !matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}'));
    }
    for ending in ["\r\r\n", "\r\n", "\r"] {
        if text.contains('\r') {
            text = text.replace(ending, "\n");
        }
    }
    Ok(text)
}

/// Each line that holds something, and its number. A Markdown fence counts as empty.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> + Clone {
    let filled = |line: &str| !line.is_empty() && !line.starts_with("```");
    (1..)
        .zip(text.lines())
        .filter(move |(_, line)| filled(line.trim()))
}

/// A user's text, made short and safe enough to stand in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let mut shown: String = text.trim().chars().take(LONGEST).map(visible).collect();
    if text.trim().chars().nth(LONGEST).is_some() {
        shown += "...";
    }
    format!("`{shown}`")
}

/// Whether `word` is one of some `words`, which spaces separate.
pub fn is_among(words: &str, word: &str) -> bool {
    words.split_whitespace().any(|known| known == word)
}

/// The name that is most like `word`.
pub fn nearest<'a>(word: &str, names: impl IntoIterator<Item = &'a str>) -> &'a str {
    let word: String = word.chars().take(40).collect();
    let likeness = |name: &str| {
        strsim::jaro_winkler(&word, name) + strsim::normalized_damerau_levenshtein(&word, name)
    };
    let best = names
        .into_iter()
        .min_by(|a, b| likeness(b).total_cmp(&likeness(a)));
    best.unwrap_or_default()
}
