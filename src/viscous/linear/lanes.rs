//! Strips of rows turned on their side, so that a sweep along x vectorises across the rows.

use crate::viscous::grid::{Field, GHOSTS};

/// Rows in a strip: enough independent recurrences to hide the latency of a division.
pub const LANES: usize = 16;

/// One column of a strip.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
pub struct Lanes(pub [f64; LANES]);

impl Lanes {
    /// Room for `columns` columns and one more, in whole tiles.
    pub fn strip(columns: usize) -> Vec<Self> {
        vec![Self::default(); (columns + 1).next_multiple_of(TILE)]
    }

    #[inline(always)]
    pub fn from_fn(lane: impl Fn(usize) -> f64) -> Self {
        let mut lanes = Self::default();
        for (l, value) in lanes.0.iter_mut().enumerate() {
            *value = lane(l);
        }
        lanes
    }
}

impl std::ops::Index<usize> for Lanes {
    type Output = f64;

    #[inline(always)]
    fn index(&self, lane: usize) -> &f64 {
        &self.0[lane]
    }
}

const TILE: usize = 4;
type Tile = [[f64; TILE]; TILE];

/// Fills `strip` from the `LANES` rows of `field` that start at `first_row`.
#[inline(always)]
pub fn to_lanes(field: &Field, first_row: usize, strip: &mut [Lanes]) {
    let (turner, tiles) = (Turner::new(), strip.as_chunks_mut::<TILE>().0);
    for lane in (0..LANES).step_by(TILE) {
        let row = |k| {
            &field.row(first_row + lane + k)[GHOSTS..]
                .as_chunks::<TILE>()
                .0[..tiles.len()]
        };
        let rows = [row(0), row(1), row(2), row(3)];
        for (t, columns) in tiles.iter_mut().enumerate() {
            let turned = turner.turn([rows[0][t], rows[1][t], rows[2][t], rows[3][t]]);
            for (column, values) in columns.iter_mut().zip(turned) {
                column.0[lane..lane + TILE].copy_from_slice(&values);
            }
        }
    }
}

/// Writes `strip` to the first `LANES` rows of `field`.
#[inline(always)]
pub fn from_lanes(strip: &[Lanes], field: &mut Field) {
    let (turner, tiles, stride) = (Turner::new(), strip.as_chunks::<TILE>().0, field.stride());
    for group in 0..LANES / TILE {
        let (lower, upper) = field.onwards_mut(group * TILE)[GHOSTS..].split_at_mut(2 * stride);
        let ((a, b), (c, d)) = (lower.split_at_mut(stride), upper.split_at_mut(stride));
        let [a, b, c, d] = [a, b, c, d].map(|row| row.as_chunks_mut::<TILE>().0);
        let rows = a.iter_mut().zip(b).zip(c).zip(d);
        for (columns, (((a, b), c), d)) in tiles.iter().zip(rows) {
            let part = |k: usize| columns[k].0.as_chunks::<TILE>().0[group];
            [*a, *b, *c, *d] = turner.turn([part(0), part(1), part(2), part(3)]);
        }
    }
}

/// Transposes tiles, with shuffles on x86, where the compiler does not find them by itself.
#[derive(Clone, Copy)]
struct Turner {
    #[cfg(target_arch = "x86_64")]
    avx: Option<pulp::x86::V3>,
}

impl Turner {
    #[inline(always)]
    fn new() -> Self {
        Self {
            #[cfg(target_arch = "x86_64")]
            avx: pulp::x86::V3::try_new(),
        }
    }

    #[inline(always)]
    fn turn(self, tile: Tile) -> Tile {
        #[cfg(target_arch = "x86_64")]
        if let Some(pulp::x86::V3 { avx, .. }) = self.avx {
            let [a, b, c, d] = pulp::cast(tile);
            let (ab_even, ab_odd) = (avx._mm256_unpacklo_pd(a, b), avx._mm256_unpackhi_pd(a, b));
            let (cd_even, cd_odd) = (avx._mm256_unpacklo_pd(c, d), avx._mm256_unpackhi_pd(c, d));
            return pulp::cast([
                avx._mm256_permute2f128_pd::<0x20>(ab_even, cd_even),
                avx._mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd),
                avx._mm256_permute2f128_pd::<0x31>(ab_even, cd_even),
                avx._mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd),
            ]);
        }
        std::array::from_fn(|i| tile.map(|row| row[i]))
    }
}
