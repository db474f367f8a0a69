//! The pressure equation on the few rows between two separators.
//!
//! The strip's own eigenvectors in y, a small product, leave a tridiagonal system along x for
//! each of them.

use std::ops::Range;

use faer::{Mat, MatMut, MatRef};

use super::x_modes::symmetric_operator;
use crate::viscous::grid::{Field, GHOSTS, Grid, Row};
use crate::viscous::linear::{LANES, Lanes, eigenpairs, from_lanes, multiply, vectorised};

/// What all the strips of a band share.
pub struct Workspace {
    /// The weights of each cell's western and eastern neighbours.
    x_couplings: Vec<[f64; 2]>,
    solution: Vec<Lanes>,
    solution_rows: Field,
    /// From a strip into the separators below and above it.
    fluxes: Vec<[f64; 2]>,
}

impl Workspace {
    pub fn new(grid: &Grid) -> Self {
        Self {
            x_couplings: grid.x.cells.clone().map(|i| grid.x.couplings(i)).collect(),
            solution: Lanes::strip(grid.columns()),
            solution_rows: Field::zeros(0..LANES, grid.columns()),
            fluxes: vec![[0.0; 2]; grid.columns()],
        }
    }
}

pub struct Strip {
    pub rows: Range<usize>,
    to_modes: Mat<f64>,
    from_modes: Mat<f64>,
    /// What a unit value on the separator below, or above, adds to each mode's source.
    pull: [Lanes; 2],
    /// What each mode adds to the source of the separator below, and above.
    push: Mat<f64>,
    inverse_pivots: Vec<Lanes>,
    source: Vec<Lanes>,
}

impl Strip {
    /// A strip of between one and `LANES` rows.
    pub fn new(grid: &Grid, rows: Range<usize>) -> Self {
        let (eigenvalues, vectors) = eigenpairs(&symmetric_operator(&grid.y, rows.clone()));
        let root_height = |row: usize| grid.y.centres.extent[rows.start + row].sqrt();
        let (count, last) = (rows.len(), rows.len() - 1);
        let mode = |row: usize, k: usize| if k < count { vectors[(row, k)] } else { 0.0 };
        let to_modes = Mat::from_fn(LANES, count, |k, row| mode(row, k) * root_height(row));
        let from_modes = Mat::from_fn(LANES, count, |k, row| mode(row, k) / root_height(row));

        let mut ratio = Lanes::default();
        let pivots = grid.x.cells.clone().map(|i| {
            let [west, east] = grid.x.couplings(i);
            let inverse = Lanes::from_fn(|k| {
                1.0 / (eigenvalues[k.min(last)] + east + west * (1.0 - ratio[k]))
            });
            ratio = Lanes::from_fn(|k| east * inverse[k]);
            inverse
        });
        let coupling = |j: usize, side: usize| grid.y.couplings(j)[side];
        Self {
            pull: [
                Lanes::from_fn(|k| to_modes[(k, 0)] * coupling(rows.start, 0)),
                Lanes::from_fn(|k| to_modes[(k, last)] * coupling(rows.end - 1, 1)),
            ],
            push: Mat::from_fn(2, LANES, |side, k| match side {
                0 => from_modes[(k, 0)] * coupling(rows.start - 1, 1),
                _ => from_modes[(k, last)] * coupling(rows.end, 0),
            }),
            inverse_pivots: pivots.collect(),
            source: vec![Lanes::default(); grid.columns()],
            to_modes,
            from_modes,
            rows,
        }
    }

    /// Solves with zero on both separators, and adds the flux into them to their sources.
    pub fn condense(
        &mut self,
        source: &Field,
        separators: (&mut [f64], &mut [f64]),
        work: &mut Workspace,
    ) {
        let n = self.source.len();
        let rows = &source.onwards(self.rows.start)[GHOSTS..];
        multiply(
            MatMut::from_column_major_slice_mut(
                bytemuck::cast_slice_mut(&mut self.source),
                LANES,
                n,
            ),
            self.to_modes.as_ref(),
            MatRef::from_row_major_slice_with_stride(rows, self.rows.len(), n, source.stride()),
        );
        vectorised!(self.solve_along_x(
            work,
            #[inline(always)]
            |i| self.source[i],
        ));
        multiply(
            MatMut::from_column_major_slice_mut(work.fluxes.as_flattened_mut(), 2, n),
            self.push.as_ref(),
            MatRef::from_column_major_slice(bytemuck::cast_slice(&work.solution[..n]), LANES, n),
        );
        let (below, above) = (separators.0.here_mut(n), separators.1.here_mut(n));
        for ((below, above), [down, up]) in below.iter_mut().zip(above).zip(&work.fluxes) {
            *below += down;
            *above += up;
        }
    }

    /// Solves for the strip's rows of `phi`, whose separators are now known.
    pub fn expand(&self, phi: &mut Field, work: &mut Workspace) {
        let (n, stride) = (self.source.len(), phi.stride());
        let (below, above) = (
            phi.row(self.rows.start - 1).here(n),
            phi.row(self.rows.end).here(n),
        );
        let [from_below, from_above] = &self.pull;
        vectorised!({
            self.solve_along_x(
                work,
                #[inline(always)]
                |i| {
                    Lanes::from_fn(|k| {
                        self.source[i][k] + from_below[k] * below[i] + from_above[k] * above[i]
                    })
                },
            );
            from_lanes(&work.solution, &mut work.solution_rows);
        });
        let rows = &mut phi.onwards_mut(self.rows.start)[GHOSTS..];
        multiply(
            MatMut::from_column_major_slice_with_stride_mut(rows, n, self.rows.len(), stride),
            MatRef::from_column_major_slice_with_stride(
                &work.solution_rows.onwards(0)[GHOSTS..],
                n,
                LANES,
                stride,
            ),
            self.from_modes.as_ref(),
        );
    }

    /// The Thomas algorithm for every mode at once, into the workspace's solution.
    #[inline(always)]
    fn solve_along_x(&self, work: &mut Workspace, source: impl Fn(usize) -> Lanes) {
        let n = self.source.len();
        let (couplings, pivots) = (&work.x_couplings[..n], &self.inverse_pivots[..n]);
        let solution = &mut work.solution[..n];
        let mut value = Lanes::default();
        for i in 0..n {
            let (given, inverse, [west, _]) = (source(i), pivots[i], couplings[i]);
            value = Lanes::from_fn(|k| given[k] * inverse[k] + west * inverse[k] * value[k]);
            solution[i] = value;
        }
        for i in (0..n - 1).rev() {
            let (eliminated, inverse, [_, east]) = (solution[i], pivots[i], couplings[i]);
            value = Lanes::from_fn(|k| eliminated[k] + east * inverse[k] * value[k]);
            solution[i] = value;
        }
    }
}
