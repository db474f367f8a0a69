//! The cases of `input/`, built in so that an installed binary is enough.

use crate::error::{Error, Result};
use crate::import::text::{excerpt, nearest};

pub struct Example {
    pub name: &'static str,
    pub text: &'static str,
}

macro_rules! examples {
    ($($name:literal),*) => {
        &[$(Example {
            name: $name,
            text: include_str!(concat!("../../input/", $name, ".in")),
        }),*]
    };
}

/// The table that the example `table` reads.
const STROKE: Example = Example {
    name: "stroke.csv",
    text: include_str!("../../input/stroke.csv"),
};

pub const ALL: &[Example] = examples![
    "oscillation",
    "heave",
    "pitch",
    "heave_pitch",
    "pitch_up",
    "rotation",
    "translation",
    "fixed",
    "formula",
    "hover",
    "tandem",
    "fling",
    "ground",
    "turbine",
    "table",
    "propulsor",
    "harvester",
    "falling",
    "flutter",
    "passive_pitch",
    "swimmer",
    "flag",
    "inverted_flag",
    "fin",
    "eel",
    "school"
];

impl Example {
    /// The comment on its first line.
    pub fn title(&self) -> &'static str {
        let first = self.text.lines().next().unwrap_or_default();
        first.trim_start_matches(['#', ' '])
    }
}

/// The built-in table that `motion.file` names, as `example:stroke.csv`.
pub fn table(written: &str) -> Option<&'static str> {
    (written.strip_prefix("example:") == Some(STROKE.name)).then_some(STROKE.text)
}

/// A case by its name, with or without `.in`, or the table that one of them reads.
pub fn find(name: &str) -> Result<&'static Example> {
    let word = name.to_lowercase().replace('-', "_");
    let word = word.trim_end_matches(".in");
    let found = ALL
        .iter()
        .chain([&STROKE])
        .find(|example| example.name == word);
    found.ok_or_else(|| {
        let nearest = nearest(word, ALL.iter().map(|example| example.name));
        Error::Input(format!(
            "there is no example {}; did you mean `{nearest}`? `platesim example` lists them",
            excerpt(name)
        ))
    })
}
