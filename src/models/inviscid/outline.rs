//! The line of a plate, and coordinates that follow it: s along it from its middle, and d to its
//! left. Beyond an edge they follow the tangent there. On a straight plate they are its body axes.

use std::iter::zip;

use crate::geometry::{Vector, dot, minus, plus, resolve, squared_distance, turn};

#[derive(Clone)]
pub struct Outline {
    pub chord: f64,
    pub is_straight: bool,
    /// A bent plate is the polygon through these.
    pub nodes: Vec<Vector>,
    /// Their s.
    arcs: Vec<f64>,
    /// A rectangle that holds the plate: its centre, the direction of its length, and half its size.
    centre: Vector,
    axis: Vector,
    half: Vector,
}

impl Outline {
    /// Along the x axis, with nodes at `arcs`.
    pub fn new(chord: f64, is_straight: bool, arcs: Vec<f64>) -> Self {
        Self {
            chord,
            is_straight,
            nodes: arcs.iter().map(|&s| [s, 0.0]).collect(),
            arcs,
            centre: [0.0; 2],
            axis: [1.0, 0.0],
            half: [0.5 * chord, 0.0],
        }
    }

    /// Puts the plate through `nodes`, with its `middle` and the tangent there as given.
    pub fn place(&mut self, middle: Vector, tangent: Vector, nodes: impl Iterator<Item = Vector>) {
        zip(&mut self.nodes, nodes).for_each(|(node, new)| *node = new);
        (self.centre, self.axis) = (middle, tangent);
        if !self.is_straight {
            let (mut low, mut high) = ([0.0f64; 2], [0.0f64; 2]);
            for local in self.nodes.iter().map(|&node| self.in_rectangle(node)) {
                low = [0, 1].map(|i| low[i].min(local[i]));
                high = [0, 1].map(|i| high[i].max(local[i]));
            }
            self.half = minus(high, low).map(|size| 0.5 * size);
            self.centre = plus(middle, turn(plus(low, self.half), tangent));
        }
    }

    #[inline]
    fn in_rectangle(&self, point: Vector) -> Vector {
        resolve(minus(point, self.centre), self.axis)
    }

    /// Those of the rectangle.
    pub fn corners(&self) -> [Vector; 4] {
        let [x, y] = self.half;
        [[-x, -y], [x, -y], [x, y], [-x, y]].map(|at| plus(self.centre, turn(at, self.axis)))
    }

    /// The squared distance to the rectangle: that to a straight plate, and at most that to any.
    #[inline]
    pub fn squared_clearance(&self, point: Vector) -> f64 {
        let local = self.in_rectangle(point);
        let beyond = [0, 1].map(|i| (local[i].abs() - self.half[i]).max(0.0));
        dot(beyond, beyond)
    }

    /// The squared distance to the plate, if that is less than `reach`.
    #[inline]
    pub fn squared_distance_within(&self, reach: f64, point: Vector) -> Option<f64> {
        let [s, d] = self.coordinates_within(reach, point)?;
        let beyond = (s.abs() - 0.5 * self.chord).max(0.0);
        Some(beyond * beyond + d * d).filter(|&squared| squared < reach * reach)
    }

    /// A point's s and d. It may be none if the point is beyond `reach`, which saves a search.
    #[inline]
    pub fn coordinates_within(&self, reach: f64, point: Vector) -> Option<Vector> {
        if self.is_straight {
            return Some(self.in_rectangle(point));
        }
        (self.squared_clearance(point) < reach * reach)
            .then(|| self.search(point))
            .filter(|[_, d]| d.abs() < reach)
    }

    /// The coordinates on the side of the polygon that is nearest.
    fn search(&self, point: Vector) -> Vector {
        let (mut nearest, mut least) = (0, f64::INFINITY);
        for (node, &at) in self.nodes.iter().enumerate() {
            if squared_distance(at, point) < least {
                (nearest, least) = (node, squared_distance(at, point));
            }
        }
        let (before, last) = (nearest.saturating_sub(1), self.nodes.len() - 1);
        let tangent = minus(self.nodes[last.min(nearest + 1)], self.nodes[before]);
        let is_beyond = dot(minus(point, self.nodes[nearest]), tangent) > 0.0;
        let left = if is_beyond { nearest } else { before }.min(last - 1);
        let (axis, stretch) = self.side(left);
        let [along, d] = resolve(minus(point, self.nodes[left]), axis);
        [self.arcs[left] + along / stretch, d]
    }

    /// The point that has these coordinates.
    pub fn point(&self, [s, d]: Vector) -> Vector {
        if self.is_straight {
            return plus(self.centre, turn([s, d], self.axis));
        }
        let right = self.arcs.partition_point(|&arc| arc <= s);
        let left = right.clamp(1, self.nodes.len() - 1) - 1;
        let (axis, stretch) = self.side(left);
        plus(
            self.nodes[left],
            turn([(s - self.arcs[left]) * stretch, d], axis),
        )
    }

    /// The direction from a node to the next, and their distance over their difference in s.
    fn side(&self, left: usize) -> (Vector, f64) {
        let span = minus(self.nodes[left + 1], self.nodes[left]);
        let length = dot(span, span).sqrt();
        let stretch = length / (self.arcs[left + 1] - self.arcs[left]);
        (span.map(|part| part / length), stretch)
    }

    /// The least distance from this plate's nodes to `other`, or `limit` if that is less.
    pub fn gap_to(&self, other: &Self, limit: f64) -> f64 {
        let radius = dot(self.half, self.half).sqrt();
        if other.squared_clearance(self.centre).sqrt() - radius >= limit {
            return limit;
        }
        self.sparse_nodes().fold(limit, |gap, node| {
            let squared = other.squared_distance_within(gap, self.nodes[node]);
            squared.map_or(gap, f64::sqrt)
        })
    }

    /// The least distance across a fold, where it is under half the distance along the plate.
    pub fn gap_across_folds(&self) -> f64 {
        let mut gap = f64::INFINITY;
        for a in self.sparse_nodes().filter(|_| !self.is_straight) {
            for b in self.sparse_nodes().filter(|&b| b < a) {
                let distance = squared_distance(self.nodes[a], self.nodes[b]).sqrt();
                if distance < 0.5 * (self.arcs[a] - self.arcs[b]) {
                    gap = gap.min(distance);
                }
            }
        }
        gap
    }

    /// Enough to measure a gap by. Two straight plates are nearest at an edge.
    fn sparse_nodes(&self) -> impl Iterator<Item = usize> + use<> {
        let (last, parts) = (self.nodes.len() - 1, if self.is_straight { 1 } else { 20 });
        (0..=parts).map(move |part| part * last / parts)
    }
}
