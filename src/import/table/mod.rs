//! Text tables of numbers against time, as people, spreadsheets, loggers and solvers write them.
//!
//! `dialect` splits lines into cells, `header` finds the line that names the columns, `heading`
//! parts each name from its unit, and `layout` puts those together with what some `programs` leave
//! unsaid. `selection` picks the columns and `time` the time, `rows` reads their numbers, and
//! `conversion` makes them dimensionless. What a name means is the caller's to say: a case reads a
//! motion, and a comparison reads loads.

mod conversion;
mod dialect;
mod header;
mod heading;
mod layout;
mod limits;
mod programs;
mod rows;
mod selection;
#[cfg(test)]
mod tests;
mod time;

pub use heading::Heading;
pub use layout::Table;
pub use limits::LARGEST_MEGABYTES;
pub use rows::{Gaps, list_lines, list_some};
pub use selection::{TableColumn, Vocabulary};
pub use time::TimeSource;
