//! Polynomial interpolation on a box's grid of Chebyshev points, its proxies.
//!
//! The loops run over fixed groups of points, without fused multiply-adds. The compiler
//! vectorises them for each instruction set, and all give the same bits.

use std::array::from_fn;
use std::f64::consts::PI;

use crate::models::inviscid::Vector;
use crate::models::inviscid::tree::BoundingBox;
use crate::simd::vectorised;

/// The most points along one side of the grid.
pub const HIGHEST_ORDER: usize = 20;
const GROUP: usize = 8;

/// A value for each point of a group.
type Lanes = [f64; GROUP];
/// For each axis, the Lagrange polynomials at a group of points.
pub type Basis = [[Lanes; HIGHEST_ORDER]; 2];
const EMPTY_BASIS: Basis = [[[0.0; GROUP]; HIGHEST_ORDER]; 2];

pub struct Interpolation {
    /// The roots of a Chebyshev polynomial, on −1 to 1.
    roots: Vec<f64>,
    /// For each root, one over the product of its distances from the others.
    scales: Vec<f64>,
}

impl Interpolation {
    pub fn new(order: usize) -> Self {
        let root = |i: usize| (PI * (i as f64 + 0.5) / order as f64).cos();
        let scale = |i: usize| {
            let others = (0..order).filter(|&j| j != i);
            others.map(|j| root(i) - root(j)).product::<f64>().recip()
        };
        Self {
            roots: (0..order).map(root).collect(),
            scales: (0..order).map(scale).collect(),
        }
    }

    pub fn proxies_per_box(&self) -> usize {
        self.roots.len().pow(2)
    }

    /// Appends the positions of a box's proxies, with y changing fastest.
    pub fn place_proxies(&self, bounds: &BoundingBox, positions: &mut Vec<Vector>) {
        // Round-off must not put one outside, where a parent would have to extrapolate.
        let along = |axis: usize, root: f64| {
            (bounds.centre[axis] + bounds.half[axis] * root)
                .clamp(bounds.low[axis], bounds.high[axis])
        };
        let mut ys = [0.0; HIGHEST_ORDER];
        for (y, &root) in ys.iter_mut().zip(&self.roots) {
            *y = along(1, root);
        }
        for &root in &self.roots {
            let x = along(0, root);
            positions.extend(ys[..self.roots.len()].iter().map(|&y| [x, y]));
        }
    }

    /// Adds to the proxies the circulation that induces, far away, what that at `positions` does.
    /// `bases` is work space.
    pub fn spread(
        &self,
        bounds: &BoundingBox,
        (positions, circulations): (&[Vector], &[[f64; 1]]),
        at_proxies: &mut [[f64; 1]],
        bases: &mut Vec<Basis>,
    ) {
        let (order, groups) = (self.roots.len(), positions.len().div_ceil(GROUP));
        bases.resize(groups.max(bases.len()), EMPTY_BASIS);
        let bases = &mut bases[..groups];
        vectorised(
            #[inline(always)]
            move || {
                let groups = positions.chunks(GROUP).zip(circulations.chunks(GROUP));
                for ((group, circulations), basis) in groups.zip(&mut *bases) {
                    let weights = from_fn(|i| circulations.get(i).map_or(0.0, |c| c[0]));
                    self.evaluate_basis(bounds, group, weights, basis);
                }
                // With the sum innermost the compiler keeps to the group's lanes. Other orders
                // tempt it into gathers, which are ten times slower.
                for (a, row) in at_proxies[..order * order].chunks_mut(order).enumerate() {
                    for (b, [total]) in row.iter_mut().enumerate() {
                        let mut sums = [0.0; GROUP];
                        for [x, y] in &*bases {
                            sums = add_product(sums, x[a], y[b]);
                        }
                        *total += sums.iter().sum::<f64>();
                    }
                }
            },
        );
    }

    /// Adds the interpolant of the proxies' velocities to the `velocities` at `positions`.
    pub fn interpolate(
        &self,
        bounds: &BoundingBox,
        at_proxies: &[Vector],
        positions: &[Vector],
        velocities: &mut [Vector],
    ) {
        vectorised(
            #[inline(always)]
            move || {
                let mut basis = EMPTY_BASIS;
                for (group, velocities) in positions.chunks(GROUP).zip(velocities.chunks_mut(GROUP))
                {
                    self.evaluate_basis(bounds, group, [1.0; GROUP], &mut basis);
                    let (mut u, mut v) = ([0.0; GROUP], [0.0; GROUP]);
                    for (row, x) in at_proxies.chunks(self.roots.len()).zip(&basis[0]) {
                        let (mut row_u, mut row_v) = ([0.0; GROUP], [0.0; GROUP]);
                        for (velocity, y) in row.iter().zip(&basis[1]) {
                            row_u = add_product(row_u, [velocity[0]; GROUP], *y);
                            row_v = add_product(row_v, [velocity[1]; GROUP], *y);
                        }
                        (u, v) = (add_product(u, row_u, *x), add_product(v, row_v, *x));
                    }
                    for (velocity, (u, v)) in velocities.iter_mut().zip(u.iter().zip(&v)) {
                        *velocity = [velocity[0] + u, velocity[1] + v];
                    }
                }
            },
        );
    }

    /// Each polynomial is the product of the factors before its own and of those after. Unlike
    /// the barycentric form, this needs no division and no special case at a root. Those along x are
    /// multiplied by `weights`.
    #[inline(always)]
    fn evaluate_basis(
        &self,
        bounds: &BoundingBox,
        group: &[Vector],
        weights: Lanes,
        basis: &mut Basis,
    ) {
        for (axis, basis) in basis.iter_mut().enumerate() {
            let scale = bounds.half[axis].max(f64::MIN_POSITIVE).recip();
            let at: Lanes =
                from_fn(|i| (group[i.min(group.len() - 1)][axis] - bounds.centre[axis]) * scale);
            let mut before = if axis == 0 { weights } else { [1.0; GROUP] };
            for ((value, root), scale) in basis.iter_mut().zip(&self.roots).zip(&self.scales) {
                *value = product(before, [*scale; GROUP]);
                before = product(before, from_fn(|i| at[i] - root));
            }
            let mut after = [1.0; GROUP];
            for (value, root) in basis.iter_mut().zip(&self.roots).rev() {
                *value = product(*value, after);
                after = product(after, from_fn(|i| at[i] - root));
            }
        }
    }
}

#[inline(always)]
fn product(a: Lanes, b: Lanes) -> Lanes {
    from_fn(|i| a[i] * b[i])
}

#[inline(always)]
fn add_product(sum: Lanes, a: Lanes, b: Lanes) -> Lanes {
    from_fn(|i| sum[i] + a[i] * b[i])
}
