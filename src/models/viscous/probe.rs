//! The flow at any point, by bilinear interpolation among each field's own nodes.

use super::grid::{Field, Grid, Nodes, U, V, Velocity};
use super::solver::Flow;

impl Flow {
    /// u, v and the pressure at `points`, all in the grid's axes.
    pub fn probe(&self, points: &[[f64; 2]], values: &mut [[f64; 3]]) {
        for (&point, values) in points.iter().zip(&mut *values) {
            *values = at(&self.grid, &self.current, &self.pressure, point);
        }
        self.team.sum_in_place(values.as_flattened_mut());
    }
}

/// This band's part of u, v and the pressure at a point: all of a value, or zero. Beyond the
/// outermost cell centres they are NaN.
fn at(grid: &Grid, w: &Velocity, pressure: &Field, point: [f64; 2]) -> [f64; 3] {
    let is_inside = [&grid.x, &grid.y].iter().zip(point).all(|(axis, at)| {
        let centres = &axis.centres.position;
        (centres[axis.cells.start]..centres[axis.cells.end - 1]).contains(&at)
    });
    if !is_inside {
        return [f64::NAN; 3];
    }
    let value = |field: &Field, (x, y): (&Nodes, &Nodes)| {
        let ((i, s), (j, t)) = (bracket(x, point[0]), bracket(y, point[1]));
        let along = |row: &[f64]| row[i] + s * (row[i + 1] - row[i]);
        match grid.rows.contains(&j) {
            true => (1.0 - t) * along(field.row(j)) + t * along(field.row(j + 1)),
            false => 0.0,
        }
    };
    [
        value(&w[U], grid.nodes(U)),
        value(&w[V], grid.nodes(V)),
        value(pressure, (&grid.x.centres, &grid.y.centres)),
    ]
}

/// The last node that is not past `at`, and how far `at` is towards the next.
fn bracket(nodes: &Nodes, at: f64) -> (usize, f64) {
    let x = &nodes.position;
    let node = x.partition_point(|&x| x <= at) - 1;
    (node, (at - x[node]) / (x[node + 1] - x[node]))
}
