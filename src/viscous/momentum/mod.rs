//! The momentum solve: for a given pressure, improves a guess at the new velocity.
//!
//! With R the guess's residual, the change δ solves (1 + τ(A_y + σ))(1 + τA_x) δ = R: a
//! tridiagonal sweep in each direction. Repeating the pass removes the error of the factoring.

mod equation;
mod stencil;
mod surroundings;
mod tips;
mod x_sweep;

pub use equation::Equation;

use super::grid::{Field, Grid, Line, Row, U, V, Velocity};
use super::linear::{Chain, Columns, LANES, vectorised};
use crate::case::ViscousSettings;
use crate::parallel::Team;
use stencil::Stencil;
use surroundings::Surroundings;
use tips::Tips;
use x_sweep::XSweep;

pub struct Momentum {
    surroundings: Surroundings,
    columns: [Columns; 2],
    chain: Chain,
    x_sweep: XSweep,
    tips: Option<Tips>,
    /// Running sums down each column, which vectorise where one total would not.
    sums: [Line; 2],
}

impl Momentum {
    pub fn new(grid: &Grid, settings: &ViscousSettings, team: &Team) -> Self {
        let n = grid.columns();
        Self {
            surroundings: Surroundings::new(grid, settings.sponge_radius),
            columns: [U, V]
                .map(|_| Columns::new(grid.rows.clone(), n, !grid.touches_boundary()[0])),
            chain: Chain::new(team, 2 * n),
            x_sweep: XSweep::new(n),
            tips: Tips::if_needed(grid, settings, team),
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
        vectorised!(for j in equation.grid.rows.clone() {
            self.eliminate::<U>(equation, state, j, work);
            self.eliminate::<V>(equation, state, j, work);
        });
        for component in [U, V] {
            self.columns[component]
                .describe_ends(&work[component], &mut self.chain.links[component * n..]);
        }
        for (columns, outside) in self.columns.iter_mut().zip(self.chain.solve().chunks(n)) {
            columns.set_outside(outside);
        }
    }

    #[inline(always)]
    fn eliminate<const COMPONENT: usize>(
        &mut self,
        equation: &Equation,
        state: (&Velocity, &Field),
        j: usize,
        work: &mut Velocity,
    ) {
        let n = equation.grid.padded_columns();
        let stencil = Stencil::<COMPONENT>::new(equation, &self.surroundings, state, j);
        self.columns[COMPONENT].eliminate(
            (j, n),
            &mut work[COMPONENT],
            #[inline(always)]
            |i| stencil.node(i).sweep_along_y(),
        );
    }

    /// The second half: substitutes along y and solves along x, leaving `guess` + δ in `work`.
    pub fn sweep_x(&mut self, equation: &Equation, guess: &Velocity, work: &mut Velocity) {
        let (n, rows) = (equation.grid.columns(), &equation.grid.rows);
        for component in [V, U] {
            let (columns, work) = (&mut self.columns[component], &mut work[component]);
            vectorised!(for first in rows.clone().step_by(LANES).rev() {
                let strip = first..rows.end.min(first + LANES);
                for j in strip.clone().rev() {
                    columns.substitute(j, work, self.x_sweep.rows.row_mut(j - first));
                }
                self.x_sweep.solve(equation, component, strip.clone());
                for j in strip {
                    let (guess, change) = (
                        guess[component].row(j).here(n),
                        self.x_sweep.rows.row(j - first).here(n),
                    );
                    for (i, improved) in work.row_mut(j).here_mut(n).iter_mut().enumerate() {
                        *improved = guess[i] + change[i];
                    }
                }
            });
        }
    }

    /// Where viscosity calls for it, solves exactly round the tips for what the sweeps have left unbalanced in `w`.
    pub fn correct_tips(&mut self, equation: &Equation, w: &mut Velocity, pressure: &Field) {
        if let Some(tips) = &mut self.tips {
            tips.correct(equation, &self.surroundings, w, pressure);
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
        vectorised!(for j in equation.grid.rows.clone() {
            let n = equation.grid.padded_columns();
            let stencil = Stencil::<COMPONENT>::new(equation, &self.surroundings, state, j);
            let new = state.0[COMPONENT].row(j).here(n);
            let old = equation.current[COMPONENT].row(j).here(n);
            let [unbalanced, terms] = &mut self.sums;
            let (unbalanced, terms, height) =
                (unbalanced.here_mut(n), terms.here_mut(n), y.extent[j]);
            for i in 0..n {
                let node = stencil.node(i);
                unbalanced[i] += height * node.residual.powi(2);
                terms[i] += height * ((new[i] - old[i]).powi(2) + (new[i] - node.source).powi(2));
            }
        });
        let widths = x.extent.here(equation.grid.columns());
        self.sums.each_ref().map(|sums| {
            let columns = sums.here(widths.len()).iter().zip(widths);
            columns.map(|(sum, width)| sum * width).sum()
        })
    }
}
