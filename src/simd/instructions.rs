//! The little that differs between instruction sets: their width, and how they transpose.

use std::hint::black_box;
use std::mem::MaybeUninit;

use pulp::{Simd, cast};

use super::{Aligned, Block, Wide, block};

pub trait Instructions: Simd {
    /// The values in a vector.
    const LANES: usize = Self::F64_LANES;
    /// The vectors in an [`Eight`](super::Eight).
    const PARTS: usize = 8 / Self::LANES;
    /// Whether a multiply-add rounds only once.
    const FUSES: bool = true;

    /// Runs an `#[inline(always)]` closure as compiled for these instructions.
    ///
    /// The bound matters: a closure that could be called twice is reached through a shim, which is
    /// not inlined, and so is compiled for the oldest instruction set.
    #[inline(always)]
    fn enable<T>(self, work: impl FnOnce() -> T) -> T {
        self.vectorize(
            #[inline(always)]
            || {
                // One aligned variable makes the compiler align the registers that it spills.
                // Otherwise some straddle cache lines, or pages, and the speed varies from run to run.
                black_box(&Aligned(MaybeUninit::<u8>::uninit()));
                work()
            },
        )
    }

    #[inline(always)]
    fn splat(self, value: f64) -> Wide<Self> {
        Wide::new(self, self.splat_f64s(value))
    }

    /// Asks for the memory at `address` to be brought into the cache. Any address will do.
    #[inline(always)]
    fn prefetch(self, _address: *const f64) {}

    /// Takes a block from one of its layouts to the other, by transposing each square of `LANES` vectors.
    #[inline(always)]
    fn transpose(self, block: Block<Self>) -> Block<Self> {
        block!(|i| {
            let (first, mut vector) = (i - i % Self::LANES, [block[i]]);
            for lane in 0..Self::LANES {
                Wide::values_mut(&mut vector)[lane] = block[first + lane].lane(i % Self::LANES);
            }
            vector[0]
        })
    }
}

impl Instructions for pulp::Scalar128b {
    const FUSES: bool = false;
}

#[cfg(test)]
impl Instructions for pulp::Scalar512b {}

#[cfg(target_arch = "aarch64")]
impl Instructions for pulp::aarch64::Neon {
    #[inline(always)]
    fn transpose(self, block: Block<Self>) -> Block<Self> {
        block!(|i| {
            let (a, b) = (cast(block[i & !1].register), cast(block[i | 1].register));
            let column = match i & 1 {
                0 => self.neon.vzip1q_f64(a, b),
                _ => self.neon.vzip2q_f64(a, b),
            };
            Wide::new(self, cast(column))
        })
    }
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V3 {
    #[inline(always)]
    fn prefetch(self, address: *const f64) {
        self.sse
            ._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }

    /// Neighbouring rows exchange single values, and then rows two apart exchange halves.
    #[inline(always)]
    fn transpose(self, block: Block<Self>) -> Block<Self> {
        let (avx, rows) = (self.avx, block!(|i| cast(block[i].register)));
        let rows = block!(|i| match i & 1 {
            0 => avx._mm256_unpacklo_pd(rows[i], rows[i | 1]),
            _ => avx._mm256_unpackhi_pd(rows[i & !1], rows[i]),
        });
        let rows = block!(|i| match i & 2 {
            0 => avx._mm256_permute2f128_pd::<0x20>(rows[i], rows[i | 2]),
            _ => avx._mm256_permute2f128_pd::<0x31>(rows[i & !2], rows[i]),
        });
        block!(|i| Wide::new(self, cast(rows[i])))
    }
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V4 {
    #[inline(always)]
    fn prefetch(self, address: *const f64) {
        pulp::x86::V3::prefetch(*self, address);
    }

    /// Neighbouring rows exchange single values. Rows two apart, and then four, exchange pairs.
    #[inline(always)]
    fn transpose(self, block: Block<Self>) -> Block<Self> {
        let (avx, rows) = (self.avx512f, block!(|i| cast(block[i].register)));
        let rows = block!(|i| match i & 1 {
            0 => avx._mm512_unpacklo_pd(rows[i], rows[i | 1]),
            _ => avx._mm512_unpackhi_pd(rows[i & !1], rows[i]),
        });
        let rows = block!(|i| match i & 2 {
            0 => avx._mm512_shuffle_f64x2::<0x88>(rows[i], rows[i | 2]),
            _ => avx._mm512_shuffle_f64x2::<0xdd>(rows[i & !2], rows[i]),
        });
        let rows = block!(|i| match i & 4 {
            0 => avx._mm512_shuffle_f64x2::<0x88>(rows[i], rows[i | 4]),
            _ => avx._mm512_shuffle_f64x2::<0xdd>(rows[i & !4], rows[i]),
        });
        block!(|i| Wide::new(self, cast(rows[i])))
    }
}
