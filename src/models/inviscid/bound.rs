//! The bound sheet: its strength for a given normal velocity, and the flow that it induces.
//!
//! With s = −½ cos α its strength is γ ds = σ dα. The trapezoid rule on n equal intervals of α
//! makes it n + 1 point vortices, and the normal velocity f is met at the intervals' middles θ.
//! With the total circulation Γ given, that system has the exact inverse
//! σ(α) = Γ/π + (1/n) Σ f(θ) sin²θ / (cos α − cos θ).

use std::f64::consts::PI;
use std::iter::zip;

use super::blobs::{Blob, induce};
use super::edge::{Edge, squared_distance_to_plate};
use super::{Vector, refill, reset};

/// A δ² too small to matter, which makes a point vortex induce nothing on itself.
const POINT_CORE: f64 = 1e-60;
/// Nearer than this to a collocation point, an influence is taken at its limit.
const COINCIDENT: f64 = 1e-9;

pub struct BoundSheet {
    /// Where the vortices are, from the left edge to the right.
    pub nodes: Vec<Vector>,
    /// Where the flow may not pass through the plate.
    pub collocation: Vec<Vector>,
    /// sin θ there.
    pub sines: Vec<f64>,
    /// σ at the nodes.
    pub density: Vec<f64>,
    // Work space.
    sources: Vec<Blob>,
    near: Vec<usize>,
    targets: Vec<Vector>,
    velocities: Vec<Vector>,
}

impl BoundSheet {
    pub fn new(intervals: usize) -> Self {
        // −½ cos α, written so as to be exactly odd about the centre.
        let n = intervals as f64;
        let at = |index: f64| [0.5 * (PI * (index - 0.5 * n) / n).sin(), 0.0];
        Self {
            nodes: (0..=intervals).map(|node| at(node as f64)).collect(),
            collocation: (0..intervals).map(|node| at(node as f64 + 0.5)).collect(),
            sines: (0..intervals)
                .map(|point| (PI * (point as f64 + 0.5) / n).sin())
                .collect(),
            density: vec![0.0; intervals + 1],
            sources: Vec::new(),
            near: Vec::new(),
            targets: Vec::new(),
            velocities: Vec::new(),
        }
    }

    pub fn intervals(&self) -> usize {
        self.collocation.len()
    }

    /// σ at an edge.
    pub fn density_at(&self, edge: Edge) -> f64 {
        self.density[edge as usize * self.intervals()]
    }

    /// The circulation of a node's vortex.
    pub fn circulation(&self, node: usize) -> f64 {
        let at_edge = node == 0 || node == self.intervals();
        self.density[node] * if at_edge { 0.5 * PI } else { PI } / self.intervals() as f64
    }

    /// What σ, at the angle α from `edge`, gains from a unit normal velocity at each collocation
    /// point. The second term vanishes at the nodes, and makes this their polynomial between them:
    /// [sin²θ ∓ sin θ sin α sin nα] / n(cos α − cos θ), with the sign changing from point to point.
    pub fn influences(&self, edge: Edge, angle: f64) -> impl Iterator<Item = f64> {
        let (intervals, n) = (self.intervals(), self.intervals() as f64);
        let (at, between) = (
            0.5 * edge.outward() * angle.cos(),
            angle.sin() * (n * angle).sin(),
        );
        let points = self.collocation.iter().zip(&self.sines).enumerate();
        points.map(move |(point, (&[s, _], sine))| {
            let from_edge = point.abs_diff(edge as usize * (intervals - 1));
            let between = [between, -between][from_edge % 2];
            if (s - at).abs() < COINCIDENT * sine {
                -2.0 * s / n
            } else {
                sine * (sine - between) / (2.0 * n * (s - at))
            }
        })
    }

    /// Finds the sheet of circulation `total` that induces `normal_velocity` at the collocation
    /// points. The inverse has the form of a vortex sum.
    pub fn solve(&mut self, normal_velocity: impl Iterator<Item = f64>, total: f64) {
        let scale = PI / self.intervals() as f64;
        let source = |(&[s, y], f): (&Vector, f64)| Blob {
            position: [s, y],
            circulation: scale * f * (4.0 * s * s - 1.0),
            core: 0.0,
        };
        let sources = zip(&self.collocation, normal_velocity).map(source);
        refill(&mut self.sources, sources);
        reset(&mut self.velocities, self.nodes.len(), [0.0; 2]);
        induce(&self.sources, &self.nodes, &mut self.velocities);
        for (density, [_, sum]) in zip(&mut self.density, &self.velocities) {
            *density = total / PI + sum;
        }
    }

    /// Adds the sheet's velocity at `targets`: that of point vortices from `delta` away,
    /// blending into that of blobs on the plate.
    pub fn add_velocity(&mut self, delta: f64, targets: &[Vector], velocities: &mut [Vector]) {
        let is_near = |&point: &usize| squared_distance_to_plate(targets[point]) < delta * delta;
        refill(&mut self.near, (0..targets.len()).filter(is_near));
        refill(&mut self.targets, self.near.iter().map(|&i| targets[i]));
        let before = self.near.iter().map(|&i| velocities[i]);
        refill(&mut self.velocities, before);

        self.set_sources(POINT_CORE);
        induce(&self.sources, targets, velocities);
        self.set_sources(delta * delta);
        induce(&self.sources, &self.targets, &mut self.velocities);

        for (&point, smooth) in self.near.iter().zip(&self.velocities) {
            let weight = sharpness(squared_distance_to_plate(targets[point]).sqrt() / delta);
            let sharp = velocities[point];
            velocities[point] = [0, 1].map(|i| smooth[i] + weight * (sharp[i] - smooth[i]));
        }
    }

    fn set_sources(&mut self, core: f64) {
        self.sources.clear();
        for node in 0..self.nodes.len() {
            self.sources.push(Blob {
                position: self.nodes[node],
                circulation: self.circulation(node),
                core,
            });
        }
    }
}

/// The study's B, which rises smoothly from 0 on the plate to 1 at a distance of one δ.
fn sharpness(distance: f64) -> f64 {
    1.0 / (1.0 + (1.0 / distance - 1.0 / (1.0 - distance).max(0.0)).exp())
}
