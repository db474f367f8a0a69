//! What is reported of a window. To report one more thing, add it to a list here.

use super::sample::{DAMPED, INPUT, LIFT, MOMENT, THRUST};
use super::window::{LEAST_TRAVEL, Window};
use crate::geometry::length;

/// A gust may do this share of the work that an efficiency is reckoned on.
const MOST_GUST_WORK: f64 = 0.01;

pub const GUST: &str = "a gust across the stream supplies energy too, or takes it";
pub const UNEVEN_TOWING: &str = "the prescribed travel changes its speed, which could be a stroke or \
    a surging stream; write the travel as motion.stream";

/// What a flow must have for a quantity to mean anything. Each includes those before it.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Needs {
    Nothing,
    Unsteadiness,
    Period,
}

/// A test, and the reason for withholding a quantity that fails it.
type Condition = (fn(&Window) -> bool, &'static str);

pub struct Quantity {
    pub name: &'static str,
    pub value: fn(&Window) -> f64,
    pub needs: Needs,
    conditions: &'static [Condition],
    /// For one that must be known before a run has settled: the size beside which its
    /// uncertainty is slight even if its mean is zero.
    pub scale: Option<fn(&Window) -> f64>,
}

impl Quantity {
    const fn new(name: &'static str, needs: Needs, value: fn(&Window) -> f64) -> Self {
        Self {
            name,
            value,
            needs,
            conditions: &[],
            scale: None,
        }
    }

    const fn only_if(self, conditions: &'static [Condition]) -> Self {
        Self { conditions, ..self }
    }

    const fn judged_beside(self, scale: fn(&Window) -> f64) -> Self {
        Self {
            scale: Some(scale),
            ..self
        }
    }

    /// Its value, or why it has none.
    pub fn of(&self, window: &Window) -> Result<f64, &'static str> {
        match self.conditions.iter().find(|(holds, _)| !holds(window)) {
            Some((_, reason)) => Err(reason),
            None => Ok((self.value)(window)),
        }
    }

    /// Whether tables and closing lines show it.
    pub fn is_headline(&self) -> bool {
        !self.name.ends_with("_peak") && !self.name.ends_with("_rms")
    }
}

fn rms<const LOAD: usize>(window: &Window) -> f64 {
    window.squares[LOAD].sqrt()
}

/// A load's own root mean square, unless it is next to nothing beside the force's, as the moment
/// is about a pivot near the centre of pressure.
fn size<const LOAD: usize>(window: &Window) -> f64 {
    let least = match LOAD {
        THRUST | LIFT => 0.01,
        MOMENT => 0.1,
        _ => 0.01 * window.speed(),
    };
    rms::<LOAD>(window).max(least * window.force())
}

/// The stream's power through the height that is swept.
fn available(window: &Window) -> f64 {
    0.5 * window.stream_cubed * window.height
}

/// Whether a power is positive beyond the round-off of the force's.
fn is_positive(power: f64, window: &Window) -> bool {
    power > 1e-9 * window.force() * window.speed()
}

/// What the dampers take beyond what the drives give.
fn net_yield(window: &Window) -> f64 {
    window.loads[DAMPED] - window.loads[INPUT]
}

fn has_no_gust(window: &Window) -> bool {
    let power = window.loads[INPUT].abs().max(window.loads[DAMPED]);
    window.work[1].abs() <= MOST_GUST_WORK * power
}

const ONE_PLATE: Condition = (|w| w.plates == 1, "it belongs to a single plate");
const STREAM: Condition = (|w| w.stream_cubed > 1e-27, "there is no stream");
const NET_STREAM: Condition = (|w| length(w.stream) > 1e-9, "there is no mean stream");
const IN_PLACE: Condition = (|w| !w.travels, "the plate does not hold its place");
const STROKE_IS_CLEAR: Condition = (|w| !w.is_towed_unevenly, UNEVEN_TOWING);
const NO_TOWED_MASS: Condition = (
    |w| !w.has_towed_mass,
    "the towing of the plate's own mass is known only in the mean; write the travel as motion.stream",
);
const NO_GUST: Condition = (has_no_gust, GUST);
const SWEEPS: Condition = (|w| w.height > 1e-9, "no height is swept");
const MOVES: Condition = (
    |w| w.speed() * w.length() > LEAST_TRAVEL,
    "there is no mean speed through the fluid",
);
const DRIVEN: Condition = (
    |w| is_positive(w.loads[INPUT], w),
    "the drives deliver no power",
);
const PROPELS: Condition = (|w| is_positive(w.work[0], w), "there is no net thrust");
const HARVESTS: Condition = (
    |w| is_positive(-w.loads[INPUT], w),
    "the drives take no power from the flow",
);
const YIELDS: Condition = (
    |w| w.loads[DAMPED] > 0.0 && is_positive(net_yield(w), w),
    "the dampers take no more than the drives deliver",
);
const SWIMS: Condition = (|w| w.travels, "the plate does not travel");

