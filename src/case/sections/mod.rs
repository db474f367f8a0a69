//! The sections of a case file, a file each: its keys, their defaults and limits, and what they
//! resolve to.

pub mod bending;
pub mod body;
pub mod constants;
pub mod formulas;
mod grid;
pub mod inviscid;
pub mod motion;
pub mod output;
mod resolution;
pub mod run;
mod section;
pub mod step;
pub mod units;
pub mod viscous;

use section::Section;

/// In the order of the resolved case.
pub const SECTIONS: &[Section] = &[
    run::SECTION,
    constants::SECTION,
    units::SECTION,
    motion::SECTION,
    body::SECTION,
    viscous::SECTION,
    inviscid::SECTION,
    output::SECTION,
    output::CHECKPOINT,
    Section::new("sweep", &["together"]),
];
