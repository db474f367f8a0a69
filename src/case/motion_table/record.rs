//! The numbers of a motion's table, and the clean copy of them that a run keeps.

use super::columns::Column;
use crate::import::units::Units;

/// Says in a clean table that a column is in the model's units.
const DIMENSIONLESS: &str = " (-)";

/// How what a table leaves open is settled. A run keeps the rules that it began with.
#[derive(Clone, Copy, PartialEq)]
pub enum Rules {
    /// Those of format 1: any large jump is a wrap, only travel and whole turns are gained in a
    /// cycle, repeated readings are kept, and `motion.columns` hides the header.
    First,
    Second,
}

/// Until they are unwrapped, angles are as they were written.
pub struct Record {
    /// The file's name, and each row's line in it.
    pub name: String,
    pub lines: Vec<usize>,
    /// Of the plate, which tracked edges are as far apart as.
    pub chord: f64,
    /// They increase.
    pub times: Vec<f64>,
    pub columns: Vec<(Column, Vec<f64>)>,
}

impl Record {
    /// Plain CSV that reads back exactly, and is the same however the table was saved. Where
    /// there are `units`, it says that it is not in need of them.
    pub fn clean_text(&self, units: &Units) -> String {
        let mark = if units.are_given() { DIMENSIONLESS } else { "" };
        let mut text = format!("time{mark}");
        for (column, _) in &self.columns {
            text += &format!(
                ",{}{}",
                column.name(),
                column.angle_unit().map_or(mark, |_| "")
            );
        }
        let mut digits = ryu::Buffer::new();
        for (row, time) in self.times.iter().enumerate() {
            text.push('\n');
            text += digits.format(time + 0.0);
            for (_, values) in &self.columns {
                text.push(',');
                text += digits.format(values[row] + 0.0);
            }
        }
        text + "\n"
    }
}

/// Whether two clean tables hold the same numbers.
pub fn is_same(a: &str, b: &str) -> bool {
    a == b || a.replace(DIMENSIONLESS, "") == b.replace(DIMENSIONLESS, "")
}

pub fn range(values: &[f64]) -> f64 {
    let extreme = |pick: fn(f64, f64) -> f64| values.iter().copied().fold(values[0], pick);
    extreme(f64::max) - extreme(f64::min)
}
