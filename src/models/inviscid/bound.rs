//! A bound sheet: its strength on a flat plate alone, and the flow that it induces.
//!
//! With s = −½ c cos α its strength is γ ds = σ dα. The trapezoid rule on n equal intervals of α
//! makes it n + 1 point vortices, and the normal velocity f is met at the intervals' middles θ.
//! With the total circulation Γ given, that system has the exact inverse
//! σ(α) = Γ/π + (c/n) Σ f(θ) sin²θ / (cos α − cos θ).

use std::f64::consts::PI;
use std::iter::zip;

use super::blobs::{Blob, induce};
use super::edge::Edge;
use super::lists::{refill, reset};
use super::outline::Outline;
use crate::geometry::Vector;

/// A δ² too small to matter, which makes a point vortex induce nothing on itself.
const POINT_CORE: f64 = 1e-60;
/// Nearer than this to a collocation point, an influence is taken at its limit.
const COINCIDENT: f64 = 1e-9;

/// s/c at the nodes and the collocation points in turn: −½ cos α, written so as to be exactly odd.
pub fn stations(intervals: usize) -> impl Iterator<Item = f64> {
    let n = intervals as f64;
    (0..=2 * intervals).map(move |station| 0.5 * (PI * (0.5 * station as f64 - 0.5 * n) / n).sin())
}

pub struct BoundSheet {
    pub chord: f64,
    /// Where the vortices would be on a flat plate of unit chord, from the left edge to the right.
    pub nodes: Vec<Vector>,
    /// Likewise, where the flow may not pass through the plate.
    pub collocation: Vec<Vector>,
    /// sin θ there.
    pub sines: Vec<f64>,
    /// σ at the nodes.
    pub density: Vec<f64>,
    // Work space.
    sources: Vec<Blob>,
    /// The targets within δ, and their squared distances.
    near: Vec<(usize, f64)>,
    targets: Vec<Vector>,
    velocities: Vec<Vector>,
}

impl BoundSheet {
    pub fn new(chord: f64, intervals: usize) -> Self {
        let every_other = |first| stations(intervals).skip(first).step_by(2).map(|s| [s, 0.0]);
        Self {
            chord,
            nodes: every_other(0).collect(),
            collocation: every_other(1).collect(),
            sines: (0..intervals)
                .map(|point| (PI * (point as f64 + 0.5) / intervals as f64).sin())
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

    /// The length of an interval.
    #[inline]
    pub fn width(&self, left: usize) -> f64 {
        self.chord * (self.nodes[left + 1][0] - self.nodes[left][0])
    }

    /// The number of an edge's node.
    pub fn node_at(&self, edge: Edge) -> usize {
        edge as usize * self.intervals()
    }

    /// The circulation of a node's vortex.
    pub fn circulation(&self, node: usize) -> f64 {
        circulation(&self.density, node)
    }

    /// What σ, at the angle α from `edge`, gains from a unit normal velocity at each collocation
    /// point. The second term vanishes at the nodes, and makes this their polynomial between them:
    /// c [sin²θ ∓ sin θ sin α sin nα] / n(cos α − cos θ), with the sign changing from point to point.
    pub fn influences(&self, edge: Edge, angle: f64) -> impl Iterator<Item = f64> {
        let (intervals, n) = (self.intervals(), self.intervals() as f64);
        let at = 0.5 * edge.outward() * angle.cos();
        let between = angle.sin() * (n * angle).sin();
        let points = self.collocation.iter().zip(&self.sines).enumerate();
        points.map(move |(point, (&[s, _], sine))| {
            let from_edge = point.abs_diff(edge as usize * (intervals - 1));
            let between = [between, -between][from_edge % 2];
            if (s - at).abs() < COINCIDENT * sine {
                -2.0 * self.chord * s / n
            } else {
                self.chord * sine * (sine - between) / (2.0 * n * (s - at))
            }
        })
    }

    /// Finds the `density` of the flat sheet of circulation `total` that induces `normal_velocity`
    /// at the collocation points. The inverse has the form of a vortex sum.
    pub fn invert(
        &mut self,
        normal_velocity: impl Iterator<Item = f64>,
        total: f64,
        density: &mut [f64],
    ) {
        let scale = self.chord * PI / self.intervals() as f64;
        let source = |(&[s, y], f): (&Vector, f64)| Blob {
            position: [s, y],
            circulation: scale * f * (4.0 * s * s - 1.0),
            core: 0.0,
        };
        let sources = zip(&self.collocation, normal_velocity).map(source);
        refill(&mut self.sources, sources);
        reset(&mut self.velocities, self.nodes.len(), [0.0; 2]);
        induce(&self.sources, &self.nodes, &mut self.velocities);
        for (density, [_, sum]) in zip(density, &self.velocities) {
            *density = total / PI + sum;
        }
    }

    /// Becomes that sheet.
    pub fn solve(&mut self, normal_velocity: impl Iterator<Item = f64>, total: f64) {
        let mut density = std::mem::take(&mut self.density);
        self.invert(normal_velocity, total, &mut density);
        self.density = density;
    }

    /// The sheet's point vortices, as it lies on `outline`.
    pub fn vortices(&mut self, outline: &Outline) -> &[Blob] {
        refill(&mut self.sources, vortices(outline, &self.density));
        &self.sources
    }

    /// Adds the sheet's velocity at `targets`: that of point vortices from `delta` away,
    /// blending into that of blobs on the plate.
    pub fn add_velocity(
        &mut self,
        outline: &Outline,
        delta: f64,
        targets: &[Vector],
        velocities: &mut [Vector],
    ) {
        let near = |(i, &at)| Some((i, outline.squared_distance_within(delta, at)?));
        refill(&mut self.near, targets.iter().enumerate().filter_map(near));
        refill(
            &mut self.targets,
            self.near.iter().map(|&(i, _)| targets[i]),
        );
        let before = self.near.iter().map(|&(i, _)| velocities[i]);
        refill(&mut self.velocities, before);

        induce(self.vortices(outline), targets, velocities);
        (self.sources.iter_mut()).for_each(|vortex| vortex.core = delta * delta);
        induce(&self.sources, &self.targets, &mut self.velocities);

        for (&(point, squared), smooth) in zip(&self.near, &self.velocities) {
            let (weight, sharp) = (sharpness(squared.sqrt() / delta), velocities[point]);
            velocities[point] = [0, 1].map(|i| smooth[i] + weight * (sharp[i] - smooth[i]));
        }
    }
}

/// The circulation at a node of a sheet of any `density`.
#[inline]
pub fn circulation(density: &[f64], node: usize) -> f64 {
    let intervals = density.len() - 1;
    let at_edge = node == 0 || node == intervals;
    density[node] * if at_edge { 0.5 * PI } else { PI } / intervals as f64
}

/// The point vortices of a sheet of any `density`.
pub fn vortices(outline: &Outline, density: &[f64]) -> impl Iterator<Item = Blob> {
    (outline.nodes.iter().enumerate()).map(|(node, &position)| Blob {
        position,
        circulation: circulation(density, node),
        core: POINT_CORE,
    })
}

/// The study's B, which rises smoothly from 0 on the plate to 1 at a distance of one δ.
fn sharpness(distance: f64) -> f64 {
    1.0 / (1.0 + (1.0 / distance - 1.0 / (1.0 - distance).max(0.0)).exp())
}
