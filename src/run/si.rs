//! The force table in SI units.

use crate::import::units::{Quantity, Units};

/// The size in SI of each column's unit; none unless `[units]` gives newtons. Without a span,
/// loads are for each metre of it. Angles stay in degrees.
pub fn scales(units: &Units, columns: &[&str]) -> Option<Vec<f64>> {
    let scale = |column: &&str| {
        let load = |whole, per_span| units.si(whole).or_else(|_| units.si(per_span));
        match *column {
            "time" => units.si(Quantity::Time),
            "angle" => units.si(Quantity::Angle),
            "angular_velocity" => units.si(Quantity::Turning),
            "x" | "y" | "pivot_x" | "pivot_y" | "bubble_length" => units.si(Quantity::Length),
            "thrust" | "lift" => load(Quantity::Force, Quantity::ForcePerSpan),
            name if name.contains("force") => load(Quantity::Force, Quantity::ForcePerSpan),
            name if name.contains("moment") => load(Quantity::Moment, Quantity::MomentPerSpan),
            name if name.contains("power") => load(Quantity::Power, Quantity::PowerPerSpan),
            name if name.contains("velocity") => units.si(Quantity::Speed),
            name if name.contains("circulation") => units.si(Quantity::Viscosity),
            // Better an empty cell than a number in the wrong unit.
            _ => Ok(f64::NAN),
        }
    };
    columns.iter().map(scale).collect::<Result<_, _>>().ok()
}
