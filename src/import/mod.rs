//! Other people's files: their encodings, tables and units.

pub mod table;
pub mod text;
pub mod units;
