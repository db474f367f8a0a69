//! The flow as people want to see it: at cell centres, in the lab frame.

use std::ops::Range;

use ndarray::{Array2, Array3, ArrayD, ArrayViewD, aview1};

use super::frame::Frame;
use super::grid::{GHOSTS, Grid, U, V, Velocity};
use super::solver::Flow;
use crate::error::Result;
use crate::models::{Sink, Slab};
use crate::motion::Kinematics;

/// The grid lies and moves as `axes` do.
pub fn write(flow: &Flow, axes: Kinematics, sink: &mut dyn Sink) -> Result<()> {
    let (grid, w, pressure) = (&flow.grid, &flow.current, &flow.pressure);
    let (nx, ny, band) = (grid.columns(), grid.y.cells.len(), &grid.rows);
    let is_top = grid.touches_boundary()[1];
    let x = &grid.x.faces.position[GHOSTS..][..=nx];
    let y = &grid.y.faces.position[band.start..band.end + usize::from(is_top)];
    let mut put =
        |name, description, [total_rows, first_row]: [usize; 2], rows: ArrayViewD<f64>| {
            sink.put(Slab {
                name,
                description,
                total_rows,
                first_row,
                rows,
            })
        };
    let [faces, cells] = [ny + 1, ny].map(|total_rows| [total_rows, band.start - GHOSTS]);
    let [cos, sin] = axes.to_lab([1.0, 0.0]);
    let to_lab = |x: f64, y: f64| [cos * x - sin * y, sin * x + cos * y];

    let about = "x of the cell faces, along the grid from its middle";
    let our_x = aview1(if is_top { x } else { &[] });
    put("x_faces", about, [nx + 1, 0], our_x.into_dyn())?;
    let about = "y of the cell faces, likewise";
    put("y_faces", about, faces, aview1(y).into_dyn())?;

    let corner = |j: usize, i: usize| {
        let [dx, dy] = to_lab(x[i], y[j]);
        [axes.position[0] + dx, axes.position[1] + dy]
    };
    let about = "the cell corners (x, y) in the lab frame";
    let nodes = vectors(0..y.len(), 0..nx + 1, corner);
    put("nodes", about, faces, nodes.view())?;
    drop(nodes);

    let centre = |j: usize, i: usize| {
        let (u, below, above) = (w[U].row(j), w[V].row(j), w[V].row(j + 1));
        to_lab(0.5 * (u[i] + u[i + 1]), 0.5 * (below[i] + above[i]))
    };
    let about = "velocity (x, y) at the cell centres, in the lab frame, per U";
    let velocity = vectors(band.clone(), grid.x.cells.clone(), centre);
    put("velocity", about, cells, velocity.view())?;
    drop(velocity);

    let about = "pressure at the cell centres, per rho U^2";
    let pressure = pressure.view(band.clone(), grid.x.cells.clone());
    put("pressure", about, cells, pressure.into_dyn())?;
    let about = "anticlockwise vorticity at the cell centres, per U/L";
    let vorticity = vorticity(grid, w, Frame::new(axes));
    put("vorticity", about, cells, vorticity.view().into_dyn())
}

fn vectors(
    rows: Range<usize>,
    columns: Range<usize>,
    at: impl Fn(usize, usize) -> [f64; 2],
) -> ArrayD<f64> {
    let shape = (rows.len(), columns.len(), 2);
    Array3::from_shape_fn(shape, |(j, i, k)| at(rows.start + j, columns.start + i)[k]).into_dyn()
}

/// ∂v/∂x − ∂u/∂y, as the mean of each cell's four corners.
pub fn vorticity(grid: &Grid, w: &Velocity, frame: Frame) -> Array2<f64> {
    let (x, y) = (&grid.x.centres, &grid.y.centres);
    let mut vorticity = Array2::zeros((grid.rows.len(), grid.columns()));
    let mut corners = vec![0.0; x.position.len()];
    for (j, mut cells) in grid.rows.clone().zip(vorticity.rows_mut()) {
        for side in [j, j + 1] {
            let (v, south, north) = (w[V].row(side), w[U].row(side - 1), w[U].row(side));
            for i in grid.x.cells.start..=grid.x.cells.end {
                corners[i] = (v[i] - v[i - 1]) * x.inverse_spacing[i]
                    - (north[i] - south[i]) * y.inverse_spacing[side];
            }
            if side == grid.plate_row {
                // Each face of the plate has its own shear, against the plate itself.
                let sign = if side == j { 1.0 } else { -1.0 };
                for (i, covered) in grid.wetted_faces() {
                    let slip = (north[i] - frame.along) + (south[i] - frame.along);
                    corners[i] -= sign * covered * slip * y.inverse_spacing[side];
                }
            }
            for (cell, pair) in cells.iter_mut().zip(corners[GHOSTS..].windows(2)) {
                *cell += 0.25 * (pair[0] + pair[1]);
            }
        }
    }
    vorticity
}
