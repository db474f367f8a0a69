//! Every column of the result tables: its name, unit and label, and what other programs call it.

use crate::import::units::{Quantity, Units};

#[derive(Debug, PartialEq)]
pub struct ResultColumn {
    pub name: &'static str,
    /// None for a pressure, which is never converted.
    pub quantity: Option<Quantity>,
    /// For a figure or a sentence.
    pub label: &'static str,
    /// Its names in other programs' tables, in lower case with nothing between a name's words.
    pub spellings: &'static str,
    /// Likewise for its coefficient, which is twice the load.
    pub coefficients: &'static str,
}

const fn column(name: &'static str, quantity: Quantity, label: &'static str) -> ResultColumn {
    ResultColumn {
        name,
        quantity: Some(quantity),
        label,
        spellings: "",
        coefficients: "",
    }
}

pub use list::*;

#[rustfmt::skip]
mod list {
    use super::Quantity::{Angle, Force, Length, Moment, Power, Speed, Time, Turning, Viscosity};
    use super::{ResultColumn, column};

    /// forces.csv has these, then the model's own, then those of the groups below that apply.
    pub static OF_ANY_PLATE: [ResultColumn; 10] = [
        column("time", Time, "time t"),
        column("normal_force", Force, "normal force").spelt("normal fn fnormal", "cn"),
        column("tangential_force", Force, "tangential force").spelt("tangential", ""),
        column("moment", Moment, "moment").spelt("pitchingmoment mz momentz", "cm cmz cmpitch"),
        column("force_x", Force, "force x").spelt("fx", "cx cfx"),
        column("force_y", Force, "force y").spelt("fy", "cy cfy"),
        column("power", Power, "power"),
        column("x", Length, "x"),
        column("y", Length, "y"),
        column("angle", Angle, "angle"),
    ];
    pub static OF_VISCOUS_MODEL: [ResultColumn; 1] = [column("bubble_length", Length, "bubble length")];
    // A circulation has the dimensions of a kinematic viscosity.
    pub static OF_INVISCID_MODEL: [ResultColumn; 2] = [
        column("circulation_left", Viscosity, "circulation shed from the left edge"),
        column("circulation_right", Viscosity, "circulation shed from the right edge"),
    ];
    pub static OF_DRIVE: [ResultColumn; 4] = [
        column("thrust", Force, "thrust").spelt("thrustforce", "ct"),
        column("lift", Force, "lift").spelt("liftforce fl l", "cl"),
        column("pivot_moment", Moment, "moment about the pivot"),
        column("input_power", Power, "input power"),
    ];
    pub static OF_FREE_PLATE: [ResultColumn; 6] = [
        column("damper_power", Power, "damper power"),
        column("pivot_x", Length, "pivot's x"),
        column("pivot_y", Length, "pivot's y"),
        column("velocity_x", Speed, "velocity x"),
        column("velocity_y", Speed, "velocity y"),
        column("angular_velocity", Turning, "angular velocity"),
    ];
    // An energy has the dimensions of a moment.
    pub static OF_BENT_PLATE: [ResultColumn; 5] = [
        column("left_x", Length, "left edge's x"),
        column("left_y", Length, "left edge's y"),
        column("right_x", Length, "right edge's x"),
        column("right_y", Length, "right edge's y"),
        column("bending_energy", Moment, "bending energy"),
    ];
    /// What pressure_jump.csv and shape.csv have besides.
    pub static OF_PROFILES: [ResultColumn; 2] = [
        column("position", Length, "position along the plate"),
        ResultColumn { quantity: None, ..column("pressure_jump", Force, "pressure jump") },
    ];
    /// In probes.csv, each is followed by its probe's number.
    pub static OF_PROBE: [ResultColumn; 3] = [
        column("u", Speed, "u"),
        column("v", Speed, "v"),
        ResultColumn { quantity: None, ..column("p", Force, "pressure") },
    ];
    /// Minus the thrust. Only other programs' tables have it.
    pub static DRAG: ResultColumn = column("drag", Force, "drag").spelt("dragforce fd d", "cd");
}

/// The columns of forces.csv, and the drag, then those of the other tables.
pub fn all() -> impl Iterator<Item = &'static ResultColumn> {
    let groups: [&[ResultColumn]; 9] = [
        &OF_ANY_PLATE,
        &OF_VISCOUS_MODEL,
        &OF_INVISCID_MODEL,
        &OF_DRIVE,
        std::slice::from_ref(&DRAG),
        &OF_FREE_PLATE,
        &OF_BENT_PLATE,
        &OF_PROFILES,
        &OF_PROBE,
    ];
    groups.into_iter().flatten()
}

/// The column with this heading.
pub fn find(heading: &str) -> Option<&'static ResultColumn> {
    let name = heading.trim_end_matches(|c: char| c.is_ascii_digit());
    all().find(|column| column.name == name)
}

/// The size in SI of each heading's unit; none unless `[units]` gives newtons. Without a span,
/// loads are for each metre of it. Angles stay in degrees.
pub fn si_scales(units: &Units, headings: &[&str]) -> Option<Vec<f64>> {
    let per_metre = Units {
        span: units.span.or(Some(1.0)),
        ..*units
    };
    // Better an empty cell than a number in the wrong unit.
    let scale = |heading: &&str| match find(heading).and_then(|column| column.quantity) {
        Some(quantity) => per_metre.si(quantity).ok(),
        None => Some(f64::NAN),
    };
    headings.iter().map(scale).collect()
}

impl ResultColumn {
    const fn spelt(mut self, spellings: &'static str, coefficients: &'static str) -> Self {
        (self.spellings, self.coefficients) = (spellings, coefficients);
        self
    }

    /// The label over its unit, for an axis.
    pub fn title(&self) -> String {
        let unit = match self.quantity {
            Some(Quantity::Force) => " / ρU²L",
            Some(Quantity::Moment) => " / ρU²L²",
            Some(Quantity::Power) => " / ρU³L",
            Some(Quantity::Length) => " / L",
            Some(Quantity::Speed) => " / U",
            Some(Quantity::Viscosity) => " / UL",
            Some(Quantity::Angle) => " in degrees",
            Some(Quantity::Turning) => " in degrees per L/U",
            Some(_) => "",
            None => " / ρU²",
        };
        format!("{}{unit}", self.label)
    }
}
