//! Text → a validated, typed case. The only place that knows key names and defaults.

mod resolution;
mod settings;

pub use settings::*;
