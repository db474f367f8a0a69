//! Carries a flow over to another grid, without giving it any divergence.
//!
//! A component is interpolated by cubics along its own axis. Across that axis its integral, the
//! stream function, is. Where the two grids have the same cells the values are unchanged.

use std::ops::Range;

use super::nodes::cubic_weights;
use crate::geometry::Vector;
use crate::models::viscous::grid::{Axis, Field, GHOSTS, U, V};
use crate::models::viscous::solver::Flow;

/// For each new node of an axis from the first real one on, the old nodes and their weights.
type Interpolation = Vec<Vec<(usize, f64)>>;

/// The flow of `old` on the grid of `new`, whose origin lies at `shift` on the old grid.
pub fn transfer(old: &Flow, new: &mut Flow, shift: Vector) {
    let [x_faces, x_cells] = interpolations(&old.grid.x, &new.grid.x, shift[0]);
    let [y_faces, y_cells] = interpolations(&old.grid.y, &new.grid.y, shift[1]);
    let (team, rows) = (&old.team, new.grid.rows.clone());
    let carry = |from: &Field, to: &mut Field, along_x: &Interpolation, along_y: &Interpolation| {
        // The faces on the upper boundary go with the last band.
        let is_on_faces = along_y.len() == y_faces.len();
        let with_top = |band: Range<usize>, rank: usize| {
            band.start..band.end + usize::from(is_on_faces && rank + 1 == team.size())
        };
        for owner in 0..team.size() {
            let band = with_top(old.grid.band(team.size(), owner), owner);
            let mut values = vec![0.0; band.len() * along_x.len()];
            if owner == team.rank() {
                for (j, row) in band.clone().zip(values.chunks_mut(along_x.len())) {
                    for (value, terms) in row.iter_mut().zip(along_x) {
                        *value = terms.iter().map(|&(i, by)| by * from.row(j)[i]).sum();
                    }
                }
            }
            team.broadcast(owner, &mut values);
            for j in with_top(rows.clone(), team.rank()) {
                for (k, by) in along_y[j - GHOSTS].iter().filter(|(k, _)| band.contains(k)) {
                    let row = &values[(k - band.start) * along_x.len()..][..along_x.len()];
                    for (sum, value) in to.row_mut(j)[GHOSTS..].iter_mut().zip(row) {
                        *sum += by * value;
                    }
                }
            }
        }
    };
    for (from, to) in [
        (&old.current, &mut new.current),
        (&old.previous, &mut new.previous),
    ] {
        carry(&from[U], &mut to[U], &x_faces, &y_cells);
        carry(&from[V], &mut to[V], &x_cells, &y_faces);
    }
    carry(&old.pressure, &mut new.pressure, &x_cells, &y_cells);
    new.exchange_halos();
}

/// For values on the faces, and for means over the cells. Beyond the old axis the first keep their
/// last value, and the second are zero.
fn interpolations(old: &Axis, new: &Axis, shift: f64) -> [Interpolation; 2] {
    let faces = &old.faces.position[old.cells.start..=old.cells.end];
    let at_face = |i: usize| {
        let at = (new.faces.position[i] + shift).clamp(faces[0], faces[faces.len() - 1]);
        let weights = cubic_weights(faces, at);
        Vec::from_iter(weights.map(|(k, weight)| (GHOSTS + k, weight)))
    };
    let on_faces = Vec::from_iter((new.cells.start..=new.cells.end).map(at_face));
    let over_cell = |(i, sides): (usize, &[Vec<(usize, f64)>])| {
        // An old cell's part in the integral up to a new face.
        let part = |side: usize, cell: usize| -> f64 {
            let beyond = sides[side].iter().filter(|(face, _)| *face > cell);
            beyond
                .map(|(_, weight)| weight * old.centres.extent[cell])
                .sum()
        };
        let weight = |cell| (part(1, cell) - part(0, cell)) / new.centres.extent[i];
        Vec::from_iter((sides[0][0].0..sides[1][3].0).map(|cell| (cell, weight(cell))))
    };
    let over_cells = (new.cells.clone().zip(on_faces.windows(2)).map(over_cell)).collect();
    [on_faces, over_cells]
}
