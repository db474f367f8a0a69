//! Solves (1 + τA_x) δ = z along each of a strip's eight rows, by the Thomas algorithm.
//!
//! The strip is turned on its side, so that its rows are solved together. So are u and v, each
//! of which runs while the other waits for a division.

use std::ops::Range;

use super::equation::Equation;
use crate::models::viscous::grid::{GHOSTS, Grid, LINE, U, V};
use crate::models::viscous::linear::{Eight, Instructions, Prefetch, Tiles, Wide};

/// Each equation is multiplied by its node's mass, extent/τ. A node that must keep δ = z, on the
/// plate or the boundary, gets a mass that nothing can move.
const IMMOVABLE: f64 = 1e60;

pub struct XSweep {
    /// For each component, z on the way in and δ on the way out.
    pub values: [Tiles; 2],
    /// The speeds through the nodes' eastern sides, which the elimination replaces with its ratios.
    speeds: [Tiles; 2],
    columns: Vec<[ColumnMetrics; 2]>,
}

#[derive(Clone, Copy)]
struct ColumnMetrics {
    extent: f64,
    /// 1/(the distance to the next node).
    inverse_spacing: f64,
    /// One where the plate holds the node of its own row.
    held: f64,
}

/// What the nodes to the west add to a node's equation.
#[derive(Clone, Copy)]
struct Carried<S: Instructions> {
    /// To its pivot: `diffusion` + `coupling` × `inverse_pivot`, which is the last to be known.
    diffusion: Wide<S>,
    coupling: Wide<S>,
    inverse_pivot: Wide<S>,
    source: Wide<S>,
}

impl XSweep {
    pub fn new(grid: &Grid) -> Self {
        let column = |component: usize, i: usize| {
            let x = grid.nodes(component).0;
            let is_boundary = x.inverse_extent[i] == 0.0;
            ColumnMetrics {
                extent: if is_boundary { IMMOVABLE } else { x.extent[i] },
                inverse_spacing: x.inverse_spacing[i + 1],
                held: f64::from(component == V && grid.plate.contains(&i)),
            }
        };
        let tiles = || [U, V].map(|_| Tiles::zeros(grid.lines()));
        Self {
            values: tiles(),
            speeds: tiles(),
            columns: (grid.x.cells.clone().map(|i| [column(U, i), column(V, i)])).collect(),
        }
    }

    /// The sweep waits on its divisions, so it fetches the `next` strip meanwhile.
    #[inline(always)]
    pub fn solve<S: Instructions>(
        &mut self,
        simd: S,
        equation: &Equation,
        strip: Range<usize>,
        next: Prefetch<7>,
    ) {
        let carried = [
            self.gather_speeds(simd, equation, U, strip.clone()),
            self.gather_speeds(simd, equation, V, strip.clone()),
        ];
        let on_plate: Eight = std::array::from_fn(|r| {
            IMMOVABLE * f64::from(strip.start + r == equation.grid.plate_row)
        });
        self.eliminate(simd, equation, simd.wide(on_plate), carried, next);
        self.substitute(simd);
    }

    /// Fills in the strip's speeds, and gives what the western boundary carries to the first node.
    #[inline(always)]
    fn gather_speeds<S: Instructions>(
        &mut self,
        simd: S,
        equation: &Equation,
        component: usize,
        strip: Range<usize>,
    ) -> Carried<S> {
        let (n, mut western) = (equation.grid.lines(), [0.0; LINE]);
        let tiles = &mut self.speeds[component][..n];
        for (r, j) in (0..LINE).zip(strip.clone()) {
            western[r] = equation.x_speeds(simd, component, j, 0).at(0).values()[0];
            let speeds = equation.x_speeds(simd, component, j, 1);
            for k in 0..n {
                tiles[k][r] = speeds.at(k).values();
            }
        }
        if strip.len() < LINE {
            for tile in tiles.iter_mut().chain(self.values[component].iter_mut()) {
                tile[strip.len()..].fill([0.0; LINE]);
            }
        }
        let inverse_spacing = equation.grid.nodes(component).0.inverse_spacing[GHOSTS];
        let zero = simd.splat(0.0);
        Carried {
            diffusion: diffusion(equation, simd.wide(western), inverse_spacing),
            coupling: zero,
            inverse_pivot: zero,
            source: zero,
        }
    }

    #[inline(always)]
    fn eliminate<S: Instructions>(
        &mut self,
        simd: S,
        equation: &Equation,
        on_plate: Wide<S>,
        mut carried: [Carried<S>; 2],
        next: Prefetch<7>,
    ) {
        let (equation, density) = (*equation, simd.splat(1.0 / equation.bdf2.tau));
        let ([u, v], [u_speeds, v_speeds]) = (&mut self.values, &mut self.speeds);
        let tiles =
            (u.iter_mut().zip(v.iter_mut())).zip(u_speeds.iter_mut().zip(v_speeds.iter_mut()));
        for (k, (columns, ((u, v), (u_speeds, v_speeds)))) in
            self.columns.chunks(LINE).zip(tiles).enumerate()
        {
            let (values, speeds) = ([u, v], [u_speeds, v_speeds]);
            for component in 0..2 {
                simd.transpose(values[component]);
                simd.transpose(speeds[component]);
            }
            for (c, column) in (0..LINE).zip(columns) {
                next.line(simd, k * LINE + c);
                for component in 0..2 {
                    let (column, west) = (column[component], carried[component]);
                    let speed = simd.wide(speeds[component][c]);
                    let mass = on_plate.mul_add(column.held, density * column.extent);
                    let diffusion = diffusion(&equation, speed, column.inverse_spacing);
                    let (forth, back) = (
                        speed.mul_add(0.5, -diffusion),
                        speed.mul_add(0.5, diffusion),
                    );
                    let diagonal = mass + diffusion + west.diffusion;
                    let inverse_pivot = west.coupling.mul_add(west.inverse_pivot, diagonal).recip();
                    let value =
                        mass.mul_add(simd.wide(values[component][c]), west.source) * inverse_pivot;
                    values[component][c] = value.values();
                    speeds[component][c] = (forth * inverse_pivot).values();
                    carried[component] = Carried {
                        diffusion,
                        coupling: forth * back,
                        inverse_pivot,
                        source: back * value,
                    };
                }
            }
        }
    }

    #[inline(always)]
    fn substitute<S: Instructions>(&mut self, simd: S) {
        let mut east = [simd.splat(0.0); 2];
        let ([u, v], [u_ratios, v_ratios]) = (&mut self.values, &self.speeds);
        let tiles = (u.iter_mut().zip(v.iter_mut())).zip(u_ratios.iter().zip(v_ratios.iter()));
        // Past the last column z is zero, and so δ stays zero.
        for ((u, v), (u_ratios, v_ratios)) in tiles.rev() {
            let (values, ratios) = ([u, v], [u_ratios, v_ratios]);
            for component in 0..2 {
                for c in (0..LINE).rev() {
                    let ratio = simd.wide(ratios[component][c]);
                    east[component] =
                        (-ratio).mul_add(east[component], simd.wide(values[component][c]));
                    values[component][c] = east[component].values();
                }
                simd.transpose(values[component]);
            }
        }
    }
}

#[inline(always)]
fn diffusion<S: Instructions>(
    equation: &Equation,
    speed: Wide<S>,
    inverse_spacing: f64,
) -> Wide<S> {
    (speed * equation.sweep_viscosity()).mul_add(speed, equation.viscosity) * inverse_spacing
}
