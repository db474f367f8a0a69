//! The terms of the momentum equation that the new velocity does not enter, a row at a time: the
//! speeds through the sides of the control volumes, and the source.
//!
//! The source is BDF2's history, less τ∇p and τΩ×ŵ, plus the fifth-order terms and τf. One loop
//! finds what needs neighbours along x, and another the rest. Each about fills sixteen registers.

use super::equation::Equation;
use super::fifth_order::{FifthOrder, SCALE};
use super::masks::NodeMasks;
use super::weights::ColumnWeights;
use crate::models::viscous::ViscousSettings;
use crate::models::viscous::grid::{Field, Grid, HALO, Line, U, V, Vectors};
use crate::models::viscous::linear::Prefetch;
use crate::models::viscous::seven_points::SevenPoints;
use crate::simd::{Instructions, Wide, dispatch};

/// For the latest row of one component.
pub struct ExplicitTerms {
    pub component: usize,
    pub row: usize,
    pub masks: NodeMasks,
    pub weights: ColumnWeights,
    /// Through each node's western side, with one more for the last node's eastern.
    pub x_speeds: Line,
    /// Through the southern sides, and the northern.
    pub y_speeds: [Line; 2],
    pub source: Line,
}

impl ExplicitTerms {
    pub fn new(grid: &Grid, settings: &ViscousSettings, component: usize) -> Self {
        let line = || Line::zeros(grid.columns());
        Self {
            component,
            row: 0,
            masks: NodeMasks::new(grid, settings, component),
            weights: ColumnWeights::new(grid),
            x_speeds: line(),
            y_speeds: [line(), line()],
            source: line(),
        }
    }

    /// Makes row j the next to be found.
    pub fn start_at(&mut self, equation: &Equation, j: usize) {
        self.row = j - 1;
        (self.weights).find(equation, self.component, &self.masks.clearance);
        dispatch!(|simd| {
            let vectors = Vectors::new(simd, equation.grid.columns());
            let v = v_on_sides(vectors, equation, self.component, j);
            let grid_speed = vectors.of(&self.weights.grid_speed);
            for (k, speed) in vectors.of_mut(&mut self.y_speeds[1]).iter_mut().enumerate() {
                *speed = v(k) - grid_speed[k];
            }
        });
    }

    /// Goes up a row. Meanwhile it fetches `next`, which the caller will soon need.
    pub fn find_next(&mut self, equation: &Equation, pressure: &Field, next: Prefetch<2>) {
        self.row += 1;
        // The northern sides of the row before are this one's southern.
        self.y_speeds.swap(0, 1);
        match self.component {
            U => self.find::<U>(equation, pressure, next),
            _ => self.find::<V>(equation, pressure, next),
        }
        if let Some(force) = equation.body_force {
            force.add_to_row(
                &mut self.source,
                equation.bdf2.tau,
                self.component,
                self.row,
            );
        }
    }

    fn find<const COMPONENT: usize>(
        &mut self,
        equation: &Equation,
        pressure: &Field,
        next: Prefetch<2>,
    ) {
        dispatch!(|simd| self.along_x::<_, COMPONENT>(simd, equation, pressure, next));
        let velocities = [&equation.current[COMPONENT], &equation.expected[COMPONENT]];
        let next = Prefetch::new(velocities, self.row).up(HALO as isize + 1);
        dispatch!(|simd| self.along_y::<_, COMPONENT>(simd, equation, pressure, next));
    }

