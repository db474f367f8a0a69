//! The syntax of a case file and of overrides: text → entries that know where they came from.

use std::path::{Path, PathBuf};

use super::plates;
use super::resolved::MotionTables;
use crate::error::{Error, Result};
use crate::import::text::{self, excerpt};

/// Starts a resolved case, and is followed by the number of its format.
pub const HEADING: &str = "# platesim resolved case, format ";
pub const FORMAT: u32 = 3;

const LARGEST_MEGABYTES: u64 = 1;
const COMMENT_MARKS: [char; 3] = ['#', '!', ';'];
const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('“', '”'), ('‘', '’')];

/// Where something was written. Problems are listed in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Origin {
    Line(usize),
    CommandLine,
    /// The file as a whole.
    File,
    /// Taken over from a stored case, or implied by its format.
    Inherited,
}

#[derive(Clone, Debug)]
pub struct Entry {
    /// `section.key`, in lower case; only the key if it was given no section.
    pub name: String,
    pub value: String,
    /// A quoted value is never a list.
    pub quoted: bool,
    pub origin: Origin,
}

pub type Problem = (Origin, String);

#[derive(Clone, Debug, Default)]
pub struct Document {
    /// The file's name in messages.
    pub name: String,
    /// What paths are relative to. Without it, no file is read.
    pub folder: Option<PathBuf>,
    /// That of a resolved case. A case that a user wrote has none.
    pub format: Option<u32>,
    /// A stored case's tables, which stand in for files that cannot be found.
    pub stored_tables: MotionTables,
    /// The plate whose keys these are, if it is not the first.
    pub plate: Option<String>,
    pub headings: Vec<(Origin, String)>,
    /// Those of the plates after the first, as they were first written.
    pub plate_names: Vec<String>,
    pub entries: Vec<Entry>,
    pub problems: Vec<Problem>,
}

impl Document {
    pub fn read(path: &Path, overrides: &[String]) -> Result<Self> {
        let name = path.display().to_string();
        let text = text::read_text(path, LARGEST_MEGABYTES)
            .map_err(|cause| Error::Input(format!("the case file {name} {cause}")))?;
        Ok(Self {
            folder: path.parent().map(Path::to_path_buf),
            ..Self::parse(&name, &text, overrides)
        })
    }

    pub fn parse(name: &str, text: &str, overrides: &[String]) -> Self {
        let mut document = Self {
            name: name.into(),
            ..Self::default()
        };
        let outcome = document.read_format(text);
        document.note(Origin::Line(1), outcome);
        let mut section = None;
        for (number, line) in text::lines(text) {
            let outcome = document.add_line(line.trim(), number, &mut section);
            document.note(Origin::Line(number), outcome);
        }
        for text in overrides {
            let outcome = document.add_override(text);
            document.note(Origin::CommandLine, outcome);
        }
        document
    }

