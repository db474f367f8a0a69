//! Which nodes the plate, the boundary and the study's sponge act on, and how strongly.

use std::ops::Range;

use crate::models::viscous::grid::{Clearance, Field, Grid, Line, U};
use crate::models::viscous::{Advection, ViscousSettings};

/// Just above the rate in the corners of the study's domain. In a wider domain σ would grow until
/// it stalled the pressure iteration, with no flow left to damp.
const HIGHEST_RATE: f64 = 250.0;

/// For one component.
pub struct NodeMasks {
    /// For each column, the part of the control volume's width that the plate spans.
    pub cover: Line,
    pub clearance: Clearance,
    pub is_fifth_order: bool,
    /// σ.
    pub sponge: Option<Field>,
}

impl NodeMasks {
    pub fn new(grid: &Grid, settings: &ViscousSettings, component: usize) -> Self {
        let (mut cover, radius) = (Line::zeros(grid.columns()), settings.sponge_radius);
        if component == U {
            grid.wetted_faces()
                .for_each(|(i, covered)| cover[i] = covered);
        } else {
            cover[grid.plate.clone()].fill(1.0);
        }
        Self {
            cover,
            clearance: Clearance::new(grid, component),
            is_fifth_order: settings.advection == Advection::Fifth,
            sponge: (radius != 0.0).then(|| damping_rates(grid, component, radius)),
        }
    }
}

/// The columns of row j whose nodes have an equation. Those on the boundary are set elsewhere.
pub fn inner_columns(grid: &Grid, component: usize, j: usize) -> Range<usize> {
    let Range { start, end } = grid.x.cells;
    match component {
        U => start + 1..end,
        _ if j == grid.y.cells.start => end..end,
        _ => start..end,
    }
}

/// σ = ½(r − R)³ beyond the radius R.
fn damping_rates(grid: &Grid, component: usize, radius: f64) -> Field {
    let (mut rates, (x, y)) = (grid.field(), grid.nodes(component));
    for j in grid.rows.clone() {
        for (rate, x) in rates.row_mut(j).iter_mut().zip(&*x.position) {
            let depth = ((x * x + y.position[j].powi(2)).sqrt() - radius).max(0.0);
            *rate = (0.5 * depth.powi(3)).min(HIGHEST_RATE);
        }
    }
    rates
}
