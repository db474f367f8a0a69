//! Which instruction set is used: the processor's widest, within the cap that the user sets.

use std::sync::LazyLock;

use crate::error::{Error, Result};

/// The environment variable that caps the instruction set.
const CAP: &str = "PLATESIM_SIMD";

static CHOICE: LazyLock<Result<InstructionSet>> = LazyLock::new(|| {
    let cap = std::env::var_os(CAP).unwrap_or_default();
    let bits = bits_allowed(&cap.to_string_lossy())?;
    let allowed = InstructionSet::available().find(|set| set.name_and_bits().1 <= bits);
    Ok(allowed.unwrap_or(PLAIN))
});

/// Each holds the proof that the processor has it.
#[derive(Clone, Copy, Debug)]
pub enum InstructionSet {
    #[cfg(target_arch = "x86_64")]
    Avx512(pulp::x86::V4),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "aarch64")]
    Neon(pulp::aarch64::Neon),
    /// Ordinary arithmetic on pairs of values.
    Plain(pulp::Scalar128b),
    /// The same on eights, with fused multiply-adds, which tests AVX-512's width on any processor.
    #[cfg(test)]
    EmulatedAvx512(pulp::Scalar512b),
}

const PLAIN: InstructionSet = InstructionSet::Plain(pulp::Scalar128b);

impl InstructionSet {
    /// The processor's own, the widest first.
    fn available() -> impl Iterator<Item = Self> {
        let sets = [
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V4::try_new().map(Self::Avx512),
            #[cfg(target_arch = "x86_64")]
            pulp::x86::V3::try_new().map(Self::Avx2),
            #[cfg(target_arch = "aarch64")]
            pulp::aarch64::Neon::try_new().map(Self::Neon),
            Some(PLAIN),
        ];
        sets.into_iter().flatten()
    }

    pub fn name(self) -> &'static str {
        self.name_and_bits().0
    }

    fn name_and_bits(self) -> (&'static str, usize) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => ("AVX-512", 512),
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => ("AVX2", 256),
            #[cfg(target_arch = "aarch64")]
            Self::Neon(_) => ("NEON", 128),
            Self::Plain(_) => ("none", 0),
            #[cfg(test)]
            Self::EmulatedAvx512(_) => ("emulated AVX-512", 512),
        }
    }
}

/// The widest vector that a `cap` allows. Case and hyphens do not count.
fn bits_allowed(cap: &str) -> Result<usize> {
    match cap.trim().to_lowercase().replace(['-', '_'], "").as_str() {
        "" | "avx512" => Ok(512),
        "avx2" => Ok(256),
        "neon" => Ok(128),
        "none" | "plain" | "scalar" => Ok(0),
        _ => Err(Error::Input(format!(
            "{CAP} is `{cap}`: expected avx512, avx2, neon or none"
        ))),
    }
}

/// Fails if the cap names no instruction set.
pub fn check_cap() -> Result<()> {
    CHOICE.clone().map(drop)
}

#[inline]
pub fn chosen() -> InstructionSet {
    #[cfg(test)]
    if let Some(set) = UNDER_TEST.get() {
        return set;
    }
    *CHOICE.as_ref().unwrap_or(&PLAIN)
}

#[cfg(test)]
thread_local!(static UNDER_TEST: std::cell::Cell<Option<InstructionSet>> = const { std::cell::Cell::new(None) });

/// What `work` gives in plain code, and then with each other instruction set that can run here.
#[cfg(test)]
pub fn with_each<T>(work: impl Fn() -> T) -> (T, Vec<(&'static str, T)>) {
    let with = |set| {
        UNDER_TEST.set(Some(set));
        let result = work();
        UNDER_TEST.set(None);
        result
    };
    let others = InstructionSet::available()
        .filter(|set| !matches!(set, InstructionSet::Plain(_)))
        .chain([InstructionSet::EmulatedAvx512(pulp::Scalar512b)]);
    let others = others.map(|set| (set.name(), with(set))).collect();
    (with(PLAIN), others)
}
