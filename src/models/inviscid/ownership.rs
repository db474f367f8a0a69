//! Which rank owns which points. It finds their velocities, remembers them, and moves the points.

use std::ops::Range;

use crate::parallel::Team;

/// Runs are whole vectors of the widest kind.
const LANES: usize = 8;

/// Equal runs of the points, in order of birth. The last rank's takes in whatever is added.
#[derive(Clone, Copy, Debug)]
pub struct Ownership {
    run: usize,
    ranks: usize,
}

impl Ownership {
    /// Shares that are even when there are `count` points.
    pub fn new(count: usize, ranks: usize) -> Self {
        Self {
            run: count.div_ceil(ranks).next_multiple_of(LANES),
            ranks,
        }
    }

    /// What `rank` owns of the first `count` points.
    pub fn share(self, rank: usize, count: usize) -> Range<usize> {
        let (start, is_last) = (count.min(rank * self.run), rank + 1 == self.ranks);
        let end = if is_last { count } else { start + self.run };
        start..end.min(count)
    }

    /// Completes `rows`, which are of the points from `first` on, where the owners have filled them in.
    pub fn gather<const N: usize>(self, first: usize, rows: &mut [[f64; N]], team: &Team) {
        let count = first + rows.len();
        team.all_gather(rows, |rank| {
            self.share(rank, count).end.saturating_sub(first)
        });
    }
}
