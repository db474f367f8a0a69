//! The sixth-order Shapiro filter, q ← q + δ⁶q/64 along each axis in turn.
//!
//! It removes the wave two cells long and leaves polynomials up to degree five alone. A node
//! whose stencil would cross the plate or the boundary is not filtered along that axis.
//!
//! Shapiro (1970), Rev. Geophys. 8, 359, doi:10.1029/RG008i002p00359.

use super::grid::{Clearance, Grid, Line, U, V, Vectors, Velocity};
use super::seven_points::SevenPoints;
use crate::simd::{Instructions, Wide, dispatch};

pub struct Filter {
    clearance: [Clearance; 2],
    /// A row that is filtered along y.
    line: Line,
}

impl Filter {
    pub fn new(grid: &Grid) -> Self {
        Self {
            clearance: [U, V].map(|component| Clearance::new(grid, component)),
            line: Line::zeros(grid.columns()),
        }
    }

    /// Writes `w`, filtered, to the band's rows of `filtered`, and to the boundary's beside them.
    pub fn apply(&mut self, grid: &Grid, w: &Velocity, filtered: &mut Velocity) {
        let line = &mut self.line;
        for ((q, filtered), clearance) in w.iter().zip(filtered).zip(&self.clearance) {
            for j in [grid.rows.start - 1, grid.rows.end] {
                filtered.row_mut(j).copy_from_slice(q.row(j));
            }
            dispatch!(|simd| for j in grid.rows.clone() {
                let (vectors, row) = (Vectors::new(simd, grid.columns()), filtered.row_mut(j));
                for i in [grid.x.cells.start - 1, grid.x.cells.end] {
                    (line[i], row[i]) = (q.row(j)[i], q.row(j)[i]);
                }
                let points = SevenPoints::along_y(vectors, q, j);
                smooth(
                    points,
                    vectors.of(clearance.along(V, j)),
                    vectors.of_mut(line),
                );
                let points = SevenPoints::along_x(vectors, line);
                smooth(
                    points,
                    vectors.of(clearance.along(U, j)),
                    vectors.of_mut(row),
                );
            });
        }
    }
}

#[inline(always)]
fn smooth<S: Instructions>(
    mut points: impl FnMut(usize) -> SevenPoints<S>,
    clear: &[Wide<S>],
    smoothed: &mut [Wide<S>],
) {
    for k in 0..smoothed.len() {
        let (points, weight) = (points(k), clear[k] * (1.0 / 64.0));
        smoothed[k] = points.sixth_difference().mul_add(weight, points.centre());
    }
}
