//! What the flow does to an attached plate, and the length of the bubble behind it.

use super::frame::Frame;
use super::grid::{Grid, U, V};
use super::solver::Flow;
use crate::models::Loads;

/// The band's rows that touch the plate, each with the sign of the normal force from its pressure.
fn plate_sides(grid: &Grid) -> impl Iterator<Item = (usize, f64)> {
    [(grid.plate_row - 1, 1.0), (grid.plate_row, -1.0)]
        .into_iter()
        .filter(|(j, _)| grid.rows.contains(j))
}

/// Viscosity exerts no normal stress on a rigid wall, and pressure no tangential force on a plate
/// without thickness.
pub fn on_plate(flow: &Flow, frame: Frame) -> Loads {
    let (grid, w, pressure) = (&flow.grid, &flow.current, &flow.pressure);
    let viscosity = 1.0 / flow.settings.reynolds;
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
    let [normal, tangential, moment] = flow.team.sum([normal, tangential, moment]);
    Loads {
        normal,
        tangential,
        moment,
    }
}

/// Pairs of position along the plate and the pressure below less that above.
pub fn pressure_jump(flow: &Flow) -> Vec<[f64; 2]> {
    let (grid, pressure) = (&flow.grid, &flow.pressure);
    let ours = |i: usize| plate_sides(grid).map(move |(j, sign)| sign * pressure.row(j)[i]);
    let mut jump: Vec<f64> = grid.plate.clone().map(|i| ours(i).sum()).collect();
    flow.team.sum_in_place(&mut jump);
    let positions = &grid.x.centres.position[grid.plate.clone()];
    positions.iter().zip(jump).map(|(&x, p)| [x, p]).collect()
}

/// The distance behind the plate of the farthest point on its centre line where fluid that is
/// catching up with the plate gives way to fluid that is left behind; zero if there is none,
/// or if the plate does not move normal to itself.
pub fn bubble_length(flow: &Flow, frame: Frame) -> f64 {
    if !frame.is_broadside() {
        return 0.0;
    }
    let (grid, w) = (&flow.grid, &flow.current);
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
    flow.team
        .max([grid.rows.clone().filter_map(crossing).fold(0.0, f64::max)])[0]
}
