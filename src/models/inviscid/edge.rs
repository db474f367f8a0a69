//! The plate's two edges, and distances from it.

use super::Vector;

/// As a number, it indexes pairs of values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    Left,
    Right,
}

impl Edge {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];

    /// The direction along the plate in which the edge points.
    pub fn outward(self) -> f64 {
        match self {
            Self::Left => -1.0,
            Self::Right => 1.0,
        }
    }

    pub fn position(self) -> Vector {
        [0.5 * self.outward(), 0.0]
    }
}

/// The squared distance from a point to the nearest point of the plate.
pub fn squared_distance_to_plate([x, y]: Vector) -> f64 {
    let beyond = (x.abs() - 0.5).max(0.0);
    beyond * beyond + y * y
}
