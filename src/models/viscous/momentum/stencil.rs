//! The discrete momentum equation at a node: (1 + τ(A_x + A_y + σ)) q = source.
//!
//! Along either axis, advection and diffusion act on a node as
//! (A q)ᵢ = [(½sᵢ₊₁ − ν/hᵢ₊₁) qᵢ₊₁ − (½sᵢ + ν/hᵢ) qᵢ₋₁ + ν(1/hᵢ + 1/hᵢ₊₁) qᵢ] / extentᵢ,
//! with s the speed through the control volume's sides and h the spacing of the nodes. Advection
//! in this skew-symmetric form neither makes nor destroys energy, however the grid is stretched:
//! Verstappen and Veldman (2003), J. Comput. Phys. 187, 343, doi:10.1016/S0021-9991(03)00126-8.

use super::equation::{Equation, SWEEP_VISCOSITY};
use super::explicit::ExplicitTerms;
use crate::models::viscous::grid::{Field, U, V, Vectors};
use crate::models::viscous::linear::{FivePoint, Tridiagonal};
use crate::simd::{Instructions, Wide};

/// What the equation reads along one row of a component.
pub struct Stencil<'a, S: Instructions> {
    simd: S,
    /// Those of advection, and of diffusion to the west and east.
    x_weights: [&'a [Wide<S>]; 3],
    /// The same three along y.
    y_weights: [f64; 3],
    /// What the sweep along y adds to the diffusion across each side, per squared speed.
    sweep_viscosity: [f64; 2],
    /// Through the western and eastern sides; then the southern and northern.
    speeds: [[&'a [Wide<S>]; 2]; 2],
    source: &'a [Wide<S>],
    /// σ, and τ.
    sponge: Option<(&'a [Wide<S>], f64)>,
    wall: Option<Wall<'a, S>>,
    /// The guess q at the western neighbour, the node and the eastern; then from south to north.
    guess: [[&'a [Wide<S>]; 3]; 2],
}

/// What the plate does to a row beside it or on it, in the part of each node that it `cover`s.
#[derive(Clone, Copy)]
enum Wall<'a, S: Instructions> {
    /// No slip: in the rows of u on either side of the plate, friction acts against the plate,
    /// half a cell away, in place of the row across it. The plate is to the south (0) or the north.
    Friction {
        cover: &'a [Wide<S>],
        side: usize,
        speed: f64,
    },
    /// No penetration: the nodes of v on the plate move with it.
    Held {
        cover: &'a [Wide<S>],
        x: &'a [Wide<S>],
        across: f64,
        spin: f64,
    },
}

/// The equation at a vector of nodes.
pub struct NodeEquations<S: Instructions> {
    /// τA_x, as the weights of the neighbour before, the node itself and the neighbour after.
    along_x: [Wide<S>; 3],
    /// 1 + τ(A_y + σ), likewise.
    along_y: [Wide<S>; 3],
    /// What the sweep along y adds to the diffusion across the southern and northern sides.
    sweep_viscosity: [Wide<S>; 2],
    pub source: Wide<S>,
    /// To the south and west, at the node, and to the east and north.
    guess: [Wide<S>; 5],
}

impl<'a, S: Instructions> Stencil<'a, S> {
    #[inline(always)]
    pub fn new(
        vectors: Vectors<S>,
        equation: &Equation<'a>,
        terms: &'a ExplicitTerms,
        guess: &'a Field,
    ) -> Self {
        let Equation {
            grid, bdf2, frame, ..
        } = *equation;
        let (component, j, masks) = (terms.component, terms.row, &terms.masks);
        let ((x, y), row) = (grid.nodes(component), guess.row(j));
        let (scale, spacings) = (
            0.5 * bdf2.tau * y.inverse_extent[j],
            &y.inverse_spacing[j..j + 2],
        );
        let (diffuse, added) = (
            -2.0 * scale * equation.viscosity,
            2.0 * scale * bdf2.tau * SWEEP_VISCOSITY,
        );
        let (cover, here) = (vectors.of(&masks.cover), vectors.of(row));
        let wall = match (component, grid.plate_row.wrapping_sub(j)) {
            (U, side @ (0 | 1)) => Some(Wall::Friction {
                cover,
                side,
                speed: frame.along,
            }),
            (V, 0) => Some(Wall::Held {
                cover,
                x: vectors.of(&x.position),
                across: frame.across,
                spin: frame.spin,
            }),
            _ => None,
        };
        Self {
            simd: vectors.simd,
            x_weights: [
                vectors.of(&terms.weights.advection),
                vectors.of(&terms.weights.diffusion[0]),
                vectors.of(&terms.weights.diffusion[1]),
            ],
            y_weights: [scale, diffuse * spacings[0], diffuse * spacings[1]],
            sweep_viscosity: [added * spacings[0], added * spacings[1]],
            speeds: [
                [
                    vectors.of(&terms.x_speeds),
                    vectors.shifted(&terms.x_speeds, 1),
                ],
                [
                    vectors.of(&terms.y_speeds[0]),
                    vectors.of(&terms.y_speeds[1]),
                ],
            ],
            source: vectors.of(&terms.source),
            sponge: (masks.sponge.as_ref()).map(|rates| (vectors.of(rates.row(j)), bdf2.tau)),
            wall,
            guess: [
                [vectors.shifted(row, -1), here, vectors.shifted(row, 1)],
                [
                    vectors.of(guess.row(j - 1)),
                    here,
                    vectors.of(guess.row(j + 1)),
                ],
            ],
        }
    }

    /// Whether the row has no wall and no sponge, as most have not.
    #[inline(always)]
    pub fn is_open(&self) -> bool {
        self.sponge.is_none() && self.wall.is_none()
    }

    /// The equation at the k-th vector of nodes of an open row. On the boundary it means nothing.
    #[inline(always)]
    pub fn open_nodes(&self, k: usize) -> NodeEquations<S> {
        let [[west, east], [south, north]] = self.speeds;
        let (south, north) = (south[k], north[k]);
        let [x_scale, x_back, x_forth] = self.x_weights;
        let [y_scale, y_back, y_forth] = self.y_weights;
        let [[q_west, q, q_east], [q_south, _, q_north]] = self.guess;
        NodeEquations {
            along_y: [
                (-south).mul_add(y_scale, y_back),
                self.simd.splat(1.0 - (y_back + y_forth)),
                north.mul_add(y_scale, y_forth),
            ],
            sweep_viscosity: [
                south * south * self.sweep_viscosity[0],
                north * north * self.sweep_viscosity[1],
            ],
            along_x: [
                (-west[k]).mul_add(x_scale[k], x_back[k]),
                -(x_back[k] + x_forth[k]),
                east[k].mul_add(x_scale[k], x_forth[k]),
            ],
            source: self.source[k],
            guess: [q_south[k], q_west[k], q[k], q_east[k], q_north[k]],
        }
    }

    /// The equation at the k-th vector of nodes of any row.
    #[inline(always)]
    pub fn nodes(&self, k: usize) -> NodeEquations<S> {
        let mut nodes = self.open_nodes(k);
        if let Some((rates, tau)) = self.sponge {
            nodes.along_y[1] = rates[k].mul_add(tau, nodes.along_y[1]);
        }
        match self.wall {
            Some(Wall::Friction { cover, side, speed }) => {
                nodes.add_friction(cover[k] * -self.y_weights[1 + side], side, speed);
            }
            Some(Wall::Held {
                cover,
                x,
                across,
                spin,
            }) => nodes.hold(cover[k], x[k] * spin + across),
            None => {}
        }
        nodes
    }
}

impl<S: Instructions> NodeEquations<S> {
    #[inline(always)]
    fn add_friction(&mut self, friction: Wide<S>, side: usize, speed: f64) {
        let [south, centre, north] = &mut self.along_y;
        *south = friction.mul_add(f64::from(side == 0), *south);
        *centre = *centre + friction;
        *north = friction.mul_add(f64::from(side == 1), *north);
        self.source = friction.mul_add(2.0 * speed, self.source);
    }

    #[inline(always)]
    fn hold(&mut self, held: Wide<S>, speed: Wide<S>) {
        let free = -held + 1.0;
        for point in 0..3 {
            self.along_x[point] = self.along_x[point] * free;
            self.along_y[point] = self.along_y[point] * free;
        }
        self.along_y[1] = self.along_y[1] + held;
        self.sweep_viscosity = [
            self.sweep_viscosity[0] * free,
            self.sweep_viscosity[1] * free,
        ];
        self.source = self.source * free + speed * held;
    }

    /// What the guess leaves unbalanced.
    #[inline(always)]
    pub fn residual(&self) -> Wide<S> {
        let ([west, x_centre, east], [south, y_centre, north]) = (self.along_x, self.along_y);
        let q = self.guess;
        let rest = (-south).mul_add(q[0], (-north).mul_add(q[4], self.source));
        let rest = (-west).mul_add(q[1], (-east).mul_add(q[3], rest));
        (-(y_centre + x_centre)).mul_add(q[2], rest)
    }

    /// The first factor of the equation for the change in the guess.
    #[inline(always)]
    pub fn sweep_along_y(&self) -> Tridiagonal<S> {
        let ([lower, diagonal, upper], [south, north]) = (self.along_y, self.sweep_viscosity);
        Tridiagonal {
            lower: lower - south,
            diagonal: diagonal + south + north,
            upper: upper - north,
            source: self.residual(),
        }
    }

    /// The whole equation for that change, at one of the nodes.
    #[inline(always)]
    pub fn unfactored(&self, node: usize) -> FivePoint {
        let ([west, x_centre, east], [south, y_centre, north]) = (self.along_x, self.along_y);
        FivePoint {
            south: south.lane(node),
            west: west.lane(node),
            centre: (x_centre + y_centre).lane(node),
            east: east.lane(node),
            north: north.lane(node),
            source: self.residual().lane(node),
        }
    }
}
