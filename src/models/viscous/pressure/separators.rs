//! The pressure equation on the separators alone, once the strips between them are eliminated.
//!
//! For each mode in x it is a tridiagonal system, which runs through all the groups.

use std::ops::Range;

use crate::models::viscous::grid::{
    Axis, EightRows, Field, GHOSTS, Grid, LINE, Line, Row, Vectors,
};
use crate::models::viscous::linear::{ColumnSystems, ReducedSystem, Tridiagonal, flush};
use crate::parallel::Team;
use crate::simd::dispatch;

/// Fields on the separators keep the first in row 1. Row 0 is the last of the group below.
pub struct Separators {
    /// Each one's row of the grid, rising.
    pub rows: Vec<usize>,
    /// For each, the weights of the separator below, of itself and of the one above.
    equations: Vec<[Line; 3]>,
    eliminated: Field,
    columns: ColumnSystems,
    reduced: ReducedSystem,
    modes: usize,
}

impl Separators {
    pub fn new(grid: &Grid, rows: Vec<usize>, eigenvalues: &[f64], peers: &Team) -> Self {
        let modes = eigenvalues.len();
        let equation = |(s, &j): (usize, &usize)| {
            // The group's end rows are separators, so beyond them the strips are empty.
            let strip_below = s.checked_sub(1).map_or(j, |before| rows[before] + 1)..j;
            let strip_above = j + 1..rows.get(s + 1).map_or(j + 1, |&next| next);
            let [south, north] = grid.y.couplings(j);
            let [mut lower, mut diagonal, mut upper] = [(); 3].map(|()| Line::zeros(modes));
            diagonal.fill(1.0);
            for (i, &lambda) in (GHOSTS..).zip(eigenvalues) {
                let [below_near, below_far] = response(&grid.y, strip_below.clone(), lambda, 1);
                let [above_near, above_far] = response(&grid.y, strip_above.clone(), lambda, 0);
                lower[i] = -south * below_far;
                upper[i] = -north * above_far;
                diagonal[i] = lambda + south * (1.0 - below_near) + north * (1.0 - above_near);
            }
            if j + 1 == grid.y.cells.end && eigenvalues[0] == 0.0 {
                // The pressure is known only up to a constant: hold the top row's mean at zero.
                diagonal[GHOSTS] += south;
            }
            [lower, diagonal, upper]
        };
        Self {
            equations: rows.iter().enumerate().map(equation).collect(),
            eliminated: Field::zeros(0..rows.len() + 1, modes),
            columns: ColumnSystems::new(1..rows.len() + 1, modes, peers.rank() > 0),
            reduced: ReducedSystem::new(peers, modes),
            rows,
            modes,
        }
    }

    /// The rows that a field on the separators has, row 0 included.
    pub fn field_rows(&self) -> usize {
        self.rows.len() + 1
    }

    pub fn field(&self) -> Field {
        Field::zeros(0..self.field_rows(), self.modes)
    }

    /// Where such a field keeps row j of the grid, if that is one of the group's separators.
    pub fn index_of(&self, j: usize) -> Option<usize> {
        self.rows.binary_search(&j).ok().map(|s| s + 1)
    }

    /// Solves for the modes in `source`.
    pub fn solve(&mut self, source: &Field, solution: &mut Field) {
        dispatch!(
            |simd| for (s, [lower, diagonal, upper]) in (1..).zip(&self.equations) {
                let vectors = Vectors::new(simd, self.modes);
                let (lower, upper) = (vectors.of(lower), vectors.of(upper));
                let (diagonal, source) = (vectors.of(diagonal), vectors.of(source.row(s)));
                let equation = |k: usize| Tridiagonal {
                    lower: lower[k],
                    diagonal: diagonal[k],
                    upper: upper[k],
                    source: source[k],
                };
                (self.columns).eliminate(
                    vectors,
                    (s, GHOSTS..GHOSTS + self.modes),
                    &mut self.eliminated,
                    equation,
                );
            }
        );
        self.reduced
            .join([(&mut self.columns, &mut self.eliminated)]);
        dispatch!(
            |simd| for top in (1..self.field_rows()).rev().step_by(LINE) {
                let vectors = Vectors::new(simd, self.modes);
                let rows = EightRows::new(vectors, 1..top + 1);
                let mut substitution = self.columns.substitution(&rows, &self.eliminated);
                let mut store = rows.writer(solution);
                for k in 0..vectors.count {
                    store(k, substitution.block(k));
                }
            }
        );
        solution
            .row_mut(0)
            .here_mut(self.modes)
            .copy_from_slice(self.columns.below().here(self.modes));
    }
}

/// The value in a strip's end row on `side` (0 below, 1 above) for the mode `lambda`, given a
/// unit value on the separator at that end, and on the separator at the other.
fn response(y: &Axis, strip: Range<usize>, lambda: f64, side: usize) -> [f64; 2] {
    let (mut near, mut far) = (0.0, 1.0);
    for step in 0..strip.len() {
        let couplings = y.couplings(if side == 1 {
            strip.start + step
        } else {
            strip.end - 1 - step
        });
        let (onward, back) = (couplings[side], couplings[1 - side]);
        let pivot = lambda + onward + back * (1.0 - near);
        (near, far) = (onward / pivot, flush(back * far / pivot));
    }
    [near, far]
}