    pub fn get(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.name == name)
    }

    pub fn is_overridden(&self, name: &str) -> bool {
        self.get(name)
            .is_some_and(|entry| entry.origin == Origin::CommandLine)
    }

    /// A copy in which `name` has another value.
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut copy = self.clone();
        copy.entries.retain(|entry| entry.name != name);
        copy.entries.push(Entry {
            name: name.into(),
            value: value.into(),
            quoted: false,
            origin: self.get(name).map_or(Origin::File, |entry| entry.origin),
        });
        copy
    }

    /// Gives `name` a value, unless it has one.
    pub fn inherit(&mut self, name: &str, value: &str) {
        if self.get(name).is_none() {
            self.entries.push(Entry {
                name: name.into(),
                value: value.into(),
                quoted: true,
                origin: Origin::Inherited,
            });
        }
    }

    /// One error that lists every problem, each with its place.
    pub fn error(&self, mut problems: Vec<Problem>) -> Error {
        const MOST_SHOWN: usize = 40;
        problems.sort_by_key(|(origin, _)| *origin);
        let place = |(origin, text): &Problem| match origin {
            Origin::Line(line) => format!("{}:{line}: {text}", self.name),
            Origin::CommandLine => format!("command line: {text}"),
            Origin::File | Origin::Inherited => format!("{}: {text}", self.name),
        };
        let lines: Vec<_> = problems.iter().take(MOST_SHOWN).map(place).collect();
        let (count, list) = (problems.len(), lines.join("\n  "));
        Error::Input(match count {
            1 => list,
            ..=MOST_SHOWN => format!("{count} problems in the case:\n  {list}"),
            _ => format!("{count} problems in the case, of which the first are:\n  {list}"),
        })
    }

    fn note(&mut self, origin: Origin, outcome: Said) {
        self.problems
            .extend(outcome.err().map(|text| (origin, text)));
    }

    fn read_format(&mut self, text: &str) -> Said {
        let number = text
            .lines()
            .next()
            .and_then(|line| line.strip_prefix(HEADING));
        self.format = number.and_then(|number| number.trim().parse().ok());
        match self.format {
            Some(newer) if newer > FORMAT => Err(format!(
                "this case has format {newer}, from a newer platesim; this one reads format {FORMAT}"
            )),
            _ => Ok(()),
        }
    }

    fn add_line(&mut self, line: &str, number: usize, section: &mut Option<String>) -> Said {
        let code = without_comment(line);
        if code.is_empty() {
            return Ok(());
        }
        if let Some(heading) = code.strip_prefix('[') {
            let (name, rest) = heading.split_once(']').unwrap_or((heading, "?"));
            // After an error, the keys below still belong to this section.
            *section = Some(name.trim().to_lowercase());
            let key = self.note_plate(&format!("{}.", name.trim()))?;
            let name = section.insert(key[..key.len() - 1].into());
            self.headings.push((Origin::Line(number), name.clone()));
            return match rest {
                "" => Ok(()),
                _ => Err(format!(
                    "expected `[section]` alone, found {}",
                    excerpt(code)
                )),
            };
        }
        let Some((key, _)) = code.split_once('=') else {
            return Err(format!(
                "expected `key = value` or `[section]`, found {}",
                excerpt(code)
            ));
        };
        let written = line[key.len() + 1..].trim();
        let name = match section {
            Some(section) if !key.contains('.') => {
                format!("{section}.{}", key.trim().to_lowercase())
            }
            _ => self.note_plate(key.trim())?,
        };
        let (value, quoted) = match unquote(written) {
            Some((value, rest)) if without_comment(rest).is_empty() => (value, true),
            _ => (without_comment(written), false),
        };
        self.add(name, value, quoted, Origin::Line(number))
    }

    /// An override replaces the file's value, and any earlier override.
    fn add_override(&mut self, text: &str) -> Said {
        let Some((name, written)) = text.split_once('=') else {
            return Err(format!(
                "expected section.key=value, found {}",
                excerpt(text)
            ));
        };
        let name = self.note_plate(name.trim())?;
        let (value, quoted) = match unquote(written.trim()) {
            Some((value, "")) => (value, true),
            _ => (written.trim(), false),
        };
        self.entries.retain(|entry| entry.name != name);
        self.add(name, value, quoted, Origin::CommandLine)
    }

    /// Takes note of any plate in the `written` name of a key, and gives that name as entries have it.
    fn note_plate(&mut self, written: &str) -> std::result::Result<String, String> {
        let name = written.to_lowercase();
        let Some([_, plate, _]) = plates::split(&name) else {
            return Ok(name);
        };
        if plate == plates::FIRST {
            return Ok(plates::general_name(&name));
        }
        if !(self.plate_names.iter()).any(|known| known.to_lowercase() == plate) {
            plates::check_name(plate, self.plate_names.len())?;
            self.plate_names
                .extend(written.split('.').nth(1).map(String::from));
        }
        Ok(name)
    }

    fn add(&mut self, name: String, value: &str, quoted: bool, origin: Origin) -> Said {
        const MOST_ENTRIES: usize = 5000;
        if let Some(Origin::Line(first)) = self.get(&name).map(|entry| entry.origin) {
            return Err(format!(
                "{} is repeated; it was set on line {first}",
                excerpt(&name)
            ));
        }
        if self.entries.len() == MOST_ENTRIES {
            return Err(format!("a case is limited to {MOST_ENTRIES} keys"));
        }
        self.entries.push(Entry {
            name,
            value: value.trim().into(),
            quoted,
            origin,
        });
        Ok(())
    }
}

/// Nothing, or a sentence about what is wrong.
type Said = std::result::Result<(), String>;

fn without_comment(line: &str) -> &str {
    line.split(COMMENT_MARKS).next().unwrap_or_default().trim()
}

/// What stands between opening quotes and their match, and what follows.
fn unquote(text: &str) -> Option<(&str, &str)> {
    QUOTES
        .iter()
        .find_map(|&(open, close)| text.strip_prefix(open)?.split_once(close))
}
