//! A direct, distributed solver for −∇²φ = f with no flux through the plate or the boundary.
//!
//! About every seventeenth row is a separator. The strips between them are solved on their own,
//! with small products; only the separators need the full transform in x, and only they involve
//! other ranks. No iteration has to fight the cells' aspect ratios.

mod plate;
mod separators;
mod strip;
mod x_modes;

use super::grid::{Field, Grid, Row};
use super::linear::LANES;
use crate::model::Profile;
use crate::parallel::{Team, share};
use plate::Plate;
use separators::Separators;
use strip::{Strip, Workspace};
use x_modes::XModes;

pub struct Poisson {
    /// Each with the index of the separator above it.
    strips: Vec<(usize, Strip)>,
    workspace: Workspace,
    x_modes: XModes,
    separators: Separators,
    plate: Plate,
    /// Sources and solutions on the separators.
    source: Field,
    solution: Field,
}

impl Poisson {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        let x_modes = XModes::new(&grid.x, team);
        let mut separators =
            Separators::new(grid, separator_rows(grid), &x_modes.eigenvalues, team);
        let gaps = (2..)
            .zip(separators.rows.windows(2))
            .filter(|(_, pair)| pair[0] + 1 < pair[1]);
        let strips = gaps.map(|(above, pair)| (above, Strip::new(grid, pair[0] + 1..pair[1])));
        Self {
            strips: strips.collect(),
            workspace: Workspace::new(grid),
            plate: Plate::new(grid, &x_modes, &mut separators, team),
            source: separators.field(),
            solution: separators.field(),
            x_modes,
            separators,
        }
    }

    /// Fills `phi` over the band and the row below it.
    pub fn solve(&mut self, source: &Field, phi: &mut Field, profile: &mut Profile) {
        let (n, count) = (self.x_modes.eigenvalues.len(), self.separators.field_rows());
        for (s, &j) in (1..).zip(&self.separators.rows) {
            self.source.row_mut(s).copy_from_slice(source.row(j));
        }
        for (above, strip) in &mut self.strips {
            strip.condense(
                source,
                self.source.row_pair_mut(*above),
                &mut self.workspace,
            );
        }
        profile.lap("pressure strips");

        self.x_modes
            .forward(&mut self.source, count, &mut self.solution);
        self.separators.solve(&self.source, &mut self.solution);
        self.plate.close(&mut self.solution, count);
        self.x_modes
            .backward(&mut self.solution, count, &mut self.source);
        let below = self.separators.rows[0] - 1;
        for (s, &j) in [below].iter().chain(&self.separators.rows).enumerate() {
            phi.row_mut(j)
                .here_mut(n)
                .copy_from_slice(self.solution.row(s).here(n));
        }
        profile.lap("pressure separators");

        for (_, strip) in &self.strips {
            strip.expand(phi, &mut self.workspace);
        }
        profile.lap("pressure strips");
    }
}

/// The band's first and last rows, those on either side of the plate, and as few more as keep
/// every strip within `LANES` rows.
fn separator_rows(grid: &Grid) -> Vec<usize> {
    let mut required = vec![
        grid.rows.start,
        grid.plate_row - 1,
        grid.plate_row,
        grid.rows.end - 1,
    ];
    required.retain(|j| grid.rows.contains(j));
    required.sort_unstable();
    let mut rows = vec![grid.rows.start];
    for pair in required.windows(2) {
        let distance = pair[1] - pair[0];
        let strips = distance.div_ceil(LANES + 1);
        rows.extend((0..strips).map(|strip| pair[0] + share(distance, strips, strip).end));
    }
    rows
}
