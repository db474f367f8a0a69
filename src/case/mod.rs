//! Text → a validated, typed case. The only place that knows key names and defaults.
//!
//! `document` splits a file into entries, and `resolve` has each of the
//! `sections` ask a `reader` for its keys.
//! What the reader handed out, written back as text, is the resolved case.

pub mod advice;
mod contact;
mod document;
pub mod examples;
mod lists;
mod motion_table;
mod names;
mod plan;
mod plates;
mod reader;
mod resolve;
mod resolved;
mod restart;
mod sections;
mod settings;
#[cfg(test)]
mod tests;
mod values;

use std::path::Path;

use document::Document;
pub use lists::{Combination, load_combinations};
pub use plates::named;
pub use resolved::ResolvedCase;
pub use restart::{check_same_run, resume, with_later_end};
pub use sections::bending::MOST_MODES;
pub use sections::run::ModelKind;
pub use settings::Case;
#[cfg(test)]
pub use tests::seeded;
pub use values::rounded;

use crate::error::Result;

/// Reads a case file and any table that it names. Each override is `section.key=value`.
pub fn load(path: &Path, overrides: &[String]) -> Result<Case> {
    resolve::resolve(&Document::read(path, overrides)?)
}

/// Likewise from the text of a case file, with paths relative to the working directory.
pub fn parse(text: &str, overrides: &[String]) -> Result<Case> {
    resolve::resolve(&Document {
        folder: Some(Default::default()),
        ..Document::parse("the case", text, overrides)
    })
}
