//! Removes the error of the factored sweeps round the plate's tips.
//!
//! That error, τ²A_y A_x δ, matters only where cells are thin both ways. There, at a low
//! Reynolds number, it makes the flow lag by many steps. So on a small square round each tip, the
//! equation for what the sweeps leave is solved exactly.

use std::ops::Range;

use super::equation::Equation;
use super::explicit::ExplicitTerms;
use super::stencil::Stencil;
use crate::models::viscous::grid::{Field, GHOSTS, Grid, U, V, Vectors, Velocity};
use crate::models::viscous::linear::{Banded, FivePoint, Prefetch};
use crate::models::viscous::{Advection, ViscousSettings};
use crate::parallel::Team;
use crate::simd::{Instructions, dispatch};

/// Two components at each of two tips.
const PATCHES: [(usize, usize); 4] = [(U, 0), (U, 1), (V, 0), (V, 1)];

pub struct TipSolver {
    team: Team,
    rows: Range<usize>,
    /// The first column at the left tip and at the right, for each component.
    first_columns: [[usize; 2]; 2],
    equations: Vec<FivePoint>,
    corrections: Vec<f64>,
    banded: Banded,
}

impl TipSolver {
    pub fn if_needed(grid: &Grid, settings: &ViscousSettings, team: &Team) -> Option<Self> {
        let tip_cell =
            grid.x.centres.extent[grid.plate.start] * grid.y.centres.extent[grid.plate_row];
        let diffusion_number = settings.dt / (settings.reynolds * tip_cell);
        // Up to this, the sweeps alone keep up: the exact solve moves the force by under 0.1%.
        let stiff = match settings.advection {
            Advection::Second => 8.0,
            Advection::Fifth => 12.0,
        };
        (diffusion_number > stiff && !grid.plate.is_empty()).then(|| Self::new(grid, team))
    }

    fn new(grid: &Grid, team: &Team) -> Self {
        // About a twentieth of a chord each way, within the grid and within reason for the cost.
        let room = usize::min(
            grid.plate_row - grid.y.cells.start,
            grid.plate.start - grid.x.cells.start,
        ) - 1;
        let reach = (3 * grid.plate.len()).div_ceil(32).min(8).min(room / 2) * 2;
        let (side, Range { start, end }) = (2 * reach, grid.plate.clone());
        Self {
            team: team.clone(),
            rows: grid.plate_row - reach..grid.plate_row + reach,
            first_columns: [
                [start - reach, end - reach + 1],
                [start - reach, end - reach],
            ],
            equations: vec![FivePoint::default(); PATCHES.len() * side * side],
            corrections: vec![0.0; PATCHES.len() * side * side],
            banded: Banded::new(side),
        }
    }

    /// Corrects `w` in the band and in its nearest halo rows, which must be up to date.
    pub fn correct(
        &mut self,
        equation: &Equation,
        terms: &mut [ExplicitTerms; 2],
        w: &mut Velocity,
        pressure: &Field,
    ) {
        let side = self.rows.len();
        let within =
            |band: Range<usize>| self.rows.start.max(band.start)..self.rows.end.min(band.end);
        let node = |component: usize, tip: usize, j: usize| {
            ((2 * component + tip) * side + j - self.rows.start) * side
        };

        // Each rank fills in its own rows, so a sum over the ranks gives them all, exactly.
        self.equations.fill(FivePoint::default());
        let ours = within(equation.grid.rows.clone());
        for (component, terms) in terms.iter_mut().enumerate().filter(|_| !ours.is_empty()) {
            terms.start_at(equation, ours.start);
            for j in ours.clone() {
                terms.find_next(
                    equation,
                    pressure,
                    Prefetch::new([&w[component], pressure], j + 1),
                );
                dispatch!(|simd| for tip in 0..2 {
                    let vectors = Vectors::new(simd, equation.grid.columns());
                    let stencil = Stencil::new(vectors, equation, terms, &w[component]);
                    let equations = &mut self.equations[node(component, tip, j)..][..side];
                    describe(
                        &stencil,
                        self.first_columns[component][tip] - GHOSTS,
                        equations,
                    );
                });
            }
        }
        self.team
            .sum_in_place(bytemuck::cast_slice_mut(&mut self.equations));

        self.corrections.fill(0.0);
        for patch in self.team.share(PATCHES.len()) {
            let nodes = patch * side * side..(patch + 1) * side * side;
            self.banded
                .solve(&self.equations[nodes.clone()], &mut self.corrections[nodes]);
        }
        self.team.sum_in_place(&mut self.corrections);

        for (component, tip) in PATCHES {
            for j in within(equation.grid.rows_with_halo(1)) {
                let row = &mut w[component].row_mut(j)[self.first_columns[component][tip]..];
                for (value, correction) in row
                    .iter_mut()
                    .zip(&self.corrections[node(component, tip, j)..][..side])
                {
                    *value += correction;
                }
            }
        }
    }
}

/// Fills in the equations of a row's nodes, from its `first` on.
#[inline(always)]
fn describe<S: Instructions>(stencil: &Stencil<S>, first: usize, equations: &mut [FivePoint]) {
    let end = first + equations.len();
    for k in first / S::LANES..end.div_ceil(S::LANES) {
        let nodes = stencil.nodes(k);
        for i in first.max(k * S::LANES)..end.min((k + 1) * S::LANES) {
            equations[i - first] = nodes.unfactored(i % S::LANES);
        }
    }
}
