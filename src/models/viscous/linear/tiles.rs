//! Squares of eight rows by eight columns. Turned on its side, a tile lets a sweep along x work
//! on its eight rows at once.

use std::ops::{Deref, DerefMut};

use super::wide::{Eight, Instructions, Wide};
use crate::models::viscous::grid::{LINE, Line, Row};

pub type Tile = [Eight; LINE];

/// Tiles side by side, lying on cache lines.
pub struct Tiles {
    values: Line,
    count: usize,
}

impl Tiles {
    pub fn zeros(count: usize) -> Self {
        Self {
            values: Line::zeros(count * LINE * LINE),
            count,
        }
    }
}

impl Deref for Tiles {
    type Target = [Tile];

    #[inline(always)]
    fn deref(&self) -> &[Tile] {
        self.values.lines(self.count * LINE).as_chunks().0
    }
}

impl DerefMut for Tiles {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Tile] {
        self.values.lines_mut(self.count * LINE).as_chunks_mut().0
    }
}

/// A small matrix product. With `term(r)` = (aᵣ, bᵣ) for `count` values of r, row c is Σ bᵣ[c] aᵣ.
#[inline(always)]
pub fn product<'a, S: Instructions>(
    simd: S,
    count: usize,
    term: impl Fn(usize) -> (&'a Eight, &'a Eight),
) -> [Wide<S>; LINE] {
    let mut sums = [simd.splat(0.0); LINE];
    for r in 0..count {
        let (row, weights) = term(r);
        let row = simd.wide(*row);
        for c in 0..LINE {
            sums[c] = row.mul_add(weights[c], sums[c]);
        }
    }
    sums
}

impl Instructions for pulp::Scalar {
    type Registers = Eight;

    #[inline(always)]
    fn transpose(self, tile: &mut Tile) {
        *tile = std::array::from_fn(|c| std::array::from_fn(|r| tile[r][c]));
    }
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V3 {
    type Registers = [pulp::f64x4; 2];

    #[inline(always)]
    fn fetch(self, address: *const Eight) {
        self.sse
            ._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }

    #[inline(always)]
    fn transpose(self, tile: &mut Tile) {
        let (avx, halves) = (self.avx, pulp::cast::<_, [[_; 2]; LINE]>(*tile));
        for (down, across) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let rows = &halves[4 * down..];
            let [a, b, c, d] = [0, 1, 2, 3].map(|r| rows[r][across]);
            let even = [avx._mm256_unpacklo_pd(a, b), avx._mm256_unpacklo_pd(c, d)];
            let odd = [avx._mm256_unpackhi_pd(a, b), avx._mm256_unpackhi_pd(c, d)];
            for (first, [ab, cd]) in [(4 * across, even), (4 * across + 1, odd)] {
                tile[first].as_chunks_mut::<4>().0[down] =
                    pulp::cast(avx._mm256_permute2f128_pd::<0x20>(ab, cd));
                tile[first + 2].as_chunks_mut::<4>().0[down] =
                    pulp::cast(avx._mm256_permute2f128_pd::<0x31>(ab, cd));
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
impl Instructions for pulp::x86::V4 {
    type Registers = [pulp::f64x8; 1];

    #[inline(always)]
    fn fetch(self, address: *const Eight) {
        self.sse
            ._mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }

    #[inline(always)]
    fn transpose(self, tile: &mut Tile) {
        let avx = self.avx512f;
        // Neighbouring rows trade single values; then pairs of values are dealt out, twice.
        let mut rows = [pulp::cast([0.0; LINE]); LINE];
        for r in 0..4 {
            let (a, b) = (pulp::cast(tile[2 * r]), pulp::cast(tile[2 * r + 1]));
            (rows[2 * r], rows[2 * r + 1]) =
                (avx._mm512_unpacklo_pd(a, b), avx._mm512_unpackhi_pd(a, b));
        }
        for (r, s) in [(0, 2), (1, 3), (4, 6), (5, 7)] {
            let (a, b) = (rows[r], rows[s]);
            rows[r] = avx._mm512_shuffle_f64x2::<0x88>(a, b);
            rows[s] = avx._mm512_shuffle_f64x2::<0xdd>(a, b);
        }
        for r in 0..4 {
            tile[r] = pulp::cast(avx._mm512_shuffle_f64x2::<0x88>(rows[r], rows[r + 4]));
            tile[r + 4] = pulp::cast(avx._mm512_shuffle_f64x2::<0xdd>(rows[r], rows[r + 4]));
        }
    }
}
