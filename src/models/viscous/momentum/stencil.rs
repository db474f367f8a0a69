//! The discrete momentum equation at a node: (1 + τ(A_x + A_y + σ)) q = source.
//!
//! Along either axis, advection and diffusion act on a node as
//! (A q)ᵢ = [(½sᵢ₊₁ − ν/hᵢ₊₁) qᵢ₊₁ − (½sᵢ + ν/hᵢ) qᵢ₋₁ + ν(1/hᵢ + 1/hᵢ₊₁) qᵢ] / extentᵢ,
//! with s the speed through the control volume's sides and h the spacing of the nodes. Advection
//! in this skew-symmetric form neither makes nor destroys energy, however the grid is stretched:
//! Verstappen and Veldman (2003), J. Comput. Phys. 187, 343, doi:10.1016/S0021-9991(03)00126-8.
//!
//! Nothing is stored between the terms: a caller's loop over a row is one pass, eight nodes at a time.

use super::equation::{Equation, XSpeeds};
use super::fifth_order;
use super::masks::NodeMasks;
use crate::models::viscous::grid::{Field, U, V, Velocity};
use crate::models::viscous::linear::{FivePoint, Instructions, Operand, Run, Tridiagonal, Wide};
use crate::models::viscous::seven_points::SevenPoints;

