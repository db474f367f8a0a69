//! A direct, distributed solver for −∇²φ = f with no flux through the plate or the boundary.
//!
//! About every seventeenth row is a separator. The strips between them are solved on their own,
//! with small products; only the separators need the full transform in x, and only they involve
//! other ranks. No iteration has to fight the cells' aspect ratios.
//!
//! A solve is [`Poisson::condense`], [`Poisson::solve_separators`] and [`Poisson::expand`]. The
//! source and φ pass through a row at a time, while they are in the cache, and are never stored.

mod capacitance;
mod separators;
mod strip;
mod transform_group;
mod x_modes;

use super::grid::{Field, Grid};
use super::linear::Prefetch;
use crate::parallel::Team;
use capacitance::Capacitance;
use separators::Separators;
use strip::{Strip, Workspace};
use transform_group::TransformGroup;
use x_modes::XModes;

pub struct Poisson {
    group: Team,
    first_row: usize,
    layers: Vec<Layer>,
    workspace: Workspace,
    x_modes: XModes,
    separators: Separators,
    /// Absent if the grid holds no plate.
    capacitance: Option<Capacitance>,
    /// The source on the group's separators, and then the solution.
    on_separators: Field,
    /// The source and the solution in this rank's modes.
    source: Field,
    solution: Field,
}

/// One of the band's separators, and the strip below it if there is one.
struct Layer {
    /// The separator's row in the grid, and in a field on the separators.
    row: usize,
    index: usize,
    strip: Option<Strip>,
}

impl Poisson {
    pub fn new(grid: &Grid, team: &Team) -> Self {
        let group = TransformGroup::new(grid, team);
        let (rows, count) = (&group.separators, group.separators.len() + 1);
        let x_modes = XModes::new(grid, team, &group.members, count);
        let mut separators =
            Separators::new(grid, rows.clone(), &x_modes.eigenvalues, &group.peers);
        let layer = |(s, &row): (usize, &usize)| {
            let strip = s.checked_sub(1).map_or(row, |below| rows[below] + 1)..row;
            Layer {
                row,
                index: s + 1,
                strip: (!strip.is_empty()).then(|| Strip::new(grid, strip)),
            }
        };
        let ours = rows.iter().enumerate();
        Self {
            layers: (ours.filter(|(_, row)| grid.rows.contains(row)).map(layer)).collect(),
            first_row: grid.rows.start,
            workspace: Workspace::new(grid),
            capacitance: (!grid.plate.is_empty())
                .then(|| Capacitance::new(grid, &x_modes, &mut separators, team)),
            on_separators: Field::zeros(0..count, grid.columns()),
            source: separators.field(),
            solution: separators.field(),
            group: group.members,
            x_modes,
            separators,
        }
    }

    /// Takes in f, which `source(j, row)` writes for each row of the band, and eliminates the strips.
    /// `read` is what `source` will read, from the band's first row on.
    pub fn condense(&mut self, read: Prefetch<2>, source: impl Fn(usize, &mut [f64])) {
        self.on_separators.onwards_mut(0).fill(0.0);
        for Layer { row, index, strip } in &mut self.layers {
            let work = &mut self.workspace;
            for (r, j) in strip
                .iter()
                .flat_map(|strip| strip.rows.clone())
                .enumerate()
            {
                source(j, work.rows.row_mut(r));
            }
            source(*row, self.on_separators.row_mut(*index));
            if let Some(strip) = strip {
                let next = read.up((*row + 1 - self.first_row) as isize);
                strip.condense(self.on_separators.row_pair_mut(*index), work, next);
            }
        }
    }

    /// Each member of the group holds a part of the source, and finds a part of the solution.
    pub fn solve_separators(&mut self) {
        let count = self.separators.field_rows();
        self.group
            .sum_in_place(self.on_separators.rows_mut(1..count));
        self.x_modes.forward(&self.on_separators, &mut self.source);
        self.separators.solve(&self.source, &mut self.solution);
        if let Some(capacitance) = &mut self.capacitance {
            capacitance.close_plate(&mut self.solution, count);
        }
        self.x_modes
            .backward(&self.solution, &mut self.on_separators);
        self.group
            .sum_in_place(self.on_separators.rows_mut(0..count));
    }

    /// Calls `take(j, φ in rows j − 1 and j)` for each row of the band, upwards. `read` is
    /// what `take` will read.
    pub fn expand(&mut self, read: Prefetch<3>, mut take: impl FnMut(usize, [&[f64]; 2])) {
        for Layer { row, index, strip } in &self.layers {
            let separators = [index - 1, *index].map(|s| self.on_separators.row(s));
            let ([mut below, top], mut first) = (separators, *row);
            if let Some(strip) = strip {
                first = strip.rows.start;
                let next = read.up((first - self.first_row) as isize);
                strip.expand(separators, &mut self.workspace, next);
            }
            for j in first..=*row {
                let here = if j == *row {
                    top
                } else {
                    self.workspace.rows.row(j - first)
                };
                take(j, [below, here]);
                below = here;
            }
        }
    }
}
