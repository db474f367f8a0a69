//! A plate as its case gives it.

use crate::geometry::PlateGeometry;
use crate::motion::{Drive, Formula};

/// The names of the pivot's coordinates, in the order of every triple here.
pub const COORDINATES: [&str; 3] = ["x", "y", "angle"];

#[derive(Clone, Debug)]
pub struct PlateSettings {
    pub name: String,
    pub drive: Drive,
    pub body: BodySettings,
}

/// The plate's mass and mounting, with angles in radians. The default is a prescribed plate
/// without mass.
#[derive(Clone, Debug, Default)]
pub struct BodySettings {
    pub free: [bool; 3],
    pub mass: f64,
    /// About the centre of mass.
    pub inertia: f64,
    /// In chords from the left edge.
    pub mass_centre: f64,
    pub weight: f64,
    /// This and the next three are zero for a coordinate that is not free.
    pub stiffness: [f64; 3],
    pub damping: [f64; 3],
    pub start: [f64; 3],
    pub start_velocity: [f64; 3],
    pub bending: Option<Bending>,
    /// How many shapes describe the plate's curvature.
    pub modes: usize,
    /// What the time scheme leaves, after a step, of a vibration that is too quick for it.
    pub spectral_radius: f64,
}

/// What makes a plate a beam.
#[derive(Clone, Debug)]
pub struct Bending {
    /// EI, in `s`.
    pub stiffness: Formula,
    /// Kelvin-Voigt: the time that multiplies the rate of curvature.
    pub damping: f64,
    /// An even curvature that is added to the rest shape at t = 0.
    pub start: f64,
}

impl BodySettings {
    /// Whether the flow moves any part of the plate.
    pub fn is_free(&self) -> bool {
        self.free.contains(&true) || self.bending.is_some()
    }
}

impl PlateSettings {
    pub fn geometry(&self) -> PlateGeometry {
        PlateGeometry::new(self.drive.chord, self.drive.pivot, self.body.modes)
    }

    /// Whether it has a curvature, prescribed or not.
    pub fn is_shaped(&self) -> bool {
        self.body.modes > 0
    }

    /// The size of its block of a `Response`.
    pub fn responding(&self) -> usize {
        match self.body.bending {
            Some(_) => self.geometry().degrees_of_freedom(),
            None => 3 * usize::from(self.body.is_free()),
        }
    }
}
