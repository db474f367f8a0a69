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
mod kutta;
mod loads;
mod merging;
mod model;
mod ownership;
mod path_length;
mod segment;
mod settings;
mod shedding;
mod solver;
mod storage;
mod summation;
#[cfg(test)]
mod tests;
mod tree;

pub use estimate::estimate;
pub use settings::{InviscidSettings, Shedding};
pub use solver::Inviscid;
pub use storage::migrate_from_format_1;

/// A position or a velocity.
type Vector = [f64; 2];

/// Makes `values` hold just `new`, in the memory that it already has.
fn refill<T>(values: &mut Vec<T>, new: impl IntoIterator<Item = T>) {
    values.clear();
    values.extend(new);
}

/// Likewise, `count` copies of `value`.
fn reset<T: Clone>(values: &mut Vec<T>, count: usize, value: T) {
    refill(values, std::iter::repeat_n(value, count));
}
