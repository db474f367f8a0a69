//! The momentum solve: for a given pressure, improves a guess at the new velocity.
//!
//! With R the guess's residual, the change δ solves (1 + τ(A_y + σ))(1 + τA_x) δ = R: a
//! tridiagonal sweep in each direction. Repeating the pass removes the error of the factoring.

mod body_force;
mod equation;
mod explicit;
pub mod fifth_order;
mod half_speeds;
mod masks;
mod stencil;
mod tips;
mod weights;
mod x_sweep;

pub use body_force::BodyForce;
pub use equation::Equation;

use std::ops::Range;

use super::ViscousSettings;
use super::grid::{EightRows, Field, Grid, LINE, Line, U, V, Vectors, Velocity};
use super::linear::{ColumnSystems, Prefetch, ReducedSystem};
use crate::parallel::Team;
use crate::simd::dispatch;
use explicit::ExplicitTerms;
use masks::inner_columns;
use stencil::Stencil;
use tips::TipSolver;
use x_sweep::XSweep;

pub struct Momentum {
    terms: [ExplicitTerms; 2],
    columns: [ColumnSystems; 2],
    reduced: ReducedSystem,
    x_sweep: XSweep,
    tips: Option<TipSolver>,
    /// Running sums down each column, which vectorise where one total would not.
    sums: [Line; 2],
}

impl Momentum {
    pub fn new(grid: &Grid, settings: &ViscousSettings, team: &Team) -> Self {
        let n = grid.columns();
        Self {
            terms: [U, V].map(|component| ExplicitTerms::new(grid, settings, component)),
            columns: [U, V]
                .map(|_| ColumnSystems::new(grid.rows.clone(), n, !grid.touches_boundary()[0])),
            reduced: ReducedSystem::new(team, 2 * n),
            x_sweep: XSweep::new(grid),
            tips: TipSolver::if_needed(grid, settings, team),
            sums: [Line::zeros(n), Line::zeros(n)],
        }
    }

    /// The first half of a pass, for row j: forms the residual of `guess` and eliminates along y, in
    /// `work`. Call it for each row, upwards. It reads ŵ up to three rows higher.
    pub fn sweep_y(
        &mut self,
        equation: &Equation,
        (guess, pressure): (&Velocity, &Field),
        j: usize,
        work: &mut Velocity,
    ) {
        for component in [U, V] {
            let (terms, columns) = (&mut self.terms[component], &mut self.columns[component]);
            let (work, row) = (
                &mut work[component],
                (j, inner_columns(equation.grid, component, j)),
            );
            if j == equation.grid.rows.start {
                terms.start_at(equation, j);
            }
            terms.find_next(equation, pressure, Prefetch::new([work, &columns.ratio], j));
            dispatch!(|simd| {
                let vectors = Vectors::new(simd, equation.grid.columns());
                let stencil = Stencil::new(vectors, equation, terms, &guess[component]);
                // Most rows get a loop of their own, with no branch in it.
                if stencil.is_open() {
                    columns.eliminate(
                        vectors,
                        row,
                        work,
                        #[inline(always)]
                        |k| stencil.open_nodes(k).sweep_along_y(),
                    );
                } else {
                    columns.eliminate(
                        vectors,
                        row,
                        work,
                        #[inline(always)]
                        |k| stencil.nodes(k).sweep_along_y(),
                    );
                }
            });
        }
    }

    /// The second half: substitutes along y and solves along x, leaving `guess` + δ in `work`.
    pub fn sweep_x(&mut self, equation: &Equation, guess: &Velocity, work: &mut Velocity) {
        let ([u_systems, v_systems], [u, v]) = (&mut self.columns, &mut *work);
        self.reduced.join([(u_systems, u), (v_systems, v)]);
        let (grid, sweep) = (equation.grid, &mut self.x_sweep);
        for top in grid.rows.clone().rev().step_by(LINE) {
            // The elimination waits on its divisions, so it fetches the next rows meanwhile.
            let ([u, v], advecting) = (&self.columns, &equation.expected[U]);
            let read = [
                &work[U], &work[V], &u.ratio, &v.ratio, &guess[U], &guess[V], advecting,
            ];
            let next = Prefetch::new(read, top).up(1 - 2 * LINE as isize);
            let rows = grid.rows.start..top + 1;
            dispatch!(|simd| {
                let rows = EightRows::new(Vectors::new(simd, grid.columns()), rows.clone());
                sweep.eliminate(&rows, equation, (&mut self.columns, work), next);
            });
            dispatch!(|simd| {
                let rows = EightRows::new(Vectors::new(simd, grid.columns()), rows);
                sweep.substitute(&rows, guess, work);
            });
        }
    }

    /// Where viscosity calls for it, solves exactly round the tips for what the sweeps have left unbalanced in `w`.
    pub fn correct_tips(&mut self, equation: &Equation, w: &mut Velocity, pressure: &Field) {
        if let Some(tips) = &mut self.tips {
            tips.correct(equation, &mut self.terms, w, pressure);
        }
    }

    /// Integrals over the band of the squared residual of `w`, and of the squared terms that
    /// should balance: the change over the step, and advection with diffusion.
    pub fn imbalance(&mut self, equation: &Equation, w: &Velocity, pressure: &Field) -> [f64; 2] {
        let [u, v] =
            [U, V].map(|component| self.imbalance_of(component, equation, &w[component], pressure));
        [u[0] + v[0], u[1] + v[1]]
    }

    fn imbalance_of(
        &mut self,
        component: usize,
        equation: &Equation,
        q: &Field,
        pressure: &Field,
    ) -> [f64; 2] {
        let (grid, (x, y)) = (equation.grid, equation.grid.nodes(component));
        self.sums.iter_mut().for_each(|sum| sum.fill(0.0));
        let explicit = &mut self.terms[component];
        explicit.start_at(equation, grid.rows.start);
        for j in grid.rows.clone() {
            explicit.find_next(equation, pressure, Prefetch::new([q, pressure], j + 1));
            dispatch!(|simd| {
                let (vectors, height) = (Vectors::new(simd, grid.columns()), y.extent[j]);
                let stencil = Stencil::new(vectors, equation, explicit, q);
                let inner_height =
                    height * f64::from(!inner_columns(grid, component, j).is_empty());
                let (new, old) = (
                    vectors.of(q.row(j)),
                    vectors.of(equation.current[component].row(j)),
                );
                let [unbalanced, terms] = &mut self.sums;
                let (unbalanced, terms) = (vectors.of_mut(unbalanced), vectors.of_mut(terms));
                for k in 0..vectors.count {
                    let nodes = stencil.nodes(k);
                    let (change, transport) = (new[k] - old[k], new[k] - nodes.source);
                    let squares = change.mul_add(change, transport * transport);
                    terms[k] = squares.mul_add(height, terms[k]);
                    let residual = nodes.residual();
                    unbalanced[k] = (residual * residual).mul_add(inner_height, unbalanced[k]);
                }
            });
        }
        let total =
            |sums: &Line, columns: Range<usize>| columns.map(|i| sums[i] * x.extent[i]).sum();
        let inner = inner_columns(grid, component, grid.plate_row);
        [
            total(&self.sums[0], inner),
            total(&self.sums[1], grid.x.cells.clone()),
        ]
    }
}
