//! What a results folder holds, from a simulation's rows to its summary. None of it needs MPI or HDF5.

pub mod directory;
mod recorder;
pub mod summary;
mod tables;

pub use recorder::{Recorder, TableId, TableKind, history_bytes, probe_columns};
pub use tables::Tables;
