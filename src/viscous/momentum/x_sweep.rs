//! Solves (1 + τA_x) δ = z along each row of a strip.

use std::ops::Range;

use super::equation::Equation;
use crate::viscous::grid::{Field, GHOSTS, Row, V};
use crate::viscous::linear::{LANES, Lanes, from_lanes, to_lanes};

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
            equation.x_speeds(component, j, self.speed_rows.row_mut(j - strip.start));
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
    let (inverse_extent, inverse_spacing) =
        (x.inverse_extent.here(n), x.inverse_spacing.here(n + 1));
    // τ in each lane; zero where δ = z, as on the plate and in lanes past the strip's end.
    let in_fluid = Lanes::from_fn(|l| {
        if l < strip.len() {
            equation.bdf2.tau
        } else {
            0.0
        }
    });
    let is_plate = |l| component == V && strip.start + l == grid.plate_row;
    let over_plate = Lanes::from_fn(|l| if is_plate(l) { 0.0 } else { in_fluid[l] });

    let (mut ratio, mut value) = (Lanes::default(), Lanes::default());
    for i in 0..n {
        let tau = if grid.plate.contains(&(GHOSTS + i)) {
            &over_plate
        } else {
            &in_fluid
        };
        let advect = 0.5 * inverse_extent[i];
        let [near_west, near_east] =
            [i, i + 1].map(|side| inverse_extent[i] * inverse_spacing[side]);
        let (from_west, to_east, given) = (speeds[i], speeds[i + 1], values[i]);
        for l in 0..LANES {
            let west = near_west * (equation.viscosity + equation.steadying(from_west[l]));
            let east = near_east * (equation.viscosity + equation.steadying(to_east[l]));
            let lower = tau[l] * (advect * from_west[l] + west);
            let inverse_pivot = 1.0 / (1.0 + tau[l] * (west + east) + lower * ratio[l]);
            ratio.0[l] = tau[l] * (advect * to_east[l] - east) * inverse_pivot;
            value.0[l] = (given[l] + lower * value[l]) * inverse_pivot;
        }
        (speeds[i], values[i]) = (ratio, value);
    }
    for i in (0..n - 1).rev() {
        value = Lanes::from_fn(|l| values[i][l] - speeds[i][l] * value[l]);
        values[i] = value;
    }
}
