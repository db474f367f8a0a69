//! The free sheets: chains of points that leave the edges, one a step, and move with the flow.

use super::Vector;
use super::blobs::Blob;
use super::edge::Edge;
use super::fence::fence;
use super::segment::Segment;
use crate::model::Course;
use crate::motion::Kinematics;

/// The blob size at an edge, as a fraction of δ.
const EDGE_BLOB: f64 = 1e-3;
/// This many δ along a sheet, the taper has ended to round-off.
const TAPER_LENGTH: f64 = 6.0;

/// The points of all sheets in order of birth, so that the edges take turns.
pub struct FreeSheets {
    pub edges: &'static [Edge],
    pub delta: f64,
    pub positions: Vec<Vector>,
    /// The circulation between each point and the one shed before it from the same edge.
    pub circulations: Vec<f64>,
    /// In lab axes: now, a step ago and two steps ago, of the points that there were then.
    pub velocities: [Vec<Vector>; 3],
    /// All the circulation that each edge has shed.
    pub totals: [f64; 2],
}

impl FreeSheets {
    /// Sheets of no length: a point at each of `edges`.
    pub fn new(edges: &'static [Edge], delta: f64) -> Self {
        let mut sheets = Self {
            edges,
            delta,
            positions: Vec::new(),
            circulations: Vec::new(),
            velocities: Default::default(),
            totals: [0.0; 2],
        };
        sheets.extend_to_edges();
        sheets
    }

    /// Adds a point at each edge, and so a segment, as yet without circulation.
    pub fn extend_to_edges(&mut self) {
        self.positions
            .extend(self.edges.iter().map(|edge| edge.position()));
        self.circulations.resize(self.positions.len(), 0.0);
    }

    /// Gives each edge's newest segment its circulation.
    pub fn shed(&mut self, circulations: [f64; 2]) {
        let newest = self.positions.len() - self.edges.len();
        for (slot, &edge) in self.circulations[newest..].iter_mut().zip(self.edges) {
            *slot = circulations[edge as usize];
            self.totals[edge as usize] += *slot;
        }
    }

    /// Finds the totals afresh, to the same bits as shedding step by step gives.
    pub fn add_up_totals(&mut self) {
        self.totals = [0.0; 2];
        for (circulation, &edge) in self.circulations.iter().zip(self.edges.iter().cycle()) {
            self.totals[edge as usize] += circulation;
        }
    }

    /// Takes the points' present velocities, in the axes of `plate`, and forgets the oldest.
    pub fn record_velocities(&mut self, velocities: &[Vector], plate: Kinematics) {
        let axis = plate.to_lab([1.0, 0.0]);
        self.velocities.rotate_right(1);
        self.velocities[0].clear();
        self.velocities[0].extend(velocities.iter().map(|&velocity| turn(velocity, axis)));
    }

    /// Moves the points over the latest step of `course`.
    pub fn advect(&mut self, course: &Course) {
        let ([new, old, _], dt) = (course.plates, course.lengths[0]);
        let (to_lab, to_body) = (old.to_lab([1.0, 0.0]), new.to_body([1.0, 0.0]));
        let shift = [0, 1].map(|axis| old.position[axis] - new.position[axis]);
        let mut first = 0;
        // A point uses as many velocities as it has had.
        let (third, second) = adams_bashforth(course.lengths);
        for weights in [&third[..], &second, &[1.0]] {
            let end = self.velocities[weights.len() - 1].len();
            for (point, position) in (first..).zip(&mut self.positions[first..end]) {
                let [mut x, mut y] = turn(*position, to_lab);
                for (weight, velocities) in weights.iter().zip(&self.velocities) {
                    x += dt * weight * velocities[point][0];
                    y += dt * weight * velocities[point][1];
                }
                *position = fence(*position, turn([x + shift[0], y + shift[1]], to_body));
            }
            first = end;
        }
    }

    /// The points as blobs, each with half the circulation of the segments on either side.
    pub fn blobs(&self) -> impl Iterator<Item = Blob> {
        let core = self.delta * self.delta;
        self.positions
            .iter()
            .enumerate()
            .map(move |(point, &position)| {
                let newer = self.circulations.get(point + self.edges.len());
                Blob {
                    position,
                    circulation: 0.5 * (self.circulations[point] + newer.unwrap_or(&0.0)),
                    core,
                }
            })
    }

    /// The segments of the `sheet`-th sheet, from the edge outwards, with the tapered blob size
    /// δ₀ + (δ − δ₀)(1 − exp(−s²/δ²)) at the arc length s of their middles.
    pub fn segments(&self, sheet: usize) -> impl Iterator<Item = Segment> {
        let (stride, delta) = (self.edges.len(), self.delta);
        let mut arc = 0.0;
        (1..self.positions.len() / stride).rev().map(move |birth| {
            let point = birth * stride + sheet;
            let (start, end) = (self.positions[point], self.positions[point - stride]);
            let mut segment = Segment {
                start,
                span: [end[0] - start[0], end[1] - start[1]],
                circulation: self.circulations[point],
                core: delta * delta,
            };
            if arc < TAPER_LENGTH {
                let length = segment.squared_length().sqrt() / delta;
                let middle = arc + 0.5 * length;
                segment.core *= (1.0 - (1.0 - EDGE_BLOB) * (-middle * middle).exp()).powi(2);
                arc += length;
            }
            segment
        })
    }
}

/// The weights of orders 3 and 2, newest velocity first, for a step after two of other lengths.
fn adams_bashforth([dt, before, earlier]: [f64; 3]) -> ([f64; 3], [f64; 2]) {
    let (a, b) = (before / dt, earlier / dt);
    let third = [
        (6.0 * a * (a + b) + 2.0 + 6.0 * a + 3.0 * b) / (6.0 * a * (a + b)),
        -(2.0 + 3.0 * (a + b)) / (6.0 * a * b),
        (2.0 + 3.0 * a) / (6.0 * b * (a + b)),
    ];
    (third, [1.0 + 0.5 / a, -0.5 / a])
}

/// A vector turned through the angle that takes the x axis to the unit vector given.
fn turn([x, y]: Vector, [cos, sin]: Vector) -> Vector {
    [cos * x - sin * y, sin * x + cos * y]
}
