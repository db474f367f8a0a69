//! Physical units: those that people write, and the size of the model's own.

use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    Time,
    Length,
    Speed,
    Angle,
    Force,
    Moment,
    Power,
    ForcePerSpan,
    MomentPerSpan,
    PowerPerSpan,
    Density,
    Viscosity,
    DynamicViscosity,
    Turning,
    Acceleration,
}

use Quantity::*;

const INCH: f64 = 0.0254;
const FOOT: f64 = 0.3048;
const GRAVITY: f64 = 9.80665;
const POUND_FORCE: f64 = 0.453_592_37 * GRAVITY;
const PIXELS: &str = "px pix pixel pixels";

/// Each unit's spellings, as [`squeeze`] leaves them, and its size in SI.
const KNOWN: &[(Quantity, &str, f64)] = &[
    (Time, "s sec secs second seconds", 1.0),
    (Time, "ms msec millis millisecond milliseconds", 1e-3),
    (Time, "us usec micros microsecond microseconds", 1e-6),
    (Time, "ns nanoseconds", 1e-9),
    (Time, "min minutes", 60.0),
    (Time, "h hr hours", 3600.0),
    (Length, "m metre metres meter meters", 1.0),
    (Length, "cm", 1e-2),
    (Length, "mm", 1e-3),
    (Length, "um micron microns", 1e-6),
    (Length, "km", 1e3),
    (Length, "in inch inches", INCH),
    (Length, "ft feet", FOOT),
    (Length, PIXELS, f64::NAN),
    (Speed, "ms-1 mps", 1.0),
    (Speed, "kph", 1.0 / 3.6),
    (Speed, "mph", 0.447_04),
    (Speed, "kn kt knot knots", 1852.0 / 3600.0),
    (Angle, "deg degs degree degrees ° º", PI / 180.0),
    (Angle, "rad rads radian radians", 1.0),
    (Angle, "mrad", 1e-3),
    (Angle, "rev", TAU),
    (Force, "n newton newtons", 1.0),
    (Force, "mn", 1e-3),
    (Force, "un", 1e-6),
    (Force, "kn", 1e3),
    (Force, "lbf lb lbs", POUND_FORCE),
    (Force, "kgf kg", GRAVITY),
    (Force, "gf g", 1e-3 * GRAVITY),
    (Moment, "nm n-m", 1.0),
    (Moment, "ncm n-cm", 1e-2),
    (Moment, "nmm n-mm mnm mn-m", 1e-3),
    (Moment, "knm kn-m", 1e3),
    (Moment, "lbfin lbf-in inlbf in-lbf", POUND_FORCE * INCH),
    (Moment, "lbfft lbf-ft ftlbf ft-lbf", POUND_FORCE * FOOT),
    (Power, "w watt watts", 1.0),
    (Power, "mw", 1e-3),
    (Power, "kw", 1e3),
    (Density, "kg/m3 kgm-3 g/l", 1.0),
    (Density, "g/cm3 g/ml g/cc kg/l", 1e3),
    (Viscosity, "m2/s m2s-1", 1.0),
    (Viscosity, "cm2/s st", 1e-4),
    (Viscosity, "mm2/s cst", 1e-6),
    (DynamicViscosity, "pas kg/m/s kg/ms", 1.0),
    (DynamicViscosity, "mpas cp", 1e-3),
    (Turning, "rpm rps hz", f64::NAN),
    (
        Acceleration,
        "m/s2 mm/s2 cm/s2 ft/s2 deg/s2 rad/s2",
        f64::NAN,
    ),
];

/// One spelling for `N·m`, `N m` and `Nm`, or for `m^2/s` and `m²/s`.
fn squeeze(unit: &str) -> String {
    let plain = |c| match c {
        'µ' | 'μ' => Some('u'),
        '²' => Some('2'),
        '³' => Some('3'),
        '^' | '*' | '·' | '⋅' | '.' | '(' | ')' => None,
        '_' => Some('/'),
        _ => (!c.is_whitespace()).then_some(c),
    };
    unit.to_lowercase().chars().filter_map(plain).collect()
}

impl Quantity {
    /// For a message.
    pub fn name(self) -> &'static str {
        match self {
            Time => "a time",
            Length => "a length",
            Speed => "a speed",
            Angle => "an angle",
            Force | ForcePerSpan => "a force",
            Moment | MomentPerSpan => "a moment",
            Power | PowerPerSpan => "a power",
            Density => "a density",
            Viscosity => "a kinematic viscosity",
            DynamicViscosity => "a dynamic viscosity",
            Turning => "a rate of turning",
            Acceleration => "an acceleration",
        }
    }
}

