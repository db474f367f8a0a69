//! Text tables of numbers against time, as people, spreadsheets, loggers and solvers write them.
//!
//! `dialect` splits lines into cells, `header` finds the line that names the columns, `heading`
//! parts each name from its unit, `layout` puts those together, and `rows` reads the numbers. What
//! a name means is the caller's to say: a case reads a motion, and a report reads loads.

mod dialect;
mod header;
mod heading;
mod layout;
mod rows;

pub use heading::{Heading, split_list};
pub use layout::Table;
pub use rows::{Gaps, list_lines};
