//! What a results folder holds, from a simulation's rows to its summary. None of it needs MPI or HDF5.

pub mod directory;
#[cfg(feature = "python")]
mod export;
mod recorder;
pub mod summary;
mod tables;

#[cfg(feature = "python")]
pub use export::export;
pub use recorder::{Recorder, TableId, TableKind, history_bytes, is_snapshot_due, probe_columns};
pub use tables::Tables;
