//! What acts on the fluid from outside, node by node: the plate and the study's sponge.

use crate::viscous::grid::{Grid, Line, U, V, Velocity};

/// Just above the rate in the corners of the study's domain. In a wider domain σ would grow until
/// it stalled the pressure iteration, with no flow left to damp.
const HIGHEST_RATE: f64 = 250.0;

pub struct Surroundings {
    /// For each component and column, the part of the control volume's width that the plate spans.
    pub cover: [Line; 2],
    sponge: Option<Velocity>,
    zeros: Line,
}

impl Surroundings {
    /// A `sponge_radius` of zero means no sponge.
    pub fn new(grid: &Grid, sponge_radius: f64) -> Self {
        let mut cover = [U, V].map(|_| Line::zeros(grid.columns()));
        for (i, covered) in grid.wetted_faces() {
            cover[U][i] = covered;
        }
        cover[V][grid.plate.clone()].fill(1.0);
        Self {
            cover,
            sponge: (sponge_radius != 0.0).then(|| damping_rates(grid, sponge_radius)),
            zeros: Line::zeros(grid.columns()),
        }
    }

    /// σ along row j.
    #[inline(always)]
    pub fn sponge(&self, component: usize, j: usize) -> &[f64] {
        match &self.sponge {
            Some(rates) => rates[component].row(j),
            None => &self.zeros,
        }
    }
}

/// σ = ½(r − R)³ beyond the radius R.
fn damping_rates(grid: &Grid, radius: f64) -> Velocity {
    let mut rates = grid.velocity();
    for component in [U, V] {
        let (x, y) = grid.nodes(component);
        for j in grid.rows.clone() {
            for (rate, x) in rates[component].row_mut(j).iter_mut().zip(&x.position) {
                let depth = ((x * x + y.position[j].powi(2)).sqrt() - radius).max(0.0);
                *rate = (0.5 * depth.powi(3)).min(HIGHEST_RATE);
            }
        }
    }
    rates
}
