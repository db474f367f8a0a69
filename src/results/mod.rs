//! Numbers drawn from a run's rows: means over cycles, and how far two force histories agree.

pub mod columns;
#[cfg(feature = "cli")]
pub mod comparison;
pub mod cycles;
pub mod sweep_table;
