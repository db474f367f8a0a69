//! Vector instructions, chosen at run time so that one binary suits every node.

use std::sync::LazyLock;

use pulp::Arch;

use crate::error::{Error, Result};

/// The environment variable that caps the instruction set.
const CAP: &str = "PLATESIM_SIMD";

static CHOICE: LazyLock<Result<Arch>> = LazyLock::new(|| {
    let cap = std::env::var_os(CAP).unwrap_or_default();
    lanes_allowed(&cap.to_string_lossy()).map(widest_within)
});

/// The values that a vector may hold under a `cap`. Case and hyphens do not count.
fn lanes_allowed(cap: &str) -> Result<usize> {
    match cap.trim().to_lowercase().replace(['-', '_'], "").as_str() {
        "" | "avx512" => Ok(8),
        "avx2" => Ok(4),
        "neon" => Ok(2),
        "none" | "plain" | "scalar" => Ok(1),
        _ => Err(Error::Input(format!(
            "{CAP} is `{cap}`: expected avx512, avx2, neon or none"
        ))),
    }
}

fn widest_within(lanes: usize) -> Arch {
    match Arch::new() {
        #[cfg(target_arch = "x86_64")]
        Arch::V4(simd) if lanes == 4 => Arch::V3(*simd),
        #[cfg(target_arch = "x86_64")]
        _ if lanes < 4 => Arch::Scalar,
        _ if lanes < 2 => Arch::Scalar,
        widest => widest,
    }
}

/// Fails if the cap names no instruction set.
pub fn check_cap() -> Result<()> {
    CHOICE.clone().map(drop)
}

/// The widest instructions that this processor has and the cap allows.
#[inline]
pub fn chosen() -> Arch {
    *CHOICE.as_ref().unwrap_or(&Arch::Scalar)
}

/// Runs an `#[inline(always)]` closure as compiled for the chosen instruction set.
///
/// The bound matters: a closure that could be called twice is reached through a shim, which is
/// not inlined, and so is compiled for the oldest instruction set.
#[inline(always)]
pub fn vectorised(work: impl FnOnce()) {
    chosen().dispatch(work);
}

/// The same, for an instruction set that the caller has chosen.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn vectorised_with(simd: impl pulp::Simd, work: impl FnOnce()) {
    simd.vectorize(work);
}

/// The name of the chosen instruction set.
pub fn instructions() -> &'static str {
    match chosen() {
        #[cfg(target_arch = "x86_64")]
        Arch::V4(_) => "AVX-512",
        #[cfg(target_arch = "x86_64")]
        Arch::V3(_) => "AVX2",
        #[cfg(target_arch = "aarch64")]
        Arch::Neon(_) => "NEON",
        _ => "none",
    }
}
