//! The conditions at a plate, which set its bound sheet and the circulation that it sheds in a
//! step: no flow through it, Kelvin's theorem, and the Kutta condition at each shedding edge.
//!
//! They are solved here as if the plate were flat and alone. `interference.rs` finds the
//! correction to the normal velocity that makes up for its bend and its neighbours.

use std::f64::consts::PI;
use std::iter::zip;

use super::bound::BoundSheet;
use super::edge::Edge;
use super::kutta::Kutta;
use super::lists::refill;
use super::surface::{Surface, normal_parts};

/// The edges hardly affect each other, so this many sweeps find what each keeps to round-off.
const SWEEPS: usize = 6;

/// A quantity that is linear in the two new circulations: its change with the left one, its
/// change with the right one, and its value without either.
type Linear = [f64; 3];
const KNOWN: usize = 2;

fn value(quantity: Linear, [left, right]: [f64; 2]) -> f64 {
    quantity[0] * left + quantity[1] * right + quantity[KNOWN]
}

/// For each edge, ΔΓ = `scales` × (σ − `kept`). It holds until an edge starts or stops shedding.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct SheddingLaw {
    scales: [f64; 2],
    kept: [f64; 2],
}

impl SheddingLaw {
    /// The two ΔΓ, given σ near each edge.
    fn solve(self, densities: [Linear; 2]) -> [f64; 2] {
        let [[a, b, e], [c, d, f]] = [0, 1].map(|edge| {
            let mut residual = densities[edge].map(|density| self.scales[edge] * density);
            residual[edge] -= 1.0;
            residual[KNOWN] -= self.scales[edge] * self.kept[edge];
            residual
        });
        let determinant = a * d - b * c;
        [(b * f - d * e) / determinant, (c * e - a * f) / determinant]
    }

    /// With an edge that sheds nothing.
    fn attached(mut self, edge: usize) -> Self {
        (self.scales[edge], self.kept[edge]) = (0.0, 0.0);
        self
    }
}

/// What a plate has exchanged with the free sheets since the start.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    /// From each edge.
    pub shed: [f64; 2],
    /// By its wall, from any sheet.
    pub absorbed: f64,
}

impl Totals {
    /// The bound circulation, by Kelvin's theorem.
    fn bound(self) -> f64 {
        -(self.shed[0] + self.shed[1] - self.absorbed)
    }
}

#[derive(Default)]
pub struct PlateConditions {
    /// At each collocation point, the normal velocity of all the free sheets but the newest segments,
    pub downwash: Vec<f64>,
    /// that of a unit of circulation in each of the plate's own newest segments,
    pub unit_downwash: Vec<[f64; 2]>,
    /// and what is added to the plate's own for its bend and its neighbours.
    pub correction: Vec<f64>,
    pub totals: Totals,
    /// The circulation of the newest segments.
    pub newest: [f64; 2],
    /// The σ that each edge keeps, and feels as suction.
    pub kept: [f64; 2],
    /// As of the latest solution.
    pub law: SheddingLaw,
    /// Those that may shed.
    edges: &'static [Edge],
    /// What had been shed before this step.
    shed_before: [f64; 2],
    /// For each edge, ΔΓ/σ, the most σ that it keeps, and what that σ gains from a unit normal
    /// velocity at each collocation point.
    scales: [f64; 2],
    most_kept: [f64; 2],
    influences: [Vec<f64>; 2],
    /// Whether the newest segments' circulation is still to be found.
    is_shedding: bool,
}

impl PlateConditions {
    pub fn new(intervals: usize, edges: &'static [Edge]) -> Self {
        Self {
            edges,
            downwash: vec![0.0; intervals],
            unit_downwash: vec![[0.0; 2]; intervals],
            correction: vec![0.0; intervals],
            ..Self::default()
        }
    }

