//! The study's absorbing layer: a damping rate σ = ½(r − R)³ beyond the radius R.

use crate::viscous::grid::{Grid, Line, U, V, Velocity};

/// Just above the rate in the corners of the study's domain. In a wider domain σ would grow until
/// it stalled the pressure iteration, with no flow left to damp.
const HIGHEST_RATE: f64 = 250.0;

pub enum Sponge {
    Absent { zeros: Line },
    Present { rates: Velocity },
}

impl Sponge {
    /// A `radius` of zero means no sponge.
    pub fn new(grid: &Grid, radius: f64) -> Self {
        if radius == 0.0 {
            return Self::Absent {
                zeros: Line::zeros(grid.columns()),
            };
        }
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
        Self::Present { rates }
    }

    #[inline(always)]
    pub fn row(&self, component: usize, j: usize) -> &[f64] {
        match self {
            Self::Absent { zeros } => zeros,
            Self::Present { rates } => rates[component].row(j),
        }
    }
}