use Needs::{Nothing, Period, Unsteadiness};

#[rustfmt::skip]
static OF_ANY_PLATE: [Quantity; 16] = [
    Quantity::new("thrust", Nothing, |w| w.loads[THRUST]).judged_beside(size::<THRUST>),
    Quantity::new("lift", Nothing, |w| w.loads[LIFT]).judged_beside(size::<LIFT>),
    Quantity::new("pivot_moment", Nothing, |w| w.loads[MOMENT])
        .only_if(&[ONE_PLATE]).judged_beside(size::<MOMENT>),
    Quantity::new("input_power", Nothing, |w| w.loads[INPUT]).judged_beside(size::<INPUT>),
    Quantity::new("efficiency", Unsteadiness, |w| w.work[0] / w.loads[INPUT])
        .only_if(&[STROKE_IS_CLEAR, IN_PLACE, NET_STREAM, DRIVEN, NO_GUST, PROPELS])
        .judged_beside(|w| size::<THRUST>(w) * length(w.stream) / w.loads[INPUT]),
    Quantity::new("thrust_peak", Unsteadiness, |w| w.peaks[THRUST]),
    Quantity::new("lift_peak", Unsteadiness, |w| w.peaks[LIFT]),
    Quantity::new("pivot_moment_peak", Unsteadiness, |w| w.peaks[MOMENT]).only_if(&[ONE_PLATE]),
    Quantity::new("input_power_peak", Unsteadiness, |w| w.peaks[INPUT]).only_if(&[NO_TOWED_MASS]),
    Quantity::new("thrust_rms", Unsteadiness, rms::<THRUST>).judged_beside(size::<THRUST>),
    Quantity::new("lift_rms", Unsteadiness, rms::<LIFT>).judged_beside(size::<LIFT>),
    Quantity::new("pivot_moment_rms", Unsteadiness, rms::<MOMENT>)
        .only_if(&[ONE_PLATE]).judged_beside(size::<MOMENT>),
    Quantity::new("input_power_rms", Unsteadiness, rms::<INPUT>).only_if(&[NO_TOWED_MASS]),
    Quantity::new("harvest_efficiency", Unsteadiness, |w| -w.loads[INPUT] / available(w))
        .only_if(&[STROKE_IS_CLEAR, IN_PLACE, STREAM, HARVESTS, NO_GUST, SWEEPS]),
    Quantity::new("swept_height", Unsteadiness, |w| w.height).judged_beside(|_| 0.0),
    Quantity::new("strouhal", Period, |w| w.height / (w.length() * w.speed()))
        .only_if(&[ONE_PLATE, MOVES]),
];

#[rustfmt::skip]
static OF_A_FREE_PLATE: [Quantity; 4] = [
    Quantity::new("damper_power", Nothing, |w| w.loads[DAMPED]).judged_beside(size::<DAMPED>),
    Quantity::new("damper_efficiency", Unsteadiness, |w| net_yield(w) / available(w))
        .only_if(&[STROKE_IS_CLEAR, IN_PLACE, STREAM, YIELDS, NO_GUST, SWEEPS]),
    Quantity::new("speed", Nothing, Window::speed).judged_beside(|w| w.height / w.length()),
    Quantity::new("power_per_speed", Unsteadiness, |w| w.loads[INPUT] / w.speed())
        .only_if(&[SWIMS, DRIVEN, MOVES]),
];

#[rustfmt::skip]
static OF_EDGES: [Quantity; 2] = [
    Quantity::new("left_amplitude", Unsteadiness, |w| w.amplitudes[0]).only_if(&[ONE_PLATE]),
    Quantity::new("right_amplitude", Unsteadiness, |w| w.amplitudes[1]).only_if(&[ONE_PLATE]),
];

/// In the order of the columns of cycles.csv.
pub fn reported(is_free: bool) -> impl Iterator<Item = &'static Quantity> {
    let of_free = OF_A_FREE_PLATE.iter().filter(move |_| is_free);
    OF_ANY_PLATE.iter().chain(of_free).chain(&OF_EDGES)
}
