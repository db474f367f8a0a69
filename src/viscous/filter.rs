//! The sixth-order Shapiro filter, q ← q + δ⁶q/64 along each axis in turn.
//!
//! It removes the wave two cells long and leaves polynomials up to degree five alone. A node
//! whose stencil would cross the plate or the boundary is not filtered along that axis.

use std::ops::Range;

use super::grid::{Grid, HALO, Line, U, V, Velocity};
use super::linear::vectorised;

/// Writes `w`, filtered, to the band's rows of `filtered`, and to the boundary's beside them.
pub fn shapiro(grid: &Grid, w: &Velocity, filtered: &mut Velocity, line: &mut Line) {
    let inside =
        |cells: &Range<usize>, is_face| cells.start + HALO..cells.end - HALO + usize::from(is_face);
    for component in [U, V] {
        let (q, filtered) = (&w[component], &mut filtered[component]);
        let (columns, rows) = (
            inside(&grid.x.cells, component == U),
            inside(&grid.y.cells, component == V),
        );
        let plate = grid.plate.start..grid.plate.end + usize::from(component == U);
        let near_plate = grid.plate_row - HALO + usize::from(component == V)..grid.plate_row + HALO;
        for j in [grid.rows.start - 1, grid.rows.end] {
            filtered.row_mut(j).copy_from_slice(q.row(j));
        }
        vectorised!(for j in grid.rows.clone() {
            let cells = grid.x.cells.start + usize::from(component == U)..grid.x.cells.end;
            let span = if rows.contains(&j) { cells } else { 0..0 };
            smooth(q.row(j), line, span, |k, i| &q.row(j + k - HALO)[i..]);
            if near_plate.contains(&j) {
                line[plate.clone()].copy_from_slice(&q.row(j)[plate.clone()]);
            }
            let row = filtered.row_mut(j);
            let is_boundary = component == V && j == grid.y.cells.start;
            let span = if is_boundary { 0..0 } else { columns.clone() };
            smooth(line, row, span, |k, i| &line[i + k - HALO..]);
            if component == V && j == grid.plate_row {
                let reach = plate.start + 1 - HALO..plate.end + HALO - 1;
                row[reach.clone()].copy_from_slice(&line[reach]);
            }
        });
    }
}

/// Copies a row, with the seven-point filter applied within `span`. `stencil(k, i)` is the row's
/// k-th neighbour, for k = 0 to 6, from column i on.
#[inline(always)]
fn smooth<'a>(
    from: &[f64],
    to: &mut [f64],
    span: Range<usize>,
    stencil: impl Fn(usize, usize) -> &'a [f64],
) {
    to[..span.start].copy_from_slice(&from[..span.start]);
    to[span.end..].copy_from_slice(&from[span.end..]);
    let smoothed = &mut to[span.clone()];
    let n = smoothed.len();
    if n == 0 {
        return;
    }
    let at = |k| &stencil(k, span.start)[..n];
    let (a, b, c, d, e, f, g) = (at(0), at(1), at(2), at(3), at(4), at(5), at(6));
    for i in 0..n {
        smoothed[i] =
            (a[i] + g[i] - 6.0 * (b[i] + f[i]) + 15.0 * (c[i] + e[i]) + 44.0 * d[i]) / 64.0;
    }
}
