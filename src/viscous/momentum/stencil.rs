//! The discrete momentum equation at one node: (1 + τ(A_x + A_y + σ)) q = source.
//!
//! Along either axis, advection and diffusion act on a node as
//! (A q)ᵢ = [(½sᵢ₊₁ − ν/hᵢ₊₁) qᵢ₊₁ − (½sᵢ + ν/hᵢ) qᵢ₋₁ + ν(1/hᵢ + 1/hᵢ₊₁) qᵢ] / extentᵢ,
//! with s the speed through the control volume's sides and h the spacing of the nodes. Advection
//! in this skew-symmetric form neither makes nor destroys energy, however the grid is stretched.
//!
//! Nothing is stored between the terms: a caller's loop over a row compiles to one vector pass.

use super::equation::{Equation, XSpeeds};
use super::surroundings::Surroundings;
use crate::viscous::grid::{Field, Row, U, V, Velocity};
use crate::viscous::linear::{FivePoint, Tridiagonal};

/// What the equation reads along one row of a component. Every slice has an entry for each node.
pub struct Stencil<'a, const COMPONENT: usize> {
    equation: Equation<'a>,
    /// Through the western and eastern sides.
    x_speeds: [XSpeeds<'a>; 2],
    /// For the southern and northern sides, the two values of v̂ to interpolate between.
    y_pairs: [[&'a [f64]; 2]; 2],
    /// The first one's share for a node of u, and the x that the pair stands for.
    y_share: &'a [f64],
    y_side_middle: &'a [f64],
    x_inverse_extent: &'a [f64],
    x_inverse_spacing: [&'a [f64]; 2],
    y_inverse_extent: f64,
    y_inverse_spacing: [f64; 2],
    current: &'a [f64],
    expected: &'a [f64],
    /// In the cells before and after the node.
    pressure: [&'a [f64]; 2],
    sponge: &'a [f64],
    cover: &'a [f64],
    /// 1 if the plate lies along the southern side, or the northern. For v, through the node.
    plate_side: [f64; 2],
    /// The guess q at the western neighbour, the node and the eastern; then from south to north.
    guess: [[&'a [f64]; 3]; 2],
}

/// The equation at a node, and what the guess leaves of it.
pub struct Node {
    /// τA_x, as the weights of the neighbour before, the node itself and the neighbour after.
    along_x: [f64; 3],
    /// 1 + τ(A_y + σ), likewise.
    along_y: [f64; 3],
    /// What the sweep along y adds to the diffusion across the southern and northern sides.
    steadying: [f64; 2],
    pub source: f64,
    pub residual: f64,
}

impl<'a, const COMPONENT: usize> Stencil<'a, COMPONENT> {
    #[inline(always)]
    pub fn new(
        equation: &Equation<'a>,
        surroundings: &'a Surroundings,
        (guess, pressure): (&'a Velocity, &'a Field),
        j: usize,
    ) -> Self {
        let (grid, n) = (equation.grid, equation.grid.padded_columns());
        let ((x, y), q, v) = (
            grid.nodes(COMPONENT),
            &guess[COMPONENT],
            &equation.expected[V],
        );
        let is_plate = |j: usize| f64::from(j == grid.plate_row);
        Self {
            equation: *equation,
            x_speeds: [
                equation.x_speeds(COMPONENT, j, 0, n),
                equation.x_speeds(COMPONENT, j, 1, n),
            ],
            y_pairs: [Self::straddling(v, j, n), Self::straddling(v, j + 1, n)],
            y_share: grid.x.lower_share.here(n),
            y_side_middle: match COMPONENT {
                U => grid.x.pair_middle.here(n),
                _ => x.position.here(n),
            },
            x_inverse_extent: x.inverse_extent.here(n),
            x_inverse_spacing: [x.inverse_spacing.here(n), x.inverse_spacing.east(n)],
            y_inverse_extent: y.inverse_extent[j],
            y_inverse_spacing: [y.inverse_spacing[j], y.inverse_spacing[j + 1]],
            current: equation.current[COMPONENT].row(j).here(n),
            expected: equation.expected[COMPONENT].row(j).here(n),
            pressure: Self::straddling(pressure, j, n),
            sponge: surroundings.sponge(COMPONENT, j).here(n),
            cover: surroundings.cover[COMPONENT].here(n),
            plate_side: [is_plate(j), is_plate(j + 1)],
            guess: [
                [q.row(j).west(n), q.row(j).here(n), q.row(j).east(n)],
                [q.row(j - 1).here(n), q.row(j).here(n), q.row(j + 1).here(n)],
            ],
        }
    }

    /// A field's values on either side of the nodes in row j, along the component's own direction.
    #[inline(always)]
    fn straddling(field: &Field, j: usize, n: usize) -> [&[f64]; 2] {
        match COMPONENT {
            U => [field.row(j).west(n), field.row(j).here(n)],
            _ => [field.row(j - 1).here(n), field.row(j).here(n)],
        }
    }

    /// The equation at the row's node i, counted from the first real one.
    #[inline(always)]
    pub fn node(&self, i: usize) -> Node {
        let tau = self.equation.bdf2.tau;
        let x_speeds = [self.x_speeds[0].at(i), self.x_speeds[1].at(i)];
        let y_speeds = [self.y_speed(0, i), self.y_speed(1, i)];
        let (x_scale, y_scale) = (tau * self.x_inverse_extent[i], tau * self.y_inverse_extent);
        let x_nearness = [self.x_inverse_spacing[0][i], self.x_inverse_spacing[1][i]];
        let steadying = |side: usize| {
            y_scale * self.y_inverse_spacing[side] * self.equation.steadying(y_speeds[side])
        };
        let mut node = Node {
            along_x: self.transport(x_scale, x_speeds, x_nearness),
            along_y: self.transport(y_scale, y_speeds, self.y_inverse_spacing),
            steadying: [steadying(0), steadying(1)],
            source: self.source(i, x_speeds, y_speeds),
            residual: 0.0,
        };
        node.along_y[1] += 1.0 + tau * self.sponge[i];
        match COMPONENT {
            U => self.add_wall_friction(i, &mut node),
            _ => self.hold_on_plate(i, &mut node),
        }

        let apply = |[a, b, c]: [f64; 3], q: &[&[f64]; 3]| a * q[0][i] + b * q[1][i] + c * q[2][i];
        let balance = apply(node.along_x, &self.guess[0]) + apply(node.along_y, &self.guess[1]);
        // A node on the outer boundary has no control volume, and is set elsewhere.
        let is_inside = (x_scale != 0.0) & (y_scale != 0.0);
        node.residual = if is_inside {
            node.source - balance
        } else {
            0.0
        };
        node
    }

    /// The speed through the southern `side`, 0, or the northern.
    #[inline(always)]
    fn y_speed(&self, side: usize, i: usize) -> f64 {
        let [before, after] = self.y_pairs[side];
        let share = if COMPONENT == U { self.y_share[i] } else { 0.5 };
        after[i] + share * (before[i] - after[i]) - self.grid_y_speed(i)
    }

    #[inline(always)]
    fn grid_y_speed(&self, i: usize) -> f64 {
        self.equation.expected_frame.v_at(self.y_side_middle[i])
    }

    /// τA along one axis, for `scale` = τ/extent and `nearness` = 1/h.
    #[inline(always)]
    fn transport(&self, scale: f64, speeds: [f64; 2], nearness: [f64; 2]) -> [f64; 3] {
        let (advect, diffuse) = (0.5 * scale, self.equation.viscosity * scale);
        let (back, forth) = (diffuse * nearness[0], diffuse * nearness[1]);
        [
            -back - advect * speeds[0],
            back + forth,
            advect * speeds[1] - forth,
        ]
    }

    /// BDF2's history, less τ∇p and τΩ×ŵ. The other component of ŵ at a node is the mean of the
    /// speeds through two sides of its control volume, plus the grid's own.
    #[inline(always)]
    fn source(&self, i: usize, x_speeds: [f64; 2], y_speeds: [f64; 2]) -> f64 {
        let Equation { bdf2, frame, .. } = self.equation;
        let mean = |[a, b]: [f64; 2]| 0.5 * (a + b);
        let (inverse_gap, turned) = match COMPONENT {
            U => (
                self.x_inverse_extent[i],
                mean(y_speeds) + self.grid_y_speed(i),
            ),
            _ => (
                self.y_inverse_extent,
                -self.x_speeds[0].grid_speed - mean(x_speeds),
            ),
        };
        let history = self.current[i] + bdf2.memory * (self.expected[i] - self.current[i]);
        let rise = self.pressure[1][i] - self.pressure[0][i];
        history - bdf2.tau * inverse_gap * rise + bdf2.tau * frame.spin * turned
    }

    /// No slip: in the rows of u on either side of the plate, friction acts against the plate,
    /// half a cell away, in place of the row across it.
    #[inline(always)]
    fn add_wall_friction(&self, i: usize, node: &mut Node) {
        let diffuse = self.equation.bdf2.tau * self.equation.viscosity * self.y_inverse_extent;
        let across = |side: usize| {
            self.plate_side[side] * diffuse * self.y_inverse_spacing[side] * self.cover[i]
        };
        let (south, north) = (across(0), across(1));
        node.along_y[0] += south;
        node.along_y[1] += south + north;
        node.along_y[2] += north;
        node.source += 2.0 * self.equation.frame.along * (south + north);
    }

    /// No penetration: the nodes of v on the plate move with it.
    #[inline(always)]
    fn hold_on_plate(&self, i: usize, node: &mut Node) {
        let plate_speed = self.equation.frame.v_at(self.y_side_middle[i]);
        if self.plate_side[0] * self.cover[i] != 0.0 {
            *node = Node {
                along_x: [0.0; 3],
                along_y: [0.0, 1.0, 0.0],
                steadying: [0.0; 2],
                source: plate_speed,
                residual: 0.0,
            };
        }
    }
}

impl Node {
    /// The first factor of the equation for the change in the guess.
    #[inline(always)]
    pub fn sweep_along_y(&self) -> Tridiagonal {
        let ([lower, diagonal, upper], [south, north]) = (self.along_y, self.steadying);
        Tridiagonal {
            lower: lower - south,
            diagonal: diagonal + south + north,
            upper: upper - north,
            source: self.residual,
        }
    }

    /// The whole equation for that change.
    pub fn unfactored(&self) -> FivePoint {
        let ([west, x_centre, east], [south, y_centre, north]) = (self.along_x, self.along_y);
        FivePoint {
            south,
            west,
            centre: x_centre + y_centre,
            east,
            north,
            source: self.residual,
        }
    }
}
