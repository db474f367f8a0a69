//! The momentum solve: for a given pressure, improves a guess at the new velocity.
//!
//! With R the guess's residual, the change δ solves (1 + τ(A_y + σ))(1 + τA_x) δ = R: a
//! tridiagonal sweep in each direction. Repeating the pass removes the error of the factoring.

mod assembly;
mod equation;
mod sponge;
mod tips;
mod x_sweep;

pub use equation::Equation;

use super::grid::{Field, Grid, Line, Row, U, V, Velocity};
use super::linear::{Chain, Columns, LANES, vectorised};
use crate::case::ViscousSettings;
use crate::parallel::Team;
use assembly::Assembly;
use tips::Tips;
use x_sweep::XSweep;

pub struct Momentum {
    assembly: Assembly,
    columns: [Columns; 2],
    chain: Chain,
    x_sweep: XSweep,
    tips: Option<Tips>,
    residual: Line,
    /// Running sums down each column, which vectorise where one total would not.
    sums: [Line; 2],
}

impl Momentum {
    pub fn new(grid: &Grid, settings: &ViscousSettings, team: &Team) -> Self {
        let n = grid.columns();
        Self {
            assembly: Assembly::new(grid, settings.sponge_radius),
            columns: [U, V]
                .map(|_| Columns::new(grid.rows.clone(), n, !grid.touches_boundary()[0])),
            chain: Chain::new(team, 2 * n),
            x_sweep: XSweep::new(n),
            tips: Tips::if_needed(grid, settings, team),
            residual: Line::zeros(n),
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
        let n = equation.grid.columns();
        for component in [U, V] {
            let (columns, work) = (&mut self.columns[component], &mut work[component]);
            vectorised!(for j in equation.grid.rows.clone() {
                self.assembly.row(
                    equation,
                    component,
                    (j, j == equation.grid.rows.start),
                    (&guess[component], pressure),
                    work.row_mut(j),
                );
                columns.eliminate(
                    j,
                    self.assembly.sweep_operator(equation, component, j),
                    work,
                );
            });
            columns.describe_ends(work, &mut self.chain.links[component * n..]);
        }
        for (columns, outside) in self.columns.iter_mut().zip(self.chain.solve().chunks(n)) {
            columns.set_outside(outside);
        }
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
            tips.correct(equation, &mut self.assembly, w, pressure);
        }
    }

    /// Integrals over the band of the squared residual of `w`, and of the squared terms that
    /// should balance: the change over the step, and advection with diffusion.
    pub fn imbalance(&mut self, equation: &Equation, w: &Velocity, pressure: &Field) -> [f64; 2] {
        let n = equation.grid.columns();
        let mut totals = [0.0; 2];
        for component in [U, V] {
            let (x, y) = equation.grid.nodes(component);
            self.sums.iter_mut().for_each(|sum| sum.fill(0.0));
            let [unbalanced, scale] = self.sums.each_mut().map(|sum| sum.here_mut(n));
            vectorised!(for j in equation.grid.rows.clone() {
                self.assembly.row(
                    equation,
                    component,
                    (j, j == equation.grid.rows.start),
                    (&w[component], pressure),
                    &mut self.residual,
                );
                let (new, old) = (
                    w[component].row(j).here(n),
                    equation.current[component].row(j).here(n),
                );
                let (residual, source) = (self.residual.here(n), self.assembly.source.here(n));
                let (unbalanced, scale, height) =
                    (&mut unbalanced[..n], &mut scale[..n], y.extent[j]);
                for i in 0..n {
                    unbalanced[i] += height * residual[i].powi(2);
                    scale[i] += height * ((new[i] - old[i]).powi(2) + (new[i] - source[i]).powi(2));
                }
            });
            for (total, sum) in totals.iter_mut().zip([unbalanced, scale]) {
                *total += sum
                    .iter()
                    .zip(x.extent.here(n))
                    .map(|(sum, width)| sum * width)
                    .sum::<f64>();
            }
        }
        totals
    }
}
