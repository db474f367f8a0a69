//! The part of an immersed grid whose cells are even squares.

use std::array::from_fn;

use bytemuck::{Pod, Zeroable};

use crate::geometry::Vector;

/// A rectangle that moves with the plates' centre, and is measured from it.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Region {
    /// Left and bottom; right and top.
    pub low: Vector,
    pub high: Vector,
}

/// The mean of the position and of the velocity of the plates' middles, which the grid follows. So
/// a lone plate can never leave its region, and a swimming school takes its region along.
pub fn centre(middles: impl ExactSizeIterator<Item = [Vector; 2]>) -> [Vector; 2] {
    let share = 1.0 / middles.len() as f64;
    middles.fold([[0.0; 2]; 2], |sum, middle| {
        from_fn(|k| from_fn(|axis| sum[k][axis] + share * middle[k][axis]))
    })
}

impl Region {
    pub const EMPTY: Self = Self {
        low: [f64::INFINITY; 2],
        high: [f64::NEG_INFINITY; 2],
    };

    /// The least that holds all the `points`.
    pub fn round(points: impl IntoIterator<Item = Vector>) -> Self {
        let at = |low| Self { low, high: low };
        points.into_iter().map(at).fold(Self::EMPTY, Self::union)
    }

    pub fn union(self, other: Self) -> Self {
        Self {
            low: from_fn(|axis| self.low[axis].min(other.low[axis])),
            high: from_fn(|axis| self.high[axis].max(other.high[axis])),
        }
    }

    pub fn contains(self, other: Self) -> bool {
        self.union(other) == self
    }

    pub fn widened(self, margin: f64) -> Self {
        Self {
            low: self.low.map(|side| side - margin),
            high: self.high.map(|side| side + margin),
        }
    }

    pub fn shifted(self, by: Vector) -> Self {
        let [low, high] = [self.low, self.high].map(|at| from_fn(|axis| at[axis] + by[axis]));
        Self { low, high }
    }

    pub fn size(self) -> Vector {
        from_fn(|axis| self.high[axis] - self.low[axis])
    }

    pub fn middle(self) -> Vector {
        from_fn(|axis| 0.5 * (self.low[axis] + self.high[axis]))
    }

    /// With each side moved outwards to a whole number of steps, unless it is within round-off of one.
    pub fn rounded(self, steps_per_unit: f64) -> Self {
        let up = |side: f64| (side * steps_per_unit - 1e-6).ceil() / steps_per_unit;
        Self {
            low: self.low.map(|side| 0.0 - up(-side)),
            high: self.high.map(|side| 0.0 + up(side)),
        }
    }

    /// This region if `plates` keep their `clearance` from its sides. Otherwise each side that they
    /// near is moved well out, so that it seldom has to move again.
    pub fn with_room_for(mut self, plates: Self, clearance: f64) -> Self {
        let needed = plates.widened(clearance);
        for (axis, size) in self.size().into_iter().enumerate() {
            let room = 0.25 + 0.15 * size;
            if needed.low[axis] < self.low[axis] {
                self.low[axis] = needed.low[axis] - room;
            }
            if needed.high[axis] > self.high[axis] {
                self.high[axis] = needed.high[axis] + room;
            }
        }
        self
    }
}
