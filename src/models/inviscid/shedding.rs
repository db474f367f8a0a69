//! The conditions at the plate, which set the bound sheet and the circulation shed in a step:
//! no flow through it, Kelvin's theorem, and the Kutta condition at each shedding edge.

use std::f64::consts::PI;
use std::iter::zip;

use super::bound::BoundSheet;
use super::downwash::Downwash;
use super::edge::Edge;
use super::free::FreeSheets;
use super::kutta::Kutta;
use super::segment::Segment;
use crate::motion::Kinematics;
use crate::parallel::Team;

/// A quantity that is linear in the two new circulations: its change with the left one, its
/// change with the right one, and its value without either.
type Linear = [f64; 3];
const KNOWN: usize = 2;

fn value(quantity: Linear, [left, right]: [f64; 2]) -> f64 {
    quantity[0] * left + quantity[1] * right + quantity[KNOWN]
}

pub struct PlateConditions {
    /// The normal velocity that the bound sheet must induce at each collocation point.
    required: Vec<Linear>,
    /// The lengths of the newest segments; zero where there is none.
    lengths: [f64; 2],
    downwash: Downwash,
    team: Team,
}

impl PlateConditions {
    pub fn new(bound: &BoundSheet, team: Team) -> Self {
        Self {
            required: vec![[0.0; 3]; bound.intervals()],
            lengths: [0.0; 2],
            downwash: Downwash::default(),
            team,
        }
    }

    /// Finds the plate's normal velocity less the free sheets'.
    pub fn assemble(&mut self, plate: Kinematics, free: &mut FreeSheets, bound: &BoundSheet) {
        free.measure_arcs();
        let (targets, [_, heave]) = (&bound.collocation, plate.body_velocity());
        let known = self.downwash.of_sheets(free, targets, &self.team);
        for ((required, [s, _]), v) in self.required.iter_mut().zip(targets).zip(known) {
            *required = [0.0, 0.0, heave + plate.angular_velocity * s - v];
        }
        for (point, &edge) in free.newest().zip(free.edges) {
            let Some(newest) = free.segment(point) else {
                continue;
            };
            self.lengths[edge as usize] = newest.squared_length().sqrt();
            let unit = Segment {
                circulation: 1.0,
                ..newest
            };
            for (required, v) in zip(&mut self.required, self.downwash.of(unit, targets)) {
                required[edge as usize] = -v;
            }
        }
    }

    /// Sets the circulation of the newest segments, and returns the σ that each edge keeps.
    ///
    /// A segment of length L gets ΔΓ = γL, so one of no length gets none.
    pub fn shed(&self, kutta: [Kutta; 2], free: &mut FreeSheets, bound: &BoundSheet) -> [f64; 2] {
        let densities =
            Edge::BOTH.map(|edge| self.density(edge, kutta[edge as usize].angle, free, bound));
        let scales = [0, 1].map(|edge| self.lengths[edge] * kutta[edge].strength_per_density);
        let solve = |scales: [f64; 2], kept: [f64; 2]| {
            let [[a, b, e], [c, d, f]] = [0, 1].map(|edge| {
                let mut residual = densities[edge].map(|density| scales[edge] * density);
                residual[edge] -= 1.0;
                residual[KNOWN] -= scales[edge] * kept[edge];
                residual
            });
            let determinant = a * d - b * c;
            [(b * f - d * e) / determinant, (c * e - a * f) / determinant]
        };
        // At most one edge keeps any. It keeps what it would have if it shed nothing, up to its limit.
        let kept = [0, 1].map(|edge| {
            let mut others = scales;
            others[edge] = 0.0;
            let unshed = value(densities[edge], solve(others, [0.0; 2]));
            unshed.abs().min(kutta[edge].most_kept).copysign(unshed)
        });
        free.shed(solve(scales, kept));
        kept
    }

    /// Finds the bound sheet, once the newest segments have their circulation.
    pub fn solve_bound_sheet(&self, free: &FreeSheets, bound: &mut BoundSheet) {
        let mut newest = [0.0; 2];
        for (point, &edge) in free.newest().zip(free.edges) {
            newest[edge as usize] = free.circulations[point];
        }
        let required = self.required.iter().map(|&linear| value(linear, newest));
        bound.solve(required, -free.total());
    }

    /// σ at `angle` from an edge.
    fn density(&self, edge: Edge, angle: f64, free: &FreeSheets, bound: &BoundSheet) -> Linear {
        let mut density = [1.0, 1.0, free.total()].map(|shed| -shed / PI);
        for (influence, required) in bound.influences(edge, angle).zip(&self.required) {
            for (density, required) in density.iter_mut().zip(required) {
                *density += influence * required;
            }
        }
        density
    }
}
