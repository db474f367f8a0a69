//! Text tables of numbers against time, as people, spreadsheets, loggers and solvers write them.
//!
//! `dialect` splits lines into cells, `header` finds the line that names the columns, `heading`
//! parts each name from its unit, and `layout` puts those together. `selection` picks the columns,
//! `rows` reads their numbers, and `conversion` makes them dimensionless. What a name means is the
//! caller's to say: a case reads a motion, and a comparison reads loads.

mod conversion;
mod dialect;
mod header;
mod heading;
mod layout;
mod rows;
mod selection;
#[cfg(test)]
mod tests;

pub use heading::Heading;
pub use layout::Table;
pub use rows::{Gaps, list_lines};
pub use selection::{TableColumn, Vocabulary, split_list};
