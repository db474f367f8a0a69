//! A run's files, written and read back. The only place that calls HDF5.

pub mod checkpoint;
pub mod figures;
pub mod files;
pub mod forces;
pub mod h5;
pub mod layout;
pub mod lock;
pub mod snapshot;
pub mod summary;
pub mod sweep;
pub mod xdmf;
