//! Puts one row of the momentum equation together from its terms and its boundary conditions.

use super::equation::Equation;
use super::sponge::Sponge;
use crate::viscous::grid::{Field, GHOSTS, Grid, Line, U, V};
use crate::viscous::linear::Tridiagonal;

pub struct Assembly {
    sponge: Sponge,
    x_speeds: Line,
    /// Through the row's lower and upper sides.
    y_speeds: [Line; 2],
    pub source: Line,
    pub y_operator: Tridiagonal,
}

impl Assembly {
    pub fn new(grid: &Grid, sponge_radius: f64) -> Self {
        let line = || Line::zeros(grid.columns());
        Self {
            sponge: Sponge::new(grid, sponge_radius),
            x_speeds: line(),
            y_speeds: [line(), line()],
            source: line(),
            y_operator: Tridiagonal::zeros(grid.columns()),
        }
    }

    /// Assembles row j and writes the residual of `q` in it. Call it for each row, upwards.
    #[inline(always)]
    pub fn row(
        &mut self,
        equation: &Equation,
        component: usize,
        j: usize,
        (q, pressure): (&Field, &Field),
        residual: &mut [f64],
    ) {
        let Self {
            sponge,
            x_speeds,
            y_speeds,
            source,
            y_operator,
        } = self;
        let grid = equation.grid;
        if j == grid.rows.start {
            equation.y_speeds(component, j, &mut y_speeds[1]);
        }
        y_speeds.swap(0, 1);
        equation.y_speeds(component, j + 1, &mut y_speeds[1]);
        let y_speeds = [&y_speeds[0][..], &y_speeds[1][..]];
        equation.x_speeds(component, j, x_speeds);
        equation.y_operator(component, j, y_speeds, sponge.row(component, j), y_operator);
        equation.source(component, j, pressure, source);
        if equation.frame.spin != 0.0 {
            equation.add_coriolis(component, j, x_speeds, y_speeds, source);
        }
        if component == U && (j == grid.plate_row || j + 1 == grid.plate_row) {
            equation.add_wall_friction(j, y_operator, source);
        }
        equation.residual(component, j, q, (x_speeds, y_operator, source), residual);

        // Nodes on the outer boundary are set elsewhere; those on the plate move with it.
        if component == U {
            residual[GHOSTS] = 0.0;
        } else if j == grid.y.cells.start {
            residual.fill(0.0);
        }
        if component == V && j == grid.plate_row {
            for i in grid.plate.clone() {
                (
                    y_operator.lower[i],
                    y_operator.diagonal[i],
                    y_operator.upper[i],
                ) = (0.0, 1.0, 0.0);
                source[i] = equation.frame.v_at(grid.x.centres.position[i]);
                residual[i] = source[i] - q.row(j)[i];
            }
        }
    }
}
