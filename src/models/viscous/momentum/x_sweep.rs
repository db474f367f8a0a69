//! Substitutes along y, and solves (1 + τA_x) δ = z along x by the Thomas algorithm, for eight rows.
//!
//! Blocks of the rows are transposed, so that the rows are solved together. So are u and v, each
//! of which runs while the other waits for a division.

use super::equation::{Equation, SWEEP_VISCOSITY};
use super::half_speeds::HalfSpeeds;
use crate::models::viscous::grid::{EightRows, GHOSTS, Grid, LINE, U, V, Vectors, Velocity};
use crate::models::viscous::linear::{Blocks, ColumnSystems, Prefetch};
use crate::simd::{Eight, Instructions, Wide, block};

/// Each equation is multiplied by its node's mass, the extent. A node that must keep δ = z, on the
/// plate or the boundary, gets a mass that nothing can move.
const IMMOVABLE: f64 = 1e60;

/// τ times the viscosity across a side is τν + this × (½τs)².
const SQUARE_WEIGHT: f64 = 4.0 * SWEEP_VISCOSITY;

pub struct XSweep {
    /// For each component, what the elimination leaves: δᵢ + ratioᵢ δᵢ₊₁ = valueᵢ.
    values: [Blocks; 2],
    ratios: [Blocks; 2],
    columns: Vec<[ColumnMetrics; 2]>,
}

#[derive(Clone, Copy)]
struct ColumnMetrics {
    mass: f64,
    /// One where the plate holds the node of its own row.
    held: f64,
    /// `SQUARE_WEIGHT` over the distance to the next node.
    conductance: f64,
}

/// What the nodes to the west add to the pivot of a node's equation, and to its source.
#[derive(Clone, Copy)]
struct Carried<S: Instructions> {
    pivot: Wide<S>,
    source: Wide<S>,
}

impl XSweep {
    pub fn new(grid: &Grid) -> Self {
        let column = |component: usize, i: usize| {
            let x = grid.nodes(component).0;
            ColumnMetrics {
                mass: if x.inverse_extent[i] == 0.0 {
                    IMMOVABLE
                } else {
                    x.extent[i]
                },
                held: f64::from(component == V && grid.plate.contains(&i)),
                conductance: SQUARE_WEIGHT * x.inverse_spacing[i + 1],
            }
        };
        let blocks = || [U, V].map(|_| Blocks::zeros(grid.columns()));
        Self {
            values: blocks(),
            ratios: blocks(),
            columns: grid
                .x
                .cells
                .clone()
                .map(|i| [column(U, i), column(V, i)])
                .collect(),
        }
    }

    /// The eastward sweep, on the solution of the systems `along_y` that are eliminated in `work`.
    #[inline(always)]
    pub fn eliminate<S: Instructions>(
        &mut self,
        rows: &EightRows<S>,
        equation: &Equation,
        ([u_systems, v_systems], work): (&mut [ColumnSystems; 2], &Velocity),
        next: Prefetch<7>,
    ) {
        let Vectors { simd, count: n } = rows.vectors;
        let mut along_y = [
            u_systems.substitution(rows, &work[U]),
            v_systems.substitution(rows, &work[V]),
        ];
        let mut speeds = HalfSpeeds::new(rows, equation);
        let on_plate: Eight =
            block!(|r| IMMOVABLE * f64::from(rows.rows[r] == equation.grid.plate_row));
        let (on_plate, zero) = (Wide::slice(simd, &on_plate), simd.splat(0.0));
        let viscosity = equation.bdf2.tau * equation.viscosity / SQUARE_WEIGHT;
        let mut carried = [[Carried {
            pivot: zero,
            source: zero,
        }; LINE]; 2];
        // The first node of u lies on the boundary, so only v feels its western side.
        let conductance = SQUARE_WEIGHT * equation.grid.x.centres.inverse_spacing[GHOSTS];
        for part in 0..S::PARTS {
            let speed = speeds.western_of_v(part);
            carried[V][part].pivot = speed.mul_add(speed, viscosity) * conductance;
        }

        let ([u_values, v_values], [u_ratios, v_ratios]) = (&mut self.values, &mut self.ratios);
        let values = [u_values.of_mut(simd, n), v_values.of_mut(simd, n)];
        let ratios = [u_ratios.of_mut(simd, n), v_ratios.of_mut(simd, n)];
        let mut columns = self.columns.iter();
        for k in 0..n {
            values[U][k] = simd.transpose(along_y[U].block(k));
            values[V][k] = simd.transpose(along_y[V].block(k));
            [ratios[U][k], ratios[V][k]] = speeds.eastern(k);
            // Past the last column z is zero, and so δ stays zero.
            for (c, column) in (0..S::LANES).zip(&mut columns) {
                next.line(simd, k * S::LANES + c);
                for (component, column) in column.iter().copied().enumerate() {
                    for part in 0..S::PARTS {
                        let (i, carried) = (part * S::LANES + c, &mut carried[component][part]);
                        let (z, speed) = (values[component][k][i], ratios[component][k][i]);
                        let mass = match component {
                            U => simd.splat(column.mass),
                            _ => on_plate[part].mul_add(column.held, column.mass),
                        };
                        let diffusion = speed.mul_add(speed, viscosity) * column.conductance;
                        (values[component][k][i], ratios[component][k][i]) =
                            carried.eliminate(z, mass, speed, diffusion);
                    }
                }
            }
        }
    }

    /// The westward sweep, which leaves `guess` + δ in `improved`.
    #[inline(always)]
    pub fn substitute<S: Instructions>(
        &self,
        rows: &EightRows<S>,
        guess: &Velocity,
        [u, v]: &mut Velocity,
    ) {
        let Vectors { simd, count: n } = rows.vectors;
        let values = [self.values[U].of(simd, n), self.values[V].of(simd, n)];
        let ratios = [self.ratios[U].of(simd, n), self.ratios[V].of(simd, n)];
        let (guess, mut store) = (
            [rows.of(&guess[U]), rows.of(&guess[V])],
            [rows.writer(u), rows.writer(v)],
        );
        let mut east = [[simd.splat(0.0); LINE]; 2];
        for k in (0..n).rev() {
            for component in 0..2 {
                let (mut block, east) = (values[component][k], &mut east[component]);
                for c in (0..S::LANES).rev() {
                    for part in 0..S::PARTS {
                        let i = part * S::LANES + c;
                        east[part] = (-ratios[component][k][i]).mul_add(east[part], block[i]);
                        block[i] = east[part];
                    }
                }
                block = simd.transpose(block);
                store[component](k, block!(|r| block[r] + guess[component][r][k]));
            }
        }
    }
}

impl<S: Instructions> Carried<S> {
    /// Gives a node's value and ratio, from ½τs and τν/h on its eastern side.
    #[inline(always)]
    fn eliminate(
        &mut self,
        z: Wide<S>,
        mass: Wide<S>,
        speed: Wide<S>,
        diffusion: Wide<S>,
    ) -> (Wide<S>, Wide<S>) {
        let (forth, back) = (speed - diffusion, speed + diffusion);
        let inverse_pivot = (mass + diffusion + self.pivot).recip();
        let value = mass.mul_add(z, self.source) * inverse_pivot;
        self.pivot = (back * forth).mul_add(inverse_pivot, diffusion);
        self.source = back * value;
        (value, forth * inverse_pivot)
    }
}
