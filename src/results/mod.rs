//! Numbers drawn from a run's rows: its history, means over cycles, and comparisons.

pub mod columns;
#[cfg(feature = "cli")]
pub mod comparison;
pub mod cycles;
pub mod history;
pub mod sweep_table;
pub mod uncertain;
