//! The real plate and fluid, which give the model's units their size.

use super::quantity::Quantity::{self, Force, Moment, Power};
use super::unit::Unit;

/// What `[units]` says of the real plate and fluid, in SI.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Units {
    pub chord: Option<f64>,
    pub speed: Option<f64>,
    pub density: Option<f64>,
    pub viscosity: Option<f64>,
    pub span: Option<f64>,
    pub pixel: Option<f64>,
}

impl Units {
    pub fn are_given(&self) -> bool {
        *self != Self::default()
    }

    pub fn reynolds(&self) -> Option<f64> {
        Some(self.chord? * self.speed? / self.viscosity?)
    }

    /// The same for one metre of span.
    pub fn per_metre(mut self) -> Self {
        self.span = Some(1.0);
        self
    }

    /// The size in SI of the model's unit of `quantity`. An error names the keys that it lacks.
    pub fn si(&self, quantity: Quantity) -> Result<f64, String> {
        // The unit of length is L, of time L/U, and of mass ρL² × span, or ρL³ for the fluid's own.
        let [mass, length, time, _] = quantity.dimension();
        let spans = i32::from(quantity.grows_with_span());
        let bases = [
            ("units.chord", self.chord, 3 * mass - spans + length + time),
            ("units.speed", self.speed, -time),
            ("units.density", self.density, mass),
            ("units.span", self.span, spans),
        ];
        let (mut size, mut lacking) = (1.0, Vec::new());
        for (key, base, power) in bases {
            match base {
                Some(base) => size *= base.powi(power),
                None if power != 0 => lacking.push(key),
                None => {}
            }
        }
        lacking.is_empty().then_some(size).ok_or(lacking.join(", "))
    }

    /// The SI unit in which a time or a load is written: for each metre of span, if none is given.
    pub fn written(&self, quantity: Quantity) -> &'static str {
        match (quantity, self.span) {
            (Force, Some(_)) => "N",
            (Force, None) => "N/m",
            (Moment, Some(_)) => "N m",
            (Moment, None) => "N m/m",
            (Power, Some(_)) => "W",
            (Power, None) => "W/m",
            _ => "s",
        }
    }

    /// What turns a number in `unit` into the model's. An error names the keys that it lacks.
    pub fn factor(&self, unit: Unit) -> Result<f64, String> {
        let scales = if unit.is_per_span {
            self.per_metre()
        } else {
            *self
        };
        match (
            scales.si(unit.quantity),
            if unit.in_pixels {
                self.pixel
            } else {
                Some(1.0)
            },
        ) {
            (Ok(own), Some(pixel)) => Ok(unit.size * pixel / own),
            (Ok(_), None) => Err("units.pixel".into()),
            (Err(keys), None) => Err(keys + ", units.pixel"),
            (lacking, _) => lacking,
        }
    }
}
