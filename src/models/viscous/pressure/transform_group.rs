//! How the ranks share the separators.
//!
//! A thin band has only one separator, and would read the whole transform in x for that one row.
//! So up to about √P neighbouring ranks pool their separators, and each transforms all of them to its own
//! share of the modes. Thick bands need not, which saves the two longest messages of a step.

use std::ops::Range;

use super::strip::MOST_ROWS;
use crate::models::viscous::grid::Grid;
use crate::parallel::{Team, share};

/// With the separators of this many rows, reading the transform takes less time than applying it.
const ENOUGH_ROWS: usize = 5 * (MOST_ROWS + 1);

pub struct TransformGroup {
    /// The ranks that pool their separators.
    pub members: Team,
    /// The ranks that have the same modes, one from each group, from the bottom up.
    pub peers: Team,
    /// The grid's rows that are this group's separators, rising.
    pub separators: Vec<usize>,
}

impl TransformGroup {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        let (ranks, rank) = (team.size(), team.rank());
        let has_enough_rows = |size: usize| size * grid.y.cells.len() >= ranks * ENOUGH_ROWS;
        let size = (1..ranks)
            .filter(|&size| ranks.is_multiple_of(size))
            .find(|&size| size * size >= ranks || has_enough_rows(size))
            .unwrap_or(ranks);
        let split = |group| team.split(Some(group)).expect("every rank has a group");
        let first = rank - rank % size;
        let bands = (first..first + size).map(|member| grid.band(ranks, member));
        Self {
            members: split(rank / size),
            peers: split(rank % size),
            separators: separator_rows(grid, &bands.collect::<Vec<_>>()),
        }
    }
}

/// The first row of all, the last of each band, those on either side of the plate, and as few more
/// as keep every strip within `MOST_ROWS`.
fn separator_rows(grid: &Grid, bands: &[Range<usize>]) -> Vec<usize> {
    let all = bands[0].start..bands[bands.len() - 1].end;
    let mut required = vec![all.start];
    if !grid.plate.is_empty() {
        required.extend([grid.plate_row - 1, grid.plate_row]);
    }
    required.extend(bands.iter().map(|band| band.end - 1));
    required.retain(|j| all.contains(j));
    required.sort_unstable();
    let mut rows = vec![all.start];
    for pair in required.windows(2) {
        let distance = pair[1] - pair[0];
        let strips = distance.div_ceil(MOST_ROWS + 1);
        rows.extend((0..strips).map(|strip| pair[0] + share(distance, strips, strip).end));
    }
    rows
}
