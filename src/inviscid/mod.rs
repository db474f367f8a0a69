//! The inviscid model: a bound vortex sheet on the plate, and a free one from each shedding edge.
//!
//! Positions are in body axes, where the plate is −½ ≤ x ≤ ½, y = 0, and circulation is
//! anticlockwise. Every rank holds the whole state, which is small, and the ranks share the sums.
//! Each sum is made by one rank in a fixed order, so no result depends on how many there are.
//! `docs/inviscid-method.md` has the equations.

#[cfg(feature = "benchmarks")]
pub mod benchmarks;
mod blobs;
mod bound;
mod downwash;
mod edge;
mod estimate;
mod fence;
mod free;
mod loads;
mod segment;
mod shedding;
mod solver;
mod storage;
mod summation;
#[cfg(test)]
mod tests;

pub use estimate::estimate;
pub use solver::Inviscid;
pub use storage::migrate_from_format_1;

/// A position or a velocity.
type Vector = [f64; 2];

/// Makes `values` hold `count` copies of `value`, in the memory that it already has.
fn reset<T: Clone>(values: &mut Vec<T>, count: usize, value: T) {
    values.clear();
    values.resize(count, value);
}
