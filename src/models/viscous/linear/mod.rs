//! Linear algebra that the momentum and pressure solves share.

mod banded;
mod columns;
mod dense;
mod prefetch;
mod reduced;
#[cfg(test)]
mod tests;
mod tiles;
mod wide;

pub use banded::{Banded, FivePoint};
pub use columns::{ColumnSystems, Tridiagonal};
pub use dense::{PackedMatrix, eigenpairs, multiply};
pub use prefetch::Prefetch;
pub use reduced::ReducedSystem;
pub use tiles::{Tile, Tiles, product};
pub(super) use wide::widened;
pub use wide::{Eight, Instructions, Operand, Run, Wide};

/// Runs `kernel` compiled for the widest vector instructions that this processor has.
///
/// Only code inlined into the closure benefits, which is why kernels are `#[inline(always)]`.
macro_rules! vectorised {
    ($kernel:expr) => {
        $crate::simd::vectorised(
            #[inline(always)]
            || $kernel,
        )
    };
}
pub(super) use vectorised;

/// Zero in place of a weight too small to matter, which would decay into slow subnormal numbers.
#[inline(always)]
pub fn flush(weight: f64) -> f64 {
    if weight.abs() < 1e-18 { 0.0 } else { weight }
}
