//! A motion as it has been read, with what the rest of the case needs to know of it.

use super::plates::FIRST;
use super::reader::Reader;
use super::resolved::MotionTables;
use super::values::{self, Constants, Spell};
use crate::motion::{Fault, Formula, Motion, Stream};

pub const SPEEDS: std::ops::RangeInclusive<f64> = -100.0..=100.0;
pub const CHORDS: std::ops::RangeInclusive<f64> = 1e-2..=100.0;
pub const PIVOTS: std::ops::RangeInclusive<f64> = -100.0..=100.0;
const STREAMS: [&str; 2] = ["motion.stream", "motion.stream_y"];

pub struct Plan {
    pub motion: Motion,
    /// The default end time.
    pub duration: Option<f64>,
    pub period: Option<f64>,
    /// The time beyond which the motion is not known.
    pub last_time: f64,
    /// The plate whose table ends then.
    pub shortest_table: String,
    /// Each formula's key and unit, to be checked once the end time is known.
    pub formulas: Vec<(String, Formula, f64)>,
    pub tables: MotionTables,
}

impl Plan {
    pub fn new(motion: Motion, duration: impl Into<Option<f64>>) -> Self {
        Self {
            motion,
            duration: duration.into(),
            period: None,
            last_time: f64::INFINITY,
            shortest_table: FIRST.into(),
            formulas: Vec::new(),
            tables: MotionTables::new(),
        }
    }

    /// How much of the motion the default step is chosen for. It is the same for any run that is
    /// cut short, so that extending one gives the forces of an unbroken run.
    pub fn horizon(&self, end_time: f64) -> f64 {
        let horizon = self.duration.unwrap_or(1.0);
        let is_finite = |(_, formula, unit): &(_, Formula, f64)| {
            let fault = formula.fault(horizon, *unit);
            !matches!(fault, Some(Fault::NotFinite(_) | Fault::InfiniteRate(_)))
        };
        match horizon > end_time && self.formulas.iter().all(is_finite) {
            true => horizon,
            false => end_time,
        }
    }

    pub fn three_periods(motion: Motion, period: f64) -> Self {
        Self {
            period: Some(period),
            ..Self::new(motion, 3.0 * period)
        }
    }

    /// Rejects each formula that is not finite until `end_time`, and gives the doubts about the rest.
    pub fn check_formulas(&self, reader: &mut Reader, end_time: f64) -> Option<Vec<String>> {
        let (problems, mut warnings) = (reader.problems.len(), Vec::new());
        for (name, formula, unit) in &self.formulas {
            let when = |time: f64| format!("at t = {}", values::rounded(time, 5));
            let impulse = "the force there is an impulse that no step resolves";
            // A stream is a velocity, so each of its faults is one order milder.
            let is_stream = STREAMS.contains(&name.as_str());
            let rate = if is_stream {
                "acceleration"
            } else {
                "velocity"
            };
            match formula.fault(end_time, *unit) {
                None => {}
                Some(Fault::Corner(_)) if is_stream => {}
                Some(Fault::Jump(t)) if is_stream => {
                    warnings.push(format!("{name} jumps {}: {impulse}", when(t)));
                }
                Some(Fault::NotFinite(t)) => {
                    reader.reject(name, &format!("not finite {}", when(t)))
                }
                Some(Fault::InfiniteRate(t)) => {
                    let cause = format!("its {rate} is not finite, or is above 10000, {}", when(t));
                    reader.reject(name, &cause);
                }
                Some(Fault::Jump(t)) => warnings.push(format!(
                    "{name} jumps {}: the plate is moved without pushing the fluid",
                    when(t)
                )),
                Some(Fault::Corner(t)) => {
                    let warning = format!("the velocity of {name} jumps {}: {impulse}", when(t));
                    warnings.push(warning);
                }
            }
        }
        // A curvature is checked at several places.
        warnings.dedup();
        reader.problems.dedup();
        (reader.problems.len() <= problems).then_some(warnings)
    }
}

/// The keys that a fixed plate, formulas and tables share.
pub struct Tunnel {
    pub pivot: f64,
    pub stream: Stream,
    /// As a plan's.
    pub formulas: Vec<(String, Formula, f64)>,
}

impl Tunnel {
    /// `speed` is the default stream.
    pub fn read(reader: &mut Reader, speed: f64) -> Option<Self> {
        let pivot = reader.number("motion.pivot", 0.5, PIVOTS);
        if let Some(stream) = reader.shared_stream.clone() {
            let formulas = Vec::new();
            return pivot.map(|pivot| Self {
                pivot,
                stream,
                formulas,
            });
        }
        let steady = |speed: f64| (speed.spell(), Formula::steady(speed));
        let parse = |text: &str, constants: &Constants| match values::formula(text, constants) {
            Ok(varying) if varying.1.constant().is_none() => Ok(varying),
            Err(cause) if !text.contains([',', ':']) => Err(cause),
            _ => values::number(text, constants, &SPEEDS).map(steady),
        };
        let [x, y] = [(STREAMS[0], speed), (STREAMS[1], 0.0)]
            .map(|(name, default)| reader.evaluate(name, Some(steady(default)), parse));
        let velocity = [x?.1, y?.1];
        let formulas = STREAMS.into_iter().zip(velocity.clone());
        Some(Self {
            pivot: pivot?,
            stream: Stream::from_formulas(velocity),
            formulas: formulas
                .map(|(name, formula)| (name.into(), formula, 1.0))
                .collect(),
        })
    }
}
