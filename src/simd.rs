//! Vector instructions, chosen at run time so that one binary suits every node.

/// Runs an `#[inline(always)]` closure as compiled for the best instruction set at hand.
///
/// The bound matters: a closure that could be called twice is reached through a shim, which is
/// not inlined, and so is compiled for the oldest instruction set.
#[inline(always)]
pub fn vectorised(work: impl FnOnce()) {
    pulp::Arch::new().dispatch(work);
}

/// The same, for an instruction set that the caller has chosen.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
pub fn vectorised_with(simd: impl pulp::Simd, work: impl FnOnce()) {
    simd.vectorize(work);
}

/// The name of the instruction set that is chosen on this processor.
pub fn instructions() -> &'static str {
    match pulp::Arch::new() {
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V4(_) => "AVX-512",
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V3(_) => "AVX2",
        #[cfg(target_arch = "aarch64")]
        pulp::Arch::Neon(_) => "NEON",
        _ => "none",
    }
}
