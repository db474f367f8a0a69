//! Linear algebra that the momentum and pressure solves share.
//!
//! None of it comes from a library, which would choose its own vector instructions whatever
//! `PLATESIM_SIMD` says, and so round differently from one processor to the next.

mod banded;
mod blocks;
mod columns;
mod eigenpairs;
mod packed;
mod prefetch;
mod reduced;
#[cfg(test)]
mod tests;

pub use banded::{Banded, FivePoint};
pub use blocks::Blocks;
pub use columns::{ColumnSystems, Tridiagonal};
pub use eigenpairs::SymmetricTridiagonal;
pub use packed::PackedMatrix;
pub use prefetch::Prefetch;
pub use reduced::ReducedSystem;

/// A weight below this does not matter. It is set to zero, or it would decay into slow subnormal numbers.
const NEGLIGIBLE: f64 = 1e-18;

#[inline(always)]
pub fn flush(weight: f64) -> f64 {
    if weight.abs() < NEGLIGIBLE {
        0.0
    } else {
        weight
    }
}
