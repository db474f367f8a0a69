//! The physical quantities that a user may give, and their dimensions.

/// Powers of mass, length, time and angle.
pub type Dimension = [i32; 4];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Time,
    Length,
    Speed,
    Angle,
    Force,
    Moment,
    Power,
    Density,
    Viscosity,
    DynamicViscosity,
    Turning,
    Acceleration,
    Frequency,
    Mass,
    MassPerArea,
    Inertia,
    Stiffness,
    Damping,
    TorsionalStiffness,
    TorsionalDamping,
    BendingStiffness,
    Pressure,
    Volume,
}

use Quantity::*;

/// In the order of the enum. A unit that suits several is named after the first.
pub const QUANTITIES: [(Quantity, &str, Dimension); 23] = [
    (Time, "a time", [0, 0, 1, 0]),
    (Length, "a length", [0, 1, 0, 0]),
    (Speed, "a speed", [0, 1, -1, 0]),
    (Angle, "an angle", [0, 0, 0, 1]),
    (Force, "a force", [1, 1, -2, 0]),
    (Moment, "a moment", [1, 2, -2, 0]),
    (Power, "a power", [1, 2, -3, 0]),
    (Density, "a density", [1, -3, 0, 0]),
    (Viscosity, "a kinematic viscosity", [0, 2, -1, 0]),
    (DynamicViscosity, "a dynamic viscosity", [1, -1, -1, 0]),
    (Turning, "a rate of turning", [0, 0, -1, 1]),
    (Acceleration, "an acceleration", [0, 1, -2, 0]),
    (Frequency, "a frequency", [0, 0, -1, 0]),
    (Mass, "a mass", [1, 0, 0, 0]),
    (MassPerArea, "a mass for unit area", [1, -2, 0, 0]),
    (Inertia, "a moment of inertia", [1, 2, 0, 0]),
    (Stiffness, "a stiffness", [1, 0, -2, 0]),
    (Damping, "a damping", [1, 0, -1, 0]),
    (TorsionalStiffness, "a torsional stiffness", [1, 2, -2, -1]),
    (TorsionalDamping, "a torsional damping", [1, 2, -1, -1]),
    (BendingStiffness, "a bending stiffness", [1, 3, -2, 0]),
    (Pressure, "a pressure", [1, -1, -2, 0]),
    (Volume, "a volume", [0, 3, 0, 0]),
];

impl Quantity {
    /// For a message.
    pub fn name(self) -> &'static str {
        QUANTITIES[self as usize].1
    }

    pub fn dimension(self) -> Dimension {
        QUANTITIES[self as usize].2
    }

    /// Whether it is in proportion to the plate's span, as a load or a mass is.
    pub fn grows_with_span(self) -> bool {
        self.dimension()[0] == 1
            && ![Density, DynamicViscosity, MassPerArea, Pressure].contains(&self)
    }
}
