//! The momentum solve: for a given pressure, improves a guess at the new velocity.
//!
//! With R the guess's residual, the change δ solves (1 + τ(A_y + σ))(1 + τA_x) δ = R: a
//! tridiagonal sweep in each direction. Repeating the pass removes the error of the factoring.

mod body_force;
mod equation;
pub mod fifth_order;
mod masks;
mod stencil;
mod tips;
mod x_sweep;

pub use body_force::BodyForce;
pub use equation::Equation;

use super::grid::{Field, Grid, LINE, Line, Row, U, V, Velocity};
use super::linear::{ColumnSystems, Instructions, Prefetch, ReducedSystem, widened};
use crate::models::viscous::ViscousSettings;
use crate::parallel::Team;
use masks::NodeMasks;
use stencil::Stencil;
use tips::TipSolver;
use x_sweep::XSweep;

pub struct Momentum {
    masks: NodeMasks,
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
            masks: NodeMasks::new(grid, settings),
            columns: [U, V]
                .map(|_| ColumnSystems::new(grid.rows.clone(), n, !grid.touches_boundary()[0])),
            reduced: ReducedSystem::new(team, 2 * n),
            x_sweep: XSweep::new(grid),
            tips: TipSolver::if_needed(grid, settings, team),
            sums: [Line::zeros(n), Line::zeros(n)],
        }
    }

    /// The first half of a pass: forms the residual of `guess` and eliminates along y, in `work`.
    pub fn sweep_y(
        &mut self,
        equation: &Equation,
        guess: &Velocity,
        pressure: &Field,
        work: &mut Velocity,
    ) {
        let (n, state) = (equation.grid.columns(), (guess, pressure));
        widened!(|simd| for j in equation.grid.rows.clone() {
            self.eliminate::<_, U>(simd, equation, state, j, work);
            self.eliminate::<_, V>(simd, equation, state, j, work);
        });
        for component in [U, V] {
            self.columns[component]
                .describe_ends(&work[component], &mut self.reduced.ends[component * n..]);
        }
        for (columns, outside) in self.columns.iter_mut().zip(self.reduced.solve().chunks(n)) {
            columns.set_outside(outside);
        }
    }

    #[inline(always)]
    fn eliminate<S: Instructions, const COMPONENT: usize>(
        &mut self,
        simd: S,
        equation: &Equation,
        state: (&Velocity, &Field),
        j: usize,
        work: &mut Velocity,
    ) {
        let n = equation.grid.lines();
        let stencil = Stencil::<S, COMPONENT>::new(simd, equation, &self.masks, state, j);
        self.columns[COMPONENT].eliminate(
            simd,
            (j, n),
            &mut work[COMPONENT],
            #[inline(always)]
            |k| stencil.nodes(k).sweep_along_y(),
        );
    }

    /// The second half: substitutes along y and solves along x, leaving `guess` + δ in `work`.
    pub fn sweep_x(&mut self, equation: &Equation, guess: &Velocity, work: &mut Velocity) {
        let (n, rows) = (equation.grid.lines(), &equation.grid.rows);
        let ([u, v], advecting) = (self.columns.each_ref(), &equation.expected[U]);
        let read = [
            &work[U], &work[V], &u.ratio, &v.ratio, &guess[U], &guess[V], advecting,
        ];
        let read = Prefetch::new(read, rows.start);
        widened!(|simd| for first in rows.clone().step_by(LINE).rev() {
            let strip = first..rows.end.min(first + LINE);
            for component in [U, V] {
                let tiles = &mut self.x_sweep.values[component][..n];
                for j in strip.clone().rev() {
                    let take = |k: usize, z| tiles[k][(j - first) % LINE] = z;
                    self.columns[component].substitute(simd, (j, n), &work[component], take);
                }
            }
            let next = read.at_row(first - LINE);
            self.x_sweep.solve(simd, equation, strip.clone(), next);
            for component in [U, V] {
                let change = &self.x_sweep.values[component][..n];
                for (r, j) in (0..LINE).zip(strip.clone()) {
                    let guess = simd.run(guess[component].row(j), 0, n);
                    let improved = work[component].row_mut(j).lines_mut(n);
                    for k in 0..n {
                        improved[k] = (guess.at(k) + simd.wide(change[k][r])).values();
                    }
                }
            }
        });
    }

    /// Where viscosity calls for it, solves exactly round the tips for what the sweeps have left unbalanced in `w`.
    pub fn correct_tips(&mut self, equation: &Equation, w: &mut Velocity, pressure: &Field) {
        if let Some(tips) = &mut self.tips {
            tips.correct(equation, &self.masks, w, pressure);
        }
    }

    /// Integrals over the band of the squared residual of `w`, and of the squared terms that
    /// should balance: the change over the step, and advection with diffusion.
    pub fn imbalance(&mut self, equation: &Equation, w: &Velocity, pressure: &Field) -> [f64; 2] {
        let u = self.imbalance_of::<U>(equation, (w, pressure));
        let v = self.imbalance_of::<V>(equation, (w, pressure));
        [u[0] + v[0], u[1] + v[1]]
    }

    fn imbalance_of<const COMPONENT: usize>(
        &mut self,
        equation: &Equation,
        state: (&Velocity, &Field),
    ) -> [f64; 2] {
        let (x, y) = equation.grid.nodes(COMPONENT);
        self.sums.iter_mut().for_each(|sum| sum.fill(0.0));
        widened!(|simd| for j in equation.grid.rows.clone() {
            let n = equation.grid.lines();
            let stencil = Stencil::<_, COMPONENT>::new(simd, equation, &self.masks, state, j);
            let new = simd.run(state.0[COMPONENT].row(j), 0, n);
            let old = simd.run(equation.current[COMPONENT].row(j), 0, n);
            let [unbalanced, terms] = &mut self.sums;
            let (unbalanced, terms, height) =
                (unbalanced.lines_mut(n), terms.lines_mut(n), y.extent[j]);
            for k in 0..n {
                let nodes = stencil.nodes(k);
                let (change, transport) = (new.at(k) - old.at(k), new.at(k) - nodes.source);
                let squares = change.mul_add(change, transport * transport);
                terms[k] = squares.mul_add(height, simd.wide(terms[k])).values();
                let square = nodes.residual * nodes.residual;
                unbalanced[k] = square.mul_add(height, simd.wide(unbalanced[k])).values();
            }
        });
        let widths = x.extent.here(equation.grid.columns());
        self.sums.each_ref().map(|sums| {
            let columns = sums.here(widths.len()).iter().zip(widths);
            columns.map(|(sum, width)| sum * width).sum()
        })
    }
}
