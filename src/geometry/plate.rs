//! What is fixed of a plate's geometry, and its state at one instant.

use std::ops::Range;

use super::legendre;
use crate::motion::Kinematics;

pub const MOST_MODES: usize = 56;

/// Three values for the plate as a rigid body, then one for each mode, then zeros.
pub type Coordinates = [f64; 3 + MOST_MODES];

/// The first `count` coordinates.
pub fn coordinates(count: usize, mut value: impl FnMut(usize) -> f64) -> Coordinates {
    let mut values = [0.0; _];
    (0..count).for_each(|i| values[i] = value(i));
    values
}

/// A place along a plate is s, the fraction of its chord from the left edge. Its curvature is
/// dθ/ds = Σ qₖ φₖ(s), where the φₖ are orthonormal, and each lies on one side of the pivot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlateGeometry {
    pub chord: f64,
    /// Its s. One beyond an edge holds that edge by a straight arm.
    pub pivot: f64,
    /// How many modes lie to the left of the pivot, and to the right.
    modes: [usize; 2],
}

/// The part of a plate from the pivot to an edge, on which s = `start` + ξ `span`.
#[derive(Clone)]
pub(super) struct Side {
    pub start: f64,
    /// Negative on the left.
    pub span: f64,
    pub modes: Range<usize>,
}

impl PlateGeometry {
    #[cfg(test)]
    pub const STRAIGHT: Self = Self {
        chord: 1.0,
        pivot: 0.5,
        modes: [0; 2],
    };

    /// The `modes` are shared between the sides by their lengths. A short side still gets four.
    pub fn new(chord: f64, pivot: f64, modes: usize) -> Self {
        let share = |length: f64| match length > 1e-6 {
            true => ((modes as f64 * length).ceil() as usize).max(modes.min(4)),
            false => 0,
        };
        let left = pivot.clamp(0.0, 1.0);
        Self {
            chord,
            pivot,
            modes: [left, 1.0 - left].map(share),
        }
    }

    pub fn modes(self) -> usize {
        self.modes[0] + self.modes[1]
    }

    /// The number of the plate's coordinates, and of its velocities.
    pub fn degrees_of_freedom(self) -> usize {
        3 + self.modes()
    }

    /// The modes of each side that has any.
    pub fn mode_ranges(self) -> impl Iterator<Item = Range<usize>> {
        self.sides().map(|side| side.modes)
    }

    pub(super) fn sides(self) -> impl Iterator<Item = Side> {
        let (start, left) = (self.pivot.clamp(0.0, 1.0), self.modes[0]);
        [(-start, 0..left), (1.0 - start, left..self.modes())]
            .into_iter()
            .map(move |(span, modes)| Side { start, span, modes })
            .filter(|side| !side.modes.is_empty())
    }

    /// Gauss's nodes s and weights over a plate with modes: `spare` more to a side than its modes.
    pub fn quadrature(self, spare: usize) -> impl Iterator<Item = (f64, f64)> {
        self.sides().flat_map(move |Side { start, span, modes }| {
            let nodes = legendre::gauss(modes.len() + spare);
            nodes.map(move |(xi, weight)| (start + xi * span, weight * span.abs()))
        })
    }

    /// Each mode's curvature φₖ at `s`.
    pub fn curvatures(self, s: f64) -> impl Iterator<Item = f64> {
        self.sides().flat_map(move |side| {
            let xi = (s - side.start) / side.span;
            let within = f64::from((0.0..=1.0).contains(&xi));
            side.normalised(legendre::values(within * xi), within)
        })
    }

    /// The angle ψₖ = ∫ φₖ ds by which each mode turns the tangent, from the pivot to `s`.
    pub(super) fn angles(self, s: f64) -> impl Iterator<Item = f64> {
        self.sides()
            .flat_map(move |side| side.normalised(legendre::integrals(side.xi(s)), side.span))
    }
}

impl Side {
    pub fn xi(&self, s: f64) -> f64 {
        ((s - self.start) / self.span).clamp(0.0, 1.0)
    }

    fn normalised<I: Iterator<Item = f64>>(
        &self,
        values: I,
        scale: f64,
    ) -> impl Iterator<Item = f64> + use<I> {
        let length = self.span.abs();
        (values.zip(0..self.modes.len()))
            .map(move |(value, n)| scale * value * ((2 * n + 1) as f64 / length).sqrt())
    }
}

/// A plate at one instant, as the still fluid sees it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PlateState {
    pub geometry: PlateGeometry,
    /// The centre and axes of the straight plate that is tangent to this one at its pivot.
    pub frame: Kinematics,
    /// Each mode's qₖ, and its rate of change.
    pub amplitudes: [f64; MOST_MODES],
    pub rates: [f64; MOST_MODES],
}

impl PlateState {
    pub fn straight(geometry: PlateGeometry, frame: Kinematics) -> Self {
        Self {
            geometry,
            frame,
            amplitudes: [0.0; _],
            rates: [0.0; _],
        }
    }

    /// ν: the frame's velocity along its tangent and its normal, Ω, and the modes' rates.
    pub fn velocities(&self) -> Coordinates {
        let [along, across] = self.frame.body_velocity();
        let rigid = [along, across, self.frame.angular_velocity];
        coordinates(self.geometry.degrees_of_freedom(), |i| match i {
            ..3 => rigid[i],
            _ => self.rates[i - 3],
        })
    }

    /// Its values in the order of a checkpoint.
    pub fn saved(&mut self) -> impl Iterator<Item = &mut f64> {
        let (frame, modes) = (&mut self.frame, self.geometry.modes());
        (frame.position.iter_mut().chain([&mut frame.angle]))
            .chain(&mut frame.velocity)
            .chain([&mut frame.angular_velocity])
            .chain(&mut self.amplitudes[..modes])
            .chain(&mut self.rates[..modes])
    }
}
