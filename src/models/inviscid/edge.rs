//! A plate's two edges, and the free sheets that leave them.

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
}

/// Where a free sheet comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SheetId {
    pub plate: usize,
    pub edge: Edge,
}

impl SheetId {
    /// As a checkpoint has it.
    pub fn number(self) -> usize {
        2 * self.plate + self.edge as usize
    }

    pub fn from_number(number: usize) -> Self {
        Self {
            plate: number / 2,
            edge: Edge::BOTH[number % 2],
        }
    }
}
