//! What the flow does to the plate, and the length of the bubble behind it. Each function gives
//! one band's part.

use super::frame::Frame;
use super::grid::{Field, Grid, U, V, Velocity};

/// The band's rows that touch the plate, each with the sign of the normal force from its pressure.
fn plate_sides(grid: &Grid) -> impl Iterator<Item = (usize, f64)> {
    [(grid.plate_row - 1, 1.0), (grid.plate_row, -1.0)]
        .into_iter()
        .filter(|(j, _)| grid.rows.contains(j))
}

/// The normal force, the tangential force and the moment.
///
/// Viscosity exerts no normal stress on a rigid wall, and pressure no tangential force on a plate
/// without thickness.
pub fn on_plate(
    grid: &Grid,
    w: &Velocity,
    pressure: &Field,
    frame: Frame,
    viscosity: f64,
) -> [f64; 3] {
    let (mut normal, mut tangential, mut moment) = (0.0, 0.0, 0.0);
    for (j, sign) in plate_sides(grid) {
        for i in grid.plate.clone() {
            let force = sign * pressure.row(j)[i] * grid.x.centres.extent[i];
            normal += force;
            moment += force * grid.x.centres.position[i];
        }
        for (i, covered) in grid.wetted_faces() {
            let shear = (w[U].row(j)[i] - frame.along) * 2.0 * grid.y.centres.inverse_extent[j];
            tangential += viscosity * shear * covered * grid.x.faces.extent[i];
        }
    }
    [normal, tangential, moment]
}

/// Whether the plate moves normal to itself, so that it has a centre line and a bubble on it.
pub fn moves_broadside(frame: Frame) -> bool {
    frame.along.abs() + frame.spin.abs() < 1e-6 * frame.across.abs()
}

/// The distance behind the plate of the farthest point on its centre line where fluid that is
/// catching up with the plate gives way to fluid that is left behind; zero if there is none.
pub fn bubble_length(grid: &Grid, w: &Velocity, frame: Frame) -> f64 {
    let (y, middle) = (&grid.y.faces.position, grid.x.middle());
    let lead =
        |j: usize| 0.5 * (w[V].row(j)[middle - 1] + w[V].row(j)[middle]) / frame.across - 1.0;
    let crossing = |j: usize| {
        let [near, far] = if frame.across < 0.0 {
            [j, j + 1]
        } else {
            [j + 1, j]
        };
        let is_behind = y[near] * frame.across < 0.0;
        (is_behind && lead(near) > 0.0 && lead(far) <= 0.0)
            .then(|| (y[near] + (y[far] - y[near]) * lead(near) / (lead(near) - lead(far))).abs())
    };
    grid.rows.clone().filter_map(crossing).fold(0.0, f64::max)
}
