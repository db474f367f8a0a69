//! Solves (1 + τA_x) δ = z along each row of a strip.

use std::ops::Range;

use super::equation::Equation;
use crate::viscous::grid::{Field, GHOSTS, Row, U, V};
use crate::viscous::linear::{LANES, Lanes, from_lanes, to_lanes};

const IMMOVABLE: f64 = 1e60;

pub struct XSweep {
    /// z on the way in and δ on the way out, in rows counted from the strip's first.
    pub rows: Field,
    speed_rows: Field,
    values: Vec<Lanes>,
    /// The speeds, which the elimination replaces with its ratios.
    speeds: Vec<Lanes>,
}

impl XSweep {
    pub fn new(columns: usize) -> Self {
        Self {
            rows: Field::zeros(0..LANES, columns),
            speed_rows: Field::zeros(0..LANES, columns),
            values: Lanes::strip(columns),
            speeds: Lanes::strip(columns),
        }
    }

    #[inline(always)]
    pub fn solve(&mut self, equation: &Equation, component: usize, strip: Range<usize>) {
        for j in strip.clone() {
            let n = equation.grid.columns() + 1;
            let speeds = equation.x_speeds(component, j, 0, n);
            for (i, speed) in self
                .speed_rows
                .row_mut(j - strip.start)
                .here_mut(n)
                .iter_mut()
                .enumerate()
            {
                *speed = speeds.at(i);
            }
        }
        to_lanes(&self.speed_rows, 0, &mut self.speeds);
        to_lanes(&self.rows, 0, &mut self.values);
        thomas(
            equation,
            component,
            strip,
            &mut self.speeds,
            &mut self.values,
        );
        from_lanes(&self.values, &mut self.rows);
    }
}

#[inline(always)]
fn thomas(
    equation: &Equation,
    component: usize,
    strip: Range<usize>,
    speeds: &mut [Lanes],
    values: &mut [Lanes],
) {
    let grid = equation.grid;
    let (n, x) = (grid.columns(), grid.nodes(component).0);
    let (extent, inverse_spacing) = (x.extent.here(n), x.inverse_spacing.here(n + 1));
    // Each equation is multiplied by its node's mass, extent/τ. A node that must keep δ = z, on the
    // plate or the boundary or past the strip's end, gets a mass that nothing can move.
    let density = |is_fixed: bool| {
        if is_fixed {
            IMMOVABLE
        } else {
            1.0 / equation.bdf2.tau
        }
    };
    let is_plate = |l| component == V && strip.start + l == grid.plate_row;
    let in_fluid = Lanes::from_fn(|l| density(l >= strip.len()));
    let over_plate = Lanes::from_fn(|l| density(l >= strip.len() || is_plate(l)));
    let on_boundary = Lanes([IMMOVABLE; LANES]);
    let diffusion = |speed: f64, side: usize| {
        inverse_spacing[side] * (equation.viscosity + equation.steadying(speed))
    };

    // What the nodes to the west add to this one's pivot, and to its right-hand side.
    let (mut to_pivot, mut to_value) = (
        Lanes::from_fn(|l| diffusion(speeds[0][l], 0)),
        Lanes::default(),
    );
    for i in 0..n {
        let density = match i {
            0 if component == U => &on_boundary,
            _ if grid.plate.contains(&(GHOSTS + i)) => &over_plate,
            _ => &in_fluid,
        };
        let (speed, mut value, mut ratio) = (speeds[i + 1], values[i], Lanes::default());
        for l in 0..LANES {
            let (mass, diffuse, advect) = (
                density[l] * extent[i],
                diffusion(speed[l], i + 1),
                0.5 * speed[l],
            );
            let inverse_pivot = 1.0 / (mass + diffuse + to_pivot[l]);
            ratio.0[l] = (advect - diffuse) * inverse_pivot;
            value.0[l] = (mass * value[l] + to_value[l]) * inverse_pivot;
            to_pivot.0[l] = diffuse + (advect + diffuse) * ratio[l];
            to_value.0[l] = (advect + diffuse) * value[l];
        }
        (speeds[i], values[i]) = (ratio, value);
    }
    let mut value = values[n - 1];
    for i in (0..n - 1).rev() {
        value = Lanes::from_fn(|l| values[i][l] - speeds[i][l] * value[l]);
        values[i] = value;
    }
}
