//! Vector instructions, chosen at run time so that one binary suits every node.
//!
//! A kernel is written once, on [`Wide`] values and for any [`Instructions`], and [`dispatch`]
//! compiles it for each instruction set. No sum's order depends on the width of the vectors, so
//! AVX-512, AVX2 and NEON give the same bits. Plain code has no fused multiply-add, and rounds
//! differently.

mod choice;
mod instructions;
#[cfg(test)]
mod tests;
mod wide;

#[cfg(test)]
pub use choice::with_each;
pub use choice::{InstructionSet, check_cap, chosen};
pub use instructions::Instructions;
pub(crate) use wide::block;
pub use wide::{Aligned, Block, Eight, Wide, add_outer_product};

/// Evaluates `kernel` with `simd` bound to the chosen [`Instructions`].
///
/// Only code that is inlined into it is compiled for those, so every function and closure that it
/// calls with a [`Wide`] must be `#[inline(always)]`.
macro_rules! dispatch {
    (|$simd:ident| $kernel:expr) => {{
        use $crate::simd::InstructionSet;
        match $crate::simd::chosen() {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512($simd) => $crate::simd::compile_for!($simd, $kernel),
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2($simd) => $crate::simd::compile_for!($simd, $kernel),
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon($simd) => $crate::simd::compile_for!($simd, $kernel),
            InstructionSet::Plain($simd) => $crate::simd::compile_for!($simd, $kernel),
            #[cfg(test)]
            InstructionSet::EmulatedAvx512($simd) => $crate::simd::compile_for!($simd, $kernel),
        }
    }};
}

macro_rules! compile_for {
    ($simd:ident, $kernel:expr) => {
        $crate::simd::Instructions::enable(
            $simd,
            #[inline(always)]
            || $kernel,
        )
    };
}
pub(crate) use {compile_for, dispatch};

/// Runs an `#[inline(always)]` closure of ordinary loops, which the compiler vectorises for the
/// chosen instruction set.
#[inline(always)]
pub fn vectorised(work: impl FnOnce()) {
    dispatch!(|_simd| work());
}
