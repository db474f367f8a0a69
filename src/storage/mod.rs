//! A run's files, written and read back. The only place that calls HDF5.

#[cfg(feature = "cli")]
pub mod checkpoint;
pub mod figures;
pub mod files;
pub mod forces;
pub mod growing;
#[cfg(feature = "cli")]
pub mod h5;
pub mod layout;
#[cfg(feature = "cli")]
pub mod lock;
#[cfg(feature = "cli")]
mod sharing;
#[cfg(feature = "cli")]
pub mod snapshot;
pub mod summary;
#[cfg(feature = "cli")]
pub mod xdmf;
