//! Points along a plate: where they are, how they move, and how that depends on the plate's ν.
//!
//! As a complex number in the frame's axes, the point at s is c (s − ½) + c ∫ (e^{iθ} − 1) ds,
//! from the pivot. The integral is that of the polynomial through Gauss's nodes, which are the
//! same for any set of stations. So all sets lie on one curve.

use super::Vector;
use super::legendre;
use super::plate::{PlateGeometry, PlateState};

/// The nodes of a side beyond its modes. With these, a full circle closes to 1e-6.
const SPARE_NODES: usize = 8;

/// Fixed places s along a plate. The vectors are in the frame of the still fluid, as of the latest
/// [`Stations::place`]. Only [`Stations::new`] allocates.
#[derive(Clone)]
pub struct Stations {
    pub fractions: Vec<f64>,
    pub positions: Vec<Vector>,
    /// Unit vectors, towards the right edge.
    pub tangents: Vec<Vector>,
    pub velocities: Vec<Vector>,
    /// The acceleration that is left when no coordinate of the pivot or the shape accelerates.
    pub centripetal: Vec<Vector>,
    jacobian: Vec<Vector>,
    plate: PlateState,
    /// ψₖ at each station, and then at each node.
    angles: Vec<f64>,
    /// For each station, each node's weight in c ∫ ds from the pivot.
    weights: Vec<f64>,
    /// The tangent at each node, and the rate at which the modes turn it.
    nodes: Vec<(Vector, f64)>,
}

impl Stations {
    pub fn new(geometry: PlateGeometry, fractions: impl IntoIterator<Item = f64>) -> Self {
        let fractions = Vec::from_iter(fractions);
        let nodes = Vec::from_iter(geometry.quadrature(SPARE_NODES));
        let places = (fractions.iter().copied()).chain(nodes.iter().map(|&(s, _)| s));
        let mut weights = Vec::new();
        for &s in &fractions {
            let mut nodes = nodes.iter();
            for side in geometry.sides() {
                let count = side.modes.len() + SPARE_NODES;
                let integrals = Vec::from_iter(legendre::integrals(side.xi(s)).take(count));
                // A node's Lagrange polynomial is its weight times Σ (2n + 1) Pₙ(node) Pₙ(ξ).
                weights.extend(nodes.by_ref().take(count).map(|&(node, weight)| {
                    let terms = legendre::values(side.xi(node)).zip(&integrals).zip(0..);
                    let sum: f64 = (terms.map(|((p, i), n)| f64::from(2 * n + 1) * p * i)).sum();
                    geometry.chord * weight.copysign(side.span) * sum
                }));
            }
        }
        let zeros = vec![[0.0; 2]; fractions.len()];
        Self {
            positions: zeros.clone(),
            tangents: zeros.clone(),
            velocities: zeros.clone(),
            centripetal: zeros,
            jacobian: vec![[0.0; 2]; fractions.len() * geometry.degrees_of_freedom()],
            plate: PlateState::straight(geometry, Default::default()),
            angles: places.flat_map(|s| geometry.angles(s)).collect(),
            nodes: vec![([0.0; 2], 0.0); nodes.len()],
            weights,
            fractions,
        }
    }

    /// Enough even stations to draw the plate as straight lines, from edge to edge.
    pub fn outline(geometry: PlateGeometry) -> Self {
        let lines = match geometry.modes() {
            0 => 1,
            modes => 2 * modes.max(16),
        };
        Self::even(geometry, lines)
    }

    /// At the ends of equal `intervals`.
    pub fn even(geometry: PlateGeometry, intervals: usize) -> Self {
        Self::new(
            geometry,
            (0..=intervals).map(|i| i as f64 / intervals as f64),
        )
    }

    /// Finds the stations' vectors on `plate`.
    pub fn place(&mut self, plate: &PlateState) -> &mut Self {
        self.plate = *plate;
        let (frame, geometry) = (plate.frame, plate.geometry);
        let (modes, spin) = (geometry.modes(), frame.angular_velocity);
        let axis = frame.to_lab([1.0, 0.0]);
        let turned = |row: usize| {
            if modes == 0 {
                return (axis, 0.0);
            }
            let angles = &self.angles[row * modes..][..modes];
            let (sin, cos) = (frame.angle + dot(angles, &plate.amplitudes)).sin_cos();
            ([cos, sin], dot(angles, &plate.rates))
        };
        for (row, node) in (self.fractions.len()..).zip(&mut self.nodes) {
            *node = turned(row);
        }
        let count = self.nodes.len();
        for (j, &s) in self.fractions.iter().enumerate() {
            let mut offset = axis.map(|a| a * geometry.chord * (s - 0.5));
            let mut inward = axis.map(|a| -a * geometry.chord * (s - geometry.pivot) * spin * spin);
            let mut bending = [0.0; 2];
            for (weight, &(tangent, rate)) in self.weights[j * count..].iter().zip(&self.nodes) {
                for i in 0..2 {
                    offset[i] += weight * (tangent[i] - axis[i]);
                    bending[i] += weight * rate * tangent[i];
                    inward[i] -=
                        weight * ((spin + rate).powi(2) * tangent[i] - spin * spin * axis[i]);
                }
            }
            let relative = normal([0, 1].map(|i| spin * offset[i] + bending[i]));
            self.positions[j] = [0, 1].map(|i| frame.position[i] + offset[i]);
            self.velocities[j] = [0, 1].map(|i| frame.velocity[i] + relative[i]);
            (self.tangents[j], self.centripetal[j]) = (turned(j).0, inward);
        }
        self
    }

    /// Finds [`Stations::jacobian`] for the plate as it was last placed.
    pub fn differentiate(&mut self) {
        let (frame, modes) = (self.plate.frame, self.plate.geometry.modes());
        let (axis, count) = (frame.to_lab([1.0, 0.0]), self.nodes.len());
        let angles = &self.angles[self.fractions.len() * modes..];
        for (j, row) in self.jacobian.chunks_exact_mut(3 + modes).enumerate() {
            let offset = [0, 1].map(|i| self.positions[j][i] - frame.position[i]);
            row[..3].copy_from_slice(&[axis, normal(axis), normal(offset)]);
            row[3..].fill([0.0; 2]);
            for (node, &(tangent, _)) in self.nodes.iter().enumerate() {
                let [x, y] = normal(tangent).map(|part| part * self.weights[j * count + node]);
                for (sum, angle) in row[3..].iter_mut().zip(&angles[node * modes..]) {
                    *sum = [sum[0] + angle * x, sum[1] + angle * y];
                }
            }
        }
    }

    /// A station's velocity for a unit of each of the plate's velocities ν. A force there gives
    /// the generalised loads by its product with each.
    pub fn jacobian(&self, station: usize) -> &[Vector] {
        let count = self.plate.geometry.degrees_of_freedom();
        &self.jacobian[station * count..][..count]
    }

    /// A centre and a radius that take in the whole of a plate whose outline this is.
    pub(super) fn enclosing_circle(&self) -> (Vector, f64) {
        let count = self.positions.len();
        let [a, b] = [self.positions[(count - 1) / 2], self.positions[count / 2]];
        (
            [0, 1].map(|i| 0.5 * (a[i] + b[i])),
            0.5 * self.plate.geometry.chord,
        )
    }

    /// The greatest speed of a station.
    pub fn top_speed(&self) -> f64 {
        let squares = self.velocities.iter().map(|[u, v]| u * u + v * v);
        squares.fold(0.0, f64::max).sqrt()
    }
}

/// Turned anticlockwise by a right angle.
fn normal([x, y]: Vector) -> Vector {
    [-y, x]
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}