/// What the equation reads along one row of a component.
pub struct Stencil<'a, S, const COMPONENT: usize> {
    simd: S,
    equation: Equation<'a>,
    /// Through the western and eastern sides.
    x_speeds: [XSpeeds<'a, S>; 2],
    /// For the southern and northern sides, the two values of v̂ to interpolate between.
    y_pairs: [[Run<'a, S>; 2]; 2],
    /// The first one's share for a node of u, and the x that the pair stands for.
    y_share: Run<'a, S>,
    y_side_middle: Run<'a, S>,
    x_inverse_extent: Run<'a, S>,
    x_inverse_spacing: [Run<'a, S>; 2],
    y_inverse_extent: f64,
    y_inverse_spacing: [f64; 2],
    current: Run<'a, S>,
    /// ŵ along x and along y.
    expected: [SevenPoints<'a, S>; 2],
    is_fifth_order: bool,
    /// In the cells before and after the node.
    pressure: [Run<'a, S>; 2],
    sponge: Option<Run<'a, S>>,
    body_force: Option<Run<'a, S>>,
    cover: Run<'a, S>,
    inside: Run<'a, S>,
    /// Whether the plate lies along the southern side, or the northern. For v, through the node.
    plate_side: [bool; 2],
    /// The guess q at the western neighbour, the node and the eastern; then from south to north.
    guess: [[Run<'a, S>; 3]; 2],
}

/// The equation at eight nodes, and what the guess leaves of it.
pub struct NodeEquations<S: Instructions> {
    /// τA_x, as the weights of the neighbour before, the node itself and the neighbour after.
    along_x: [Wide<S>; 3],
    /// 1 + τ(A_y + σ), likewise.
    along_y: [Wide<S>; 3],
    /// What the sweep along y adds to the diffusion across the southern and northern sides.
    sweep_viscosity: [Wide<S>; 2],
    pub source: Wide<S>,
    pub residual: Wide<S>,
}

impl<'a, S: Instructions, const COMPONENT: usize> Stencil<'a, S, COMPONENT> {
    #[inline(always)]
    pub fn new(
        simd: S,
        equation: &Equation<'a>,
        masks: &'a NodeMasks,
        (guess, pressure): (&'a Velocity, &'a Field),
        j: usize,
    ) -> Self {
        let (grid, n) = (equation.grid, equation.grid.lines());
        let ((x, y), q) = (grid.nodes(COMPONENT), &guess[COMPONENT]);
        let (expected, v) = (&equation.expected[COMPONENT], &equation.expected[V]);
        let (clearance, sponge) = (&masks.clearance[COMPONENT], masks.sponge.as_ref());
        let here = simd.run(q.row(j), 0, n);
        let side_middle = match COMPONENT {
            U => &grid.x.pair_middle,
            _ => &x.position,
        };
        Self {
            simd,
            equation: *equation,
            x_speeds: [
                equation.x_speeds(simd, COMPONENT, j, 0),
                equation.x_speeds(simd, COMPONENT, j, 1),
            ],
            y_pairs: [
                Self::straddling(simd, v, j, n),
                Self::straddling(simd, v, j + 1, n),
            ],
            y_share: simd.run(&grid.x.lower_share, 0, n),
            y_side_middle: simd.run(side_middle, 0, n),
            x_inverse_extent: simd.run(&x.inverse_extent, 0, n),
            x_inverse_spacing: [
                simd.run(&x.inverse_spacing, 0, n),
                simd.run(&x.inverse_spacing, 1, n),
            ],
            y_inverse_extent: y.inverse_extent[j],
            y_inverse_spacing: [y.inverse_spacing[j], y.inverse_spacing[j + 1]],
            current: simd.run(equation.current[COMPONENT].row(j), 0, n),
            expected: [
                SevenPoints::along_x(simd, expected.row(j), clearance.along(U, j), n),
                SevenPoints::along_y(simd, (expected, j), clearance.along(V, j), n),
            ],
            is_fifth_order: masks.is_fifth_order,
            pressure: Self::straddling(simd, pressure, j, n),
            sponge: sponge.map(|rates| simd.run(rates[COMPONENT].row(j), 0, n)),
            body_force: (equation
                .body_force
                .and_then(|force| force.row(COMPONENT, j)))
            .map(|row| simd.run(row, 0, n)),
            cover: simd.run(&masks.cover[COMPONENT], 0, n),
            inside: simd.run(masks.inside(grid, COMPONENT, j), 0, n),
            plate_side: [j == grid.plate_row, j + 1 == grid.plate_row],
            guess: [
                [simd.run(q.row(j), -1, n), here, simd.run(q.row(j), 1, n)],
                [
                    simd.run(q.row(j - 1), 0, n),
                    here,
                    simd.run(q.row(j + 1), 0, n),
                ],
            ],
        }
    }

    /// A field's values on either side of the nodes in row j, along the component's own direction.
    #[inline(always)]
    fn straddling(simd: S, field: &Field, j: usize, n: usize) -> [Run<'_, S>; 2] {
        let before = match COMPONENT {
            U => simd.run(field.row(j), -1, n),
            _ => simd.run(field.row(j - 1), 0, n),
        };
        [before, simd.run(field.row(j), 0, n)]
    }

    /// The equation at the row's k-th eight nodes, counted from the first real one.
    #[inline(always)]
    pub fn nodes(&self, k: usize) -> NodeEquations<S> {
        self.guess[1][2].fetch_beyond(k);
        self.expected[V].fetch_beyond(k);
        if COMPONENT == U {
            self.pressure[1].fetch_beyond(k);
        }
        let tau = self.equation.bdf2.tau;
        let x_speeds = [self.x_speeds[0].at(k), self.x_speeds[1].at(k)];
        let y_speeds = [self.y_speed(0, k), self.y_speed(1, k)];
        // ½τ/extent.
        let x_scale = self.x_inverse_extent.at(k) * (0.5 * tau);
        let y_scale = self.simd.splat(0.5 * tau * self.y_inverse_extent);
        let [west, east] = self.x_inverse_spacing;
        let mut nodes = NodeEquations {
            along_x: self.transport(x_scale, x_speeds, [west.at(k), east.at(k)]),
            along_y: self.transport(y_scale, y_speeds, self.y_inverse_spacing),
            sweep_viscosity: [
                self.sweep_viscosity(0, y_speeds),
                self.sweep_viscosity(1, y_speeds),
            ],
            source: self.source(k, x_speeds, y_speeds),
            residual: self.simd.splat(0.0),
        };
        nodes.along_y[1] = nodes.along_y[1] + 1.0;
        if let Some(sponge) = self.sponge {
            nodes.along_y[1] = sponge.at(k).mul_add(tau, nodes.along_y[1]);
        }
        if let Some(force) = self.body_force {
            nodes.source = force.at(k).mul_add(tau, nodes.source);
        }
        if self.is_fifth_order {
            let allowance = self.equation.allowance;
            let x_courant = x_scale * (x_speeds[0] + x_speeds[1]);
            let y_courant = y_scale * (y_speeds[0] + y_speeds[1]);
            nodes.source = nodes.source
                + fifth_order::correction(&self.expected[U], k, x_courant, allowance)
                + fifth_order::correction(&self.expected[V], k, y_courant, allowance);
        }
        match (COMPONENT, self.plate_side) {
            (U, [true, _] | [_, true]) => self.add_wall_friction(k, &mut nodes),
            (V, [true, _]) => self.hold_on_plate(k, &mut nodes),
            _ => {}
        }
        let balance =
            apply(nodes.along_x, self.guess[0], k) + apply(nodes.along_y, self.guess[1], k);
        nodes.residual = (nodes.source - balance) * self.inside.at(k);
        nodes
    }

    /// The speed through the southern `side`, 0, or the northern.
    #[inline(always)]
    fn y_speed(&self, side: usize, k: usize) -> Wide<S> {
        let [before, after] = [self.y_pairs[side][0].at(k), self.y_pairs[side][1].at(k)];
        match COMPONENT {
            U => (before - after).mul_add(self.y_share.at(k), after) - self.grid_y_speed(k),
            _ => (before + after).mul_add(0.5, -self.grid_y_speed(k)),
        }
    }

    #[inline(always)]
    fn grid_y_speed(&self, k: usize) -> Wide<S> {
        let frame = self.equation.expected_frame;
        self.y_side_middle.at(k).mul_add(frame.spin, frame.across)
    }

    /// τA along one axis, for `scale` = ½τ/extent and `inverse_spacing` = 1/h.
    #[inline(always)]
    fn transport(
        &self,
        scale: Wide<S>,
        speeds: [Wide<S>; 2],
        inverse_spacing: [impl Operand<S>; 2],
    ) -> [Wide<S>; 3] {
        let diffuse = scale * (-2.0 * self.equation.viscosity);
        let (back, forth) = (diffuse * inverse_spacing[0], diffuse * inverse_spacing[1]);
        [
            speeds[0].mul_add(-scale, back),
            -(back + forth),
            speeds[1].mul_add(scale, forth),
        ]
    }

    #[inline(always)]
    fn sweep_viscosity(&self, side: usize, speeds: [Wide<S>; 2]) -> Wide<S> {
        let scale = self.equation.bdf2.tau * self.y_inverse_extent * self.y_inverse_spacing[side];
        speeds[side] * speeds[side] * (scale * self.equation.sweep_viscosity())
    }

    /// BDF2's history, less τ∇p and τΩ×ŵ. The other component of ŵ at a node is the mean of the
    /// speeds through two sides of its control volume, plus the grid's own.
    #[inline(always)]
    fn source(&self, k: usize, x_speeds: [Wide<S>; 2], y_speeds: [Wide<S>; 2]) -> Wide<S> {
        let Equation { bdf2, frame, .. } = self.equation;
        let (inverse_gap, turned) = match COMPONENT {
            U => (
                self.x_inverse_extent.at(k),
                (y_speeds[0] + y_speeds[1]).mul_add(0.5, self.grid_y_speed(k)),
            ),
            _ => (
                self.simd.splat(self.y_inverse_extent),
                (x_speeds[0] + x_speeds[1]).mul_add(-0.5, -self.x_speeds[0].grid_speed),
            ),
        };
        let current = self.current.at(k);
        let history = (self.expected[U].centre(k) - current).mul_add(bdf2.memory, current);
        let fall = self.pressure[0].at(k) - self.pressure[1].at(k);
        let pushed = fall.mul_add(inverse_gap * bdf2.tau, history);
        turned.mul_add(bdf2.tau * frame.spin, pushed)
    }

    /// No slip: in the rows of u on either side of the plate, friction acts against the plate,
    /// half a cell away, in place of the row across it.
    #[inline(always)]
    fn add_wall_friction(&self, k: usize, nodes: &mut NodeEquations<S>) {
        let side = usize::from(self.plate_side[1]);
        let diffuse = self.equation.bdf2.tau * self.equation.viscosity * self.y_inverse_extent;
        let friction = self.cover.at(k) * (diffuse * self.y_inverse_spacing[side]);
        let [south, centre, north] = &mut nodes.along_y;
        *south = friction.mul_add(f64::from(self.plate_side[0]), *south);
        *centre = *centre + friction;
        *north = friction.mul_add(f64::from(self.plate_side[1]), *north);
        nodes.source = friction.mul_add(2.0 * self.equation.frame.along, nodes.source);
    }

    /// No penetration: the nodes of v on the plate move with it.
    #[inline(always)]
    fn hold_on_plate(&self, k: usize, nodes: &mut NodeEquations<S>) {
        let (frame, held) = (self.equation.frame, self.cover.at(k));
        let (free, speed) = (
            -held + 1.0,
            self.y_side_middle.at(k) * frame.spin + frame.across,
        );
        for point in 0..3 {
            nodes.along_x[point] = nodes.along_x[point] * free;
            nodes.along_y[point] = nodes.along_y[point] * free;
        }
        nodes.along_y[1] = nodes.along_y[1] + held;
        nodes.sweep_viscosity = [
            nodes.sweep_viscosity[0] * free,
            nodes.sweep_viscosity[1] * free,
        ];
        nodes.source = nodes.source * free + speed * held;
    }
}

#[inline(always)]
fn apply<S: Instructions>([a, b, c]: [Wide<S>; 3], q: [Run<S>; 3], k: usize) -> Wide<S> {
    a.mul_add(q[0].at(k), c.mul_add(q[2].at(k), b * q[1].at(k)))
}

impl<S: Instructions> NodeEquations<S> {
    /// The first factor of the equation for the change in the guess.
    #[inline(always)]
    pub fn sweep_along_y(&self) -> Tridiagonal<S> {
        let ([lower, diagonal, upper], [south, north]) = (self.along_y, self.sweep_viscosity);
        Tridiagonal {
            lower: lower - south,
            diagonal: diagonal + south + north,
            upper: upper - north,
            source: self.residual,
        }
    }

    /// The whole equation for that change, at one of the nodes.
    #[inline(always)]
    pub fn unfactored(&self, node: usize) -> FivePoint {
        let ([west, x_centre, east], [south, y_centre, north]) = (self.along_x, self.along_y);
        FivePoint {
            south: south.values()[node],
            west: west.values()[node],
            centre: (x_centre + y_centre).values()[node],
            east: east.values()[node],
            north: north.values()[node],
            source: self.residual.values()[node],
        }
    }
}
