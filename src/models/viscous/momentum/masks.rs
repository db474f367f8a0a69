//! Which nodes the plate, the boundary and the study's sponge act on, and how strongly.

use crate::models::viscous::grid::{Clearance, Grid, Line, U, V, Velocity};
use crate::models::viscous::{Advection, ViscousSettings};

/// Just above the rate in the corners of the study's domain. In a wider domain σ would grow until
/// it stalled the pressure iteration, with no flow left to damp.
const HIGHEST_RATE: f64 = 250.0;

pub struct NodeMasks {
    /// For each component and column, the part of the control volume's width that the plate spans.
    pub cover: [Line; 2],
    pub clearance: [Clearance; 2],
    pub is_fifth_order: bool,
    inside: [Line; 2],
    /// σ.
    pub sponge: Option<Velocity>,
    zeros: Line,
}

impl NodeMasks {
    pub fn new(grid: &Grid, settings: &ViscousSettings) -> Self {
        let sponge_radius = settings.sponge_radius;
        let mut cover = [U, V].map(|_| Line::zeros(grid.columns()));
        for (i, covered) in grid.wetted_faces() {
            cover[U][i] = covered;
        }
        cover[V][grid.plate.clone()].fill(1.0);
        Self {
            cover,
            clearance: [U, V].map(|component| Clearance::new(grid, component)),
            is_fifth_order: settings.advection == Advection::Fifth,
            inside: [U, V].map(|component| {
                let mut inside = Line::zeros(grid.columns());
                inside[grid.x.cells.start + usize::from(component == U)..grid.x.cells.end]
                    .fill(1.0);
                inside
            }),
            sponge: (sponge_radius != 0.0).then(|| damping_rates(grid, sponge_radius)),
            zeros: Line::zeros(grid.columns()),
        }
    }

    /// Along row j, one at a node with an equation, and zero on the boundary, which is set elsewhere.
    #[inline(always)]
    pub fn inside(&self, grid: &Grid, component: usize, j: usize) -> &[f64] {
        match component == V && j == grid.y.cells.start {
            true => &self.zeros,
            false => &self.inside[component],
        }
    }
}

/// σ = ½(r − R)³ beyond the radius R.
fn damping_rates(grid: &Grid, radius: f64) -> Velocity {
    let mut rates = grid.velocity();
    for component in [U, V] {
        let (x, y) = grid.nodes(component);
        for j in grid.rows.clone() {
            for (rate, x) in rates[component].row_mut(j).iter_mut().zip(&*x.position) {
                let depth = ((x * x + y.position[j].powi(2)).sqrt() - radius).max(0.0);
                *rate = (0.5 * depth.powi(3)).min(HIGHEST_RATE);
            }
        }
    }
    rates
}
