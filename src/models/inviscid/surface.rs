//! A plate's geometry as the sheet needs it. Stations alternate along it: a node of the bound
//! sheet at each even one, from edge to edge, and a collocation point at each odd one.

use std::iter::zip;

use super::bound::stations;
use super::edge::Edge;
use super::fence::fence;
use super::lists::refill;
use super::outline::Outline;
use crate::geometry::{
    PlateGeometry, PlateState, Stations, Vector, cross, dot, minus, plus, resolve, turn,
};

pub struct Surface {
    pub outline: Outline,
    /// The collocation points.
    pub collocation: Vec<Vector>,
    /// At each station.
    pub tangents: Vec<Vector>,
    /// Each station's velocity along the plate and normal to it.
    pub velocities: Vec<Vector>,
    /// The same for a unit of each of the plate's velocities ν, one after another.
    shapes: Vec<Vector>,
    /// Each station's s.
    arcs: Vec<f64>,
    /// A straight plate needs none, as its shapes never change.
    sampler: Option<Stations>,
    /// The outline a step ago, and a bound on how far any node has moved since.
    previous: Outline,
    travel: f64,
}

impl Surface {
    /// Straight and at rest, along the x axis.
    pub fn new(geometry: PlateGeometry, intervals: usize) -> Self {
        let arcs = Vec::from_iter(stations(intervals).map(|s| geometry.chord * s));
        let (count, is_straight) = (arcs.len(), geometry.modes() == 0);
        let node_arcs = arcs.iter().copied().step_by(2).collect();
        let outline = Outline::new(geometry.chord, is_straight, node_arcs);
        let mut shapes = [vec![[1.0, 0.0]; count], vec![[0.0, 1.0]; count]].concat();
        shapes.extend(arcs.iter().map(|&s| [0.0, s]));
        shapes.resize(count * geometry.degrees_of_freedom(), [0.0; 2]);
        let fractions = stations(intervals).map(|s| s + 0.5);
        Self {
            collocation: arcs[1..].iter().step_by(2).map(|&s| [s, 0.0]).collect(),
            tangents: vec![[1.0, 0.0]; count],
            velocities: vec![[0.0; 2]; count],
            sampler: (!is_straight).then(|| Stations::new(geometry, fractions)),
            previous: outline.clone(),
            travel: 0.0,
            outline,
            shapes,
            arcs,
        }
    }

    /// Moves to where `plate` is.
    pub fn place(&mut self, plate: &PlateState) {
        std::mem::swap(&mut self.outline, &mut self.previous);
        let (count, axis) = (self.arcs.len(), plate.frame.to_lab([1.0, 0.0]));
        if let Some(sampler) = &mut self.sampler {
            sampler.place(plate).differentiate();
            self.tangents.copy_from_slice(&sampler.tangents);
            for (station, &tangent) in self.tangents.iter().enumerate() {
                let shapes = self.shapes[station..].iter_mut().step_by(count);
                for (shape, &velocity) in zip(shapes, sampler.jacobian(station)) {
                    *shape = resolve(velocity, tangent);
                }
            }
        } else {
            self.tangents.fill(axis);
        }
        let at = |station: usize| match &self.sampler {
            Some(sampler) => sampler.positions[station],
            None => plus(plate.frame.position, axis.map(|a| a * self.arcs[station])),
        };
        let (middle, nodes) = (count / 2, (0..count).step_by(2).map(at));
        self.outline.place(at(middle), self.tangents[middle], nodes);
        refill(&mut self.collocation, (1..count).step_by(2).map(at));
        let moves = zip(&self.outline.nodes, &self.previous.nodes).map(|(&a, &b)| extent(a, b));
        self.travel = moves.fold(0.0, f64::max);
    }

    /// Gives the plate the velocities ν, without moving it.
    pub fn set_velocities(&mut self, rates: &[f64]) {
        self.velocities.fill([0.0; 2]);
        for (shape, rate) in zip(self.shapes.chunks(self.arcs.len()), rates) {
            for (velocity, part) in zip(&mut self.velocities, shape) {
                *velocity = plus(*velocity, part.map(|part| part * rate));
            }
        }
    }

    /// The stations' velocities for a unit of one of the ν.
    pub fn shape(&self, index: usize) -> &[Vector] {
        &self.shapes[index * self.arcs.len()..][..self.arcs.len()]
    }

    /// The generalised loads of `forces` at the nodes, along the plate and normal to it.
    pub fn generalised(&self, forces: &[Vector]) -> impl Iterator<Item = f64> {
        self.shapes.chunks(self.arcs.len()).map(move |shape| {
            let terms = zip(forces, shape.iter().step_by(2));
            terms.fold(0.0, |sum, (&force, &part)| sum + dot(force, part))
        })
    }

    /// The part of `velocity` that is normal to the plate at a collocation point.
    pub fn normal_part(&self, point: usize, velocity: Vector) -> f64 {
        cross(self.tangents[2 * point + 1], velocity)
    }

    /// dθ/ds at a node.
    pub fn curvature(&self, node: usize) -> f64 {
        let (left, right) = (
            (2 * node).max(1) - 1,
            (2 * node + 1).min(self.arcs.len() - 1),
        );
        cross(self.tangents[left], self.tangents[right]) / (self.arcs[right] - self.arcs[left])
    }

    pub fn edge_position(&self, edge: Edge) -> Vector {
        self.outline.nodes[edge as usize * self.collocation.len()]
    }

    /// The velocities of an edge and of the plate's middle, along and normal to the plate at the edge.
    pub fn velocities_at(&self, edge: Edge) -> [Vector; 2] {
        let middle = self.collocation.len();
        let (edge, lab) = (
            2 * middle * edge as usize,
            turn(self.velocities[middle], self.tangents[middle]),
        );
        [self.velocities[edge], resolve(lab, self.tangents[edge])]
    }

    /// That of the faster edge.
    pub fn edge_speed(&self) -> f64 {
        let [left, right] = Edge::BOTH.map(|edge| self.velocities_at(edge)[0]);
        left[0].hypot(left[1]).max(right[0].hypot(right[1]))
    }

    /// Where a point may go that would move from `before` to `after`, while the plate moved too.
    #[inline]
    pub fn fence(&self, before: Vector, after: Vector) -> Vector {
        let reach = 2.0 * (self.travel + extent(before, after));
        let stopped = || {
            let end = self.outline.coordinates_within(reach, after)?;
            let start = self.previous.coordinates_within(reach, before)?;
            fence(start, end, self.outline.chord)
        };
        stopped().map_or(after, |coordinates| self.outline.point(coordinates))
    }
}

/// A cheap bound on the distance between two points.
#[inline]
fn extent(a: Vector, b: Vector) -> f64 {
    let [x, y] = minus(a, b);
    x.abs() + y.abs()
}

/// Of values at the stations, the normal parts at the collocation points.
pub fn normal_parts(values: &[Vector]) -> impl Iterator<Item = f64> + Clone {
    values[1..].iter().step_by(2).map(|[_, normal]| *normal)
}
