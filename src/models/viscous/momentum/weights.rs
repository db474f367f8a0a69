//! The weights in the momentum equation that depend on the column alone, which are found once a step.

use super::equation::Equation;
use super::fifth_order::SCALE;
use crate::models::viscous::grid::{Clearance, Grid, Line, Row, U};

pub struct ColumnWeights {
    /// ½τ/extent.
    pub advection: Line,
    /// −τν/(h extent), to the west and to the east.
    pub diffusion: [Line; 2],
    /// What takes the sum of two speeds to the fifth-order terms' Courant number, or zero where
    /// their stencil does not fit: in most rows, and in the plate's.
    pub courant: [Line; 2],
    /// The grid's velocity along y.
    pub grid_speed: Line,
}

impl ColumnWeights {
    pub fn new(grid: &Grid) -> Self {
        let line = || Line::zeros(grid.columns());
        Self {
            advection: line(),
            diffusion: [line(), line()],
            courant: [line(), line()],
            grid_speed: line(),
        }
    }

    pub fn find(&mut self, equation: &Equation, component: usize, clearance: &Clearance) {
        let Equation {
            grid,
            bdf2,
            viscosity,
            expected_frame,
            ..
        } = *equation;
        let (x, n) = (grid.nodes(component).0, grid.columns());
        let middle = if component == U {
            &grid.x.pair_middle
        } else {
            &x.position
        };
        let advection = self.advection.here_mut(n);
        let (inverse_extent, grid_speed) = (x.inverse_extent.here(n), self.grid_speed.here_mut(n));
        for (i, &middle) in middle.here(n).iter().enumerate() {
            advection[i] = 0.5 * bdf2.tau * inverse_extent[i];
            grid_speed[i] = expected_frame.v_at(middle);
        }
        for side in 0..2 {
            let spacings = x.inverse_spacing[side..].here(n);
            let clear = clearance
                .along(U, [grid.plate_row + 1, grid.plate_row][side])
                .here(n);
            let (diffusion, courant) = (
                self.diffusion[side].here_mut(n),
                self.courant[side].here_mut(n),
            );
            for i in 0..n {
                diffusion[i] = advection[i] * (-2.0 * viscosity) * spacings[i];
                courant[i] = advection[i] * SCALE * clear[i];
            }
        }
    }
}
