//! Puts one row of the momentum equation together from its terms and its boundary conditions.

use std::ops::Range;

use super::equation::Equation;
use super::sponge::Sponge;
use crate::viscous::grid::{Field, GHOSTS, Grid, Line, U, V};
use crate::viscous::linear::{FivePoint, Tridiagonal};

pub struct Assembly {
    sponge: Sponge,
    x_speeds: Line,
    /// Through the row's lower and upper sides.
    y_speeds: [Line; 2],
    pub source: Line,
    y_operator: Tridiagonal,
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

    /// Assembles row j and writes the residual of `q` in it. Rows follow one another upwards from the first.
    #[inline(always)]
    pub fn row(
        &mut self,
        equation: &Equation,
        component: usize,
        (j, is_first): (usize, bool),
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
        if is_first {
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
        for i in plate_nodes(grid, component, j) {
            source[i] = equation.frame.v_at(grid.x.centres.position[i]);
            residual[i] = source[i] - q.row(j)[i];
        }
    }

    /// The operator that the sweep along y uses for the row just assembled.
    #[inline(always)]
    pub fn sweep_operator(
        &mut self,
        equation: &Equation,
        component: usize,
        j: usize,
    ) -> &Tridiagonal {
        let row = &mut self.y_operator;
        equation.steady_y(component, j, [&self.y_speeds[0], &self.y_speeds[1]], row);
        for i in plate_nodes(equation.grid, component, j) {
            (row.lower[i], row.diagonal[i], row.upper[i]) = (0.0, 1.0, 0.0);
        }
        row
    }

    /// The whole operator at a node of the row just assembled, with `source` as its right side.
    pub fn five_point(
        &self,
        equation: &Equation,
        component: usize,
        [j, i]: [usize; 2],
        source: f64,
    ) -> FivePoint {
        let (grid, x) = (equation.grid, equation.grid.nodes(component).0);
        if plate_nodes(grid, component, j).contains(&i) {
            return FivePoint {
                centre: 1.0,
                source,
                ..FivePoint::default()
            };
        }
        let scale = equation.bdf2.tau * x.inverse_extent[i];
        let [west, east] =
            [i, i + 1].map(|side| scale * equation.viscosity * x.inverse_spacing[side]);
        FivePoint {
            south: self.y_operator.lower[i],
            west: -0.5 * scale * self.x_speeds[i] - west,
            centre: self.y_operator.diagonal[i] + west + east,
            east: 0.5 * scale * self.x_speeds[i + 1] - east,
            north: self.y_operator.upper[i],
            source,
        }
    }
}

/// The columns in which a component's nodes in row j lie on the plate.
#[inline(always)]
fn plate_nodes(grid: &Grid, component: usize, j: usize) -> Range<usize> {
    if component == V && j == grid.plate_row {
        grid.plate.clone()
    } else {
        0..0
    }
}
