//! The flow as people want to see it: at cell centres, in the lab frame.

use std::ops::Range;

use ndarray::{Array2, Array3, ArrayView1, ArrayViewD};

use super::frame::Frame;
use super::grid::{Field, GHOSTS, Grid, U, V, Velocity};
use crate::error::Result;
use crate::models::{Sink, Slab};
use crate::motion::Kinematics;

pub fn write(
    grid: &Grid,
    w: &Velocity,
    pressure: &Field,
    plate: Kinematics,
    sink: &mut dyn Sink,
) -> Result<()> {
    let (nx, ny, rows) = (grid.columns(), grid.y.cells.len(), &grid.rows);
    let first_row = rows.start - GHOSTS;
    let is_top = grid.touches_boundary()[1];
    let face_rows = rows.start..rows.end + usize::from(is_top);
    let (x, y) = (
        &grid.x.faces.position[GHOSTS..][..=nx],
        &grid.y.faces.position[face_rows],
    );
    let mut put = |name, description, total_rows, first_row, rows: ArrayViewD<f64>| {
        sink.put(Slab {
            name,
            description,
            total_rows,
            first_row,
            rows,
        })
    };

    let our_x = ArrayView1::from(if is_top { x } else { &[] }).into_dyn();
    put(
        "x_faces",
        "x of the cell faces, along the plate from its centre",
        nx + 1,
        0,
        our_x,
    )?;
    put(
        "y_faces",
        "y of the cell faces, normal to the plate",
        ny + 1,
        first_row,
        ArrayView1::from(y).into_dyn(),
    )?;

    let to_lab = lab_axes(plate);
    let corner = |j: usize, i: usize| {
        let [dx, dy] = to_lab(x[i], y[j]);
        [plate.position[0] + dx, plate.position[1] + dy]
    };
    let nodes = vectors(0..y.len(), 0..nx + 1, corner);
    put(
        "nodes",
        "the cell corners (x, y) in the lab frame",
        ny + 1,
        first_row,
        nodes.view().into_dyn(),
    )?;
    drop(nodes);

    let centre = |j: usize, i: usize| {
        to_lab(
            0.5 * (w[U].row(j)[i] + w[U].row(j)[i + 1]),
            0.5 * (w[V].row(j)[i] + w[V].row(j + 1)[i]),
        )
    };
    let velocity = vectors(rows.clone(), grid.x.cells.clone(), centre);
    put(
        "velocity",
        "velocity (x, y) at the cell centres, in the lab frame, per U",
        ny,
        first_row,
        velocity.view().into_dyn(),
    )?;
    drop(velocity);

    let pressure = pressure.view(rows.clone(), grid.x.cells.clone());
    put(
        "pressure",
        "pressure at the cell centres, per rho U^2",
        ny,
        first_row,
        pressure.into_dyn(),
    )?;
    let vorticity = vorticity(grid, w, Frame::new(plate));
    put(
        "vorticity",
        "anticlockwise vorticity at the cell centres, per U/L",
        ny,
        first_row,
        vorticity.view().into_dyn(),
    )
}

/// The rotation from the plate's axes to the lab's.
fn lab_axes(plate: Kinematics) -> impl Fn(f64, f64) -> [f64; 2] {
    let [cos, sin] = plate.to_lab([1.0, 0.0]);
    move |x, y| [cos * x - sin * y, sin * x + cos * y]
}

fn vectors(
    rows: Range<usize>,
    columns: Range<usize>,
    at: impl Fn(usize, usize) -> [f64; 2],
) -> Array3<f64> {
    let mut pairs = Vec::with_capacity(rows.len() * columns.len());
    for j in rows.clone() {
        pairs.extend(columns.clone().map(|i| at(j, i)));
    }
    Array3::from_shape_vec((rows.len(), columns.len(), 2), pairs.into_flattened())
        .expect("a pair for each point")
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
                for (i, covered) in grid.wetted_faces() {
                    let other_face = if side == j {
                        south[i] - frame.along
                    } else {
                        frame.along - north[i]
                    };
                    let own_face = if side == j {
                        north[i] - frame.along
                    } else {
                        frame.along - south[i]
                    };
                    corners[i] -= covered * (own_face + other_face) * y.inverse_spacing[side];
                }
            }
            for (cell, pair) in cells.iter_mut().zip(corners[GHOSTS..].windows(2)) {
                *cell += 0.25 * (pair[0] + pair[1]);
            }
        }
    }
    vorticity
}