    /// Starts a step with new segments of these `lengths`. One of length L gets ΔΓ = γL.
    pub fn start_shedding(&mut self, kutta: [Kutta; 2], lengths: [f64; 2], bound: &BoundSheet) {
        for (edge, kutta) in zip(Edge::BOTH, kutta) {
            let side = edge as usize;
            self.scales[side] = lengths[side] * kutta.strength_per_density;
            self.most_kept[side] = kutta.most_kept;
            let influences = bound.influences(edge, kutta.angle);
            refill(&mut self.influences[side], influences);
        }
        (self.shed_before, self.is_shedding) = (self.totals.shed, true);
        self.correction.fill(0.0);
    }

    /// From now on, solutions leave the newest segments as they are.
    pub fn stop_shedding(&mut self) {
        (self.law, self.is_shedding) = (SheddingLaw::default(), false);
    }

    /// Finds the newest segments' circulation, and the bound sheet.
    pub fn solve(&mut self, surface: &Surface, bound: &mut BoundSheet) {
        if self.is_shedding {
            self.totals.shed = self.shed_before;
            self.shed(self.edge_densities(self.required(surface), self.totals.bound()));
        }
        let required = self.less_newest(self.required(surface), self.newest);
        bound.solve(required, self.totals.bound());
        for edge in Edge::BOTH
            .into_iter()
            .filter(|edge| !self.edges.contains(edge))
        {
            self.kept[edge as usize] = bound.density[bound.node_at(edge)];
        }
    }

    /// The change in that solution if the plate's normal velocity changes by `change`: it fills in
    /// the bound sheet's `density`, and returns the newest segments' circulation.
    pub fn respond(
        &self,
        change: impl Iterator<Item = f64> + Clone,
        bound: &mut BoundSheet,
        density: &mut [f64],
    ) -> [f64; 2] {
        let mut law = self.law;
        law.kept = [0.0; 2];
        let newest = law.solve(self.edge_densities(change.clone(), 0.0));
        let total = -(newest[0] + newest[1]);
        bound.invert(self.less_newest(change, newest), total, density);
        newest
    }

    /// Whether the suction at an edge varies with the flow, as it does unless the edge sheds.
    pub fn is_attached(&self, edge: Edge) -> bool {
        self.law.scales[edge as usize] == 0.0
    }

    /// The normal velocity that the bound sheet and the newest segments must induce.
    fn required(&self, surface: &Surface) -> impl Iterator<Item = f64> + Clone {
        let others = zip(&self.downwash, &self.correction);
        zip(normal_parts(&surface.velocities), others).map(|(own, (v, more))| own - v + more)
    }

    fn less_newest(
        &self,
        required: impl Iterator<Item = f64>,
        newest: [f64; 2],
    ) -> impl Iterator<Item = f64> {
        zip(required, &self.unit_downwash).map(move |(f, [a, b])| value([-a, -b, f], newest))
    }

    /// σ near each edge, if the bound circulation is `total` less what is newly shed.
    fn edge_densities(
        &self,
        required: impl Iterator<Item = f64> + Clone,
        total: f64,
    ) -> [Linear; 2] {
        self.influences.each_ref().map(|influences| {
            let terms = zip(influences, zip(required.clone(), &self.unit_downwash));
            let start = [-1.0, -1.0, total].map(|circulation| circulation / PI);
            terms.fold(start, |[left, right, known], (by, (f, [a, b]))| {
                [left - by * a, right - by * b, known + by * f]
            })
        })
    }

    /// An edge keeps the σ that it would have if it shed nothing, up to its limit.
    fn shed(&mut self, densities: [Linear; 2]) {
        let mut law = SheddingLaw {
            scales: self.scales,
            kept: [0.0; 2],
        };
        let keeping = (0..2).filter(|&edge| self.most_kept[edge] > 0.0);
        for edge in (0..SWEEPS).flat_map(|_| keeping.clone()) {
            let unshed = value(densities[edge], law.attached(edge).solve(densities));
            law.kept[edge] = unshed.abs().min(self.most_kept[edge]).copysign(unshed);
        }
        (self.newest, self.kept) = (law.solve(densities), law.kept);
        self.totals.shed = [0, 1].map(|edge| self.shed_before[edge] + self.newest[edge]);
        let within_limit = |&edge: &usize| law.kept[edge].abs() < self.most_kept[edge];
        self.law = (0..2).filter(within_limit).fold(law, SheddingLaw::attached);
    }
}
