//! The plate's mass and mounting.

/// The names of the coordinates, in the order of every triple here.
pub const COORDINATES: [&str; 3] = ["x", "y", "angle"];

/// Angles are in radians. The default is a prescribed plate without mass.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct BodySettings {
    pub free: [bool; 3],
    pub mass: f64,
    /// About the centre of mass.
    pub inertia: f64,
    /// In chords from the left edge.
    pub mass_centre: f64,
    pub weight: f64,
    /// This and the rest are zero for a coordinate that is not free.
    pub stiffness: [f64; 3],
    pub damping: [f64; 3],
    pub start: [f64; 3],
    pub start_velocity: [f64; 3],
}

impl BodySettings {
    pub fn is_free(&self) -> bool {
        self.free.contains(&true)
    }
}
