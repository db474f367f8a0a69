//! The inviscid model.

#[cfg(feature = "benchmarks")]
pub mod benchmarks {}
