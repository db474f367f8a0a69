//! Text → a validated, typed case. The only place that knows key names and defaults.
//!
//! `text` decodes a file, `document` splits it into entries, and `resolve` asks a `reader` for each
//! key in turn. What the reader handed out, written back as text, is the resolved case.

mod advice;
mod bundle;
mod document;
pub mod examples;
mod keys;
mod kinds;
mod lists;
mod reader;
mod resolution;
mod resolve;
mod restart;
mod settings;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod values;

use std::path::Path;

pub use bundle::{Bundle, TABLE_FILE};
use document::Document;
pub use lists::{Combination, load_combinations};
pub use restart::{check_same_run, resume, with_later_end};
pub use settings::*;
pub use table::dialect;
#[cfg(test)]
pub use tests::seeded;
pub use text::read_text;

use crate::error::Result;

/// Reads a case file and any table that it names. Each override is `section.key=value`.
pub fn load(path: &Path, overrides: &[String]) -> Result<Case> {
    resolve::resolve(
        &Document::read(path, overrides)?,
        resolve::Inherited::default(),
    )
}