/// A unit that somebody wrote.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Unit {
    pub quantity: Quantity,
    /// In SI, or in pixels for metres.
    pub size: f64,
    pub in_pixels: bool,
}

impl Unit {
    /// Letter case is ignored, so `wanted` tells a knot from a kilonewton.
    pub fn parse(text: &str, wanted: Quantity) -> Option<Self> {
        let text = squeeze(text);
        let simple = |text: &str, wanted| {
            let spelt = (KNOWN.iter()).filter(|(_, names, _)| names.split(' ').any(|n| n == text));
            let &(quantity, names, size) = spelt.min_by_key(|unit| unit.0 != wanted)?;
            let in_pixels = names == PIXELS;
            Some(Self {
                quantity,
                size: if in_pixels { 1.0 } else { size },
                in_pixels,
            })
        };
        simple(&text, wanted).or_else(|| {
            let (above, below) = text.split_once('/')?;
            let (above, below) = (simple(above, wanted)?, simple(below, Length)?);
            let quantity = match (above.quantity, below.quantity) {
                _ if below.in_pixels => return None,
                (Length, Time) => Speed,
                (Angle, Time) => Turning,
                (Force, Length) => ForcePerSpan,
                (Moment, Length) => MomentPerSpan,
                (Power, Length) => PowerPerSpan,
                _ => return None,
            };
            Some(Self {
                quantity,
                size: above.size / below.size,
                ..above
            })
        })
    }

    /// Whether it is a unit of `quantity`, in all or for each length of span.
    pub fn measures(self, quantity: Quantity) -> bool {
        self.quantity.name() == quantity.name()
    }
}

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

    /// The size in SI of the model's unit of `quantity`. An error names the keys that it lacks.
    pub fn si(&self, quantity: Quantity) -> Result<f64, String> {
        let powers = match quantity {
            Angle => [0, 0, 0, 0],
            Length => [1, 0, 0, 0],
            Speed => [0, 1, 0, 0],
            Time => [1, -1, 0, 0],
            Turning => [-1, 1, 0, 0],
            Acceleration => [-1, 2, 0, 0],
            Viscosity => [1, 1, 0, 0],
            Density => [0, 0, 1, 0],
            DynamicViscosity => [1, 1, 1, 0],
            ForcePerSpan => [1, 2, 1, 0],
            MomentPerSpan => [2, 2, 1, 0],
            PowerPerSpan => [1, 3, 1, 0],
            Force => [1, 2, 1, 1],
            Moment => [2, 2, 1, 1],
            Power => [1, 3, 1, 1],
        };
        let bases = [
            ("units.chord", self.chord),
            ("units.speed", self.speed),
            ("units.density", self.density),
            ("units.span", self.span),
        ];
        let (mut size, mut lacking) = (1.0, Vec::new());
        for ((key, base), power) in bases.into_iter().zip(powers) {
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
        let pixel = if unit.in_pixels {
            self.pixel
        } else {
            Some(1.0)
        };
        match (self.si(unit.quantity), pixel) {
            (Ok(own), Some(pixel)) => Ok(unit.size * pixel / own),
            (Ok(_), None) => Err("units.pixel".into()),
            (Err(keys), None) => Err(keys + ", units.pixel"),
            (lacking, _) => lacking,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rigs_units_become_the_models() {
        let rig = Units {
            chord: Some(0.05),
            speed: Some(0.2),
            density: Some(1000.0),
            span: Some(0.3),
            pixel: Some(1e-4),
            ..Units::default()
        };
        // L/U = 0.25 s, and ρU²L = 2 N/m, which is 0.6 N over the span.
        for (text, quantity, expected) in [
            ("ms", Time, 0.004),
            ("px", Length, 0.002),
            ("px/ms", Speed, 0.5),
            ("km/h", Speed, 1.0 / 0.72),
            ("kn", Speed, 1852.0 / 720.0),
            ("kN", Force, 1e3 / 0.6),
            ("N/m", Force, 0.5),
            ("N·mm", Moment, 1e-3 / 0.03),
            ("mW", Power, 1e-3 / 0.12),
        ] {
            let unit = Unit::parse(text, quantity).unwrap();
            assert!(unit.measures(quantity), "{text}");
            assert!(
                (rig.factor(unit).unwrap() / expected - 1.0).abs() < 1e-14,
                "{text}"
            );
        }
        let spanless = Units { span: None, ..rig };
        assert_eq!(spanless.si(Force), Err("units.span".into()));
    }
}
