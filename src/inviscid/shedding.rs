//! The conditions at the plate, which set the bound sheet and the circulation shed in a step:
//! no flow through it, Kelvin's theorem, and the Kutta condition at each shedding edge.

use std::f64::consts::PI;

use super::bound::BoundSheet;
use super::downwash::Downwash;
use super::edge::Edge;
use super::free::FreeSheets;
use super::segment::Segment;
use crate::motion::Kinematics;
use crate::parallel::Team;

/// A quantity that is linear in the two new circulations: its change with the left one, its
/// change with the right one, and its value without either.
type Linear = [f64; 3];
const KNOWN: usize = 2;

pub struct PlateConditions {
    /// The normal velocity that the bound sheet must induce at each collocation point.
    demand: Vec<Linear>,
    /// The lengths of the newest segments; zero where there is none.
    lengths: [f64; 2],
    /// For each edge, [`BoundSheet::influences`] of the node next to it.
    influences: [Vec<f64>; 2],
    downwash: Downwash,
}

impl PlateConditions {
    pub fn new(bound: &BoundSheet) -> Self {
        Self {
            demand: vec![[0.0; 3]; bound.intervals()],
            lengths: [0.0; 2],
            influences: Edge::BOTH.map(|edge| bound.influences(bound.node_near(edge, 1)).collect()),
            downwash: Downwash::default(),
        }
    }

    /// Finds the plate's normal velocity less the free sheets', sharing the collocation points.
    pub fn assemble(
        &mut self,
        plate: Kinematics,
        free: &FreeSheets,
        bound: &BoundSheet,
        team: &Team,
    ) {
        let own = team.share(bound.intervals());
        let (targets, demand) = (&bound.collocation[own.clone()], &mut self.demand[own]);
        let [_, heave] = plate.body_velocity();
        for (demand, [s, _]) in demand.iter_mut().zip(targets) {
            *demand = [0.0, 0.0, heave + plate.angular_velocity * s];
        }
        for (sheet, &edge) in free.edges.iter().enumerate() {
            let mut segments = free.segments(sheet);
            let Some(newest) = segments.next() else {
                continue;
            };
            self.lengths[edge as usize] = newest.squared_length().sqrt();
            let unit = std::iter::once(Segment {
                circulation: 1.0,
                ..newest
            });
            for (demand, v) in demand.iter_mut().zip(self.downwash.of(unit, targets)) {
                demand[edge as usize] -= v;
            }
            for (demand, v) in demand.iter_mut().zip(self.downwash.of(segments, targets)) {
                demand[KNOWN] -= v;
            }
        }
        team.gather_shares(&mut self.demand);
    }

    /// Sets the circulation of the newest segments, and the bound sheet.
    pub fn solve(&self, free: &mut FreeSheets, bound: &mut BoundSheet, team: &Team) {
        let [[a, b, e], [c, d, f]] = Edge::BOTH.map(|edge| self.kutta_residual(edge, free, bound));
        let determinant = a * d - b * c;
        let [left, right] = [(b * f - d * e) / determinant, (c * e - a * f) / determinant];
        free.shed([left, right]);
        let demand = self
            .demand
            .iter()
            .map(|f| f[0] * left + f[1] * right + f[KNOWN]);
        bound.solve(demand, -(free.totals[0] + free.totals[1]), team);
    }

    /// The Kutta condition: the newest segment has the strength γ of the bound sheet's end.
    /// This is γL − ΔΓ, so that a segment of no length L gets no circulation ΔΓ.
    fn kutta_residual(&self, edge: Edge, free: &FreeSheets, bound: &BoundSheet) -> Linear {
        let mut density = [1.0, 1.0, free.totals[0] + free.totals[1]].map(|shed| -shed / PI);
        for (influence, demand) in self.influences[edge as usize].iter().zip(&self.demand) {
            for (density, demand) in density.iter_mut().zip(demand) {
                *density += influence * demand;
            }
        }
        // γ is the last interval's circulation, by the trapezoid rule with σ = 0 at the edge,
        // over its width.
        let width = bound.nodes[1][0] - bound.nodes[0][0];
        let scale = self.lengths[edge as usize] * 0.5 * PI / (bound.intervals() as f64 * width);
        let mut residual = density.map(|density| scale * density);
        residual[edge as usize] -= 1.0;
        residual
    }
}
