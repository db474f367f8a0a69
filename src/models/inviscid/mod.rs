//! The inviscid model: a bound vortex sheet on the plate, and a free one from each shedding edge.
//!
//! Positions are in body axes, where the plate is −½ ≤ x ≤ ½, y = 0, and circulation is
//! anticlockwise. Each rank owns and moves a run of the free points, and knows where all are.
//! Each sum is made in an order that is fixed by the points, so no result depends on the ranks.
//! `docs/inviscid-method.md` has the equations.

mod advection;
mod blobs;
mod bound;
mod decay;
mod downwash;
mod edge;
mod estimate;
mod fence;
mod free;
mod friction;
mod journey;
mod kutta;
mod loads;
mod merging;
mod model;
mod ownership;
mod segment;
mod shedding;
mod solver;
mod storage;
mod summation;
#[cfg(test)]
mod tests;
mod tree;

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