    #[inline(always)]
    fn along_x<S: Instructions, const COMPONENT: usize>(
        &mut self,
        simd: S,
        equation: &Equation,
        pressure: &Field,
        next: Prefetch<2>,
    ) {
        let Equation {
            grid,
            bdf2,
            frame,
            expected,
            ..
        } = *equation;
        let (vectors, j) = (Vectors::new(simd, grid.columns()), self.row);
        let (speed, fifth) = (equation.x_speed(COMPONENT, j), self.fifth_order(equation));
        let mut points = SevenPoints::along_x(vectors, expected[COMPONENT].row(j));
        let current = vectors.of(equation.current[COMPONENT].row(j));
        let courant = vectors.of(&self.weights.courant[usize::from(j == grid.plate_row)]);
        let (behind, ahead) = (
            vectors.shifted(pressure.row(j), -1),
            vectors.of(pressure.row(j)),
        );
        let half_gradient = vectors.of(&self.weights.advection);
        let (u_below, u) = (expected[U].row(j - 1), expected[U].row(j));
        let western = [vectors.of(u_below), vectors.of(u)];
        let eastern = [vectors.shifted(u_below, 1), vectors.shifted(u, 1)];
        let (speeds, source) = (
            vectors.of_mut(&mut self.x_speeds),
            vectors.of_mut(&mut self.source),
        );
        let mut east = simd.splat(0.0);
        for k in 0..vectors.count {
            next.vector(simd, k);
            let (points, current) = (points(k), current[k]);
            let history = (points.centre() - current).mul_add(bdf2.memory, current);
            let (west, mut sum);
            if COMPONENT == U {
                let shared = points.centre().mul_add(0.5, -speed.grid_speed);
                (west, east) = (
                    points.0[2].mul_add(0.5, shared),
                    points.0[4].mul_add(0.5, shared),
                );
                let fall = behind[k] - ahead[k];
                sum = (fall + fall).mul_add(half_gradient[k], history);
            } else {
                west = speed.between(western[0][k], western[1][k]);
                east = speed.between(eastern[0][k], eastern[1][k]);
                let u = (west + east).mul_add(0.5, speed.grid_speed);
                sum = u.mul_add(-bdf2.tau * frame.spin, history);
            }
            if let Some(fifth) = fifth {
                sum = fifth.add(sum, points, (west + east) * courant[k]);
            }
            (speeds[k], source[k]) = (west, sum);
        }
        self.x_speeds[grid.x.cells.start + vectors.count * S::LANES] = east.lane(S::LANES - 1);
    }

    #[inline(always)]
    fn along_y<S: Instructions, const COMPONENT: usize>(
        &mut self,
        simd: S,
        equation: &Equation,
        pressure: &Field,
        next: Prefetch<2>,
    ) {
        let Equation {
            grid,
            bdf2,
            frame,
            expected,
            ..
        } = *equation;
        let (vectors, j) = (Vectors::new(simd, grid.columns()), self.row);
        let gradient = bdf2.tau * grid.nodes(COMPONENT).1.inverse_extent[j];
        let (fifth, clear) = (
            self.fifth_order(equation),
            vectors.of(self.masks.clearance.along(V, j)),
        );
        let points = SevenPoints::along_y(vectors, &expected[COMPONENT], j);
        let v = v_on_sides(vectors, equation, COMPONENT, j + 1);
        let (behind, ahead) = (vectors.of(pressure.row(j - 1)), vectors.of(pressure.row(j)));
        let [souths, norths] = &mut self.y_speeds;
        let (souths, norths) = (vectors.of(souths), vectors.of_mut(norths));
        let (grid_speed, source) = (
            vectors.of(&self.weights.grid_speed),
            vectors.of_mut(&mut self.source),
        );
        for k in 0..vectors.count {
            next.vector(simd, k);
            let north = v(k) - grid_speed[k];
            let speeds = souths[k] + north;
            let mut sum = match COMPONENT {
                U => (speeds.mul_add(0.5, grid_speed[k])).mul_add(bdf2.tau * frame.spin, source[k]),
                _ => (behind[k] - ahead[k]).mul_add(gradient, source[k]),
            };
            if let Some(fifth) = fifth {
                sum = fifth.add(
                    sum,
                    points(k),
                    speeds * (clear[k] * (0.5 * SCALE * gradient)),
                );
            }
            (norths[k], source[k]) = (north, sum);
        }
    }

    #[inline(always)]
    fn fifth_order(&self, equation: &Equation) -> Option<FifthOrder> {
        (self.masks.is_fifth_order).then_some(FifthOrder::new(equation.allowance))
    }
}

/// For each vector of row j, v̂ on the southern sides of a component's control volumes.
#[inline(always)]
fn v_on_sides<S: Instructions>(
    vectors: Vectors<S>,
    equation: &Equation,
    component: usize,
    j: usize,
) -> impl Fn(usize) -> Wide<S> {
    let (v, share) = (
        &equation.expected[V],
        vectors.of(&equation.grid.x.lower_share),
    );
    let (west, here) = (vectors.shifted(v.row(j), -1), vectors.of(v.row(j)));
    let south = vectors.of(v.row(j - 1));
    #[inline(always)]
    move |k| match component {
        U => (west[k] - here[k]).mul_add(share[k], here[k]),
        _ => (south[k] + here[k]) * 0.5,
    }
}
