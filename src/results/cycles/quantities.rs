//! What is reported of a cycle. To report one more thing, add it to a list here.

use super::integrals::Cycle;

const THRUST: usize = 0;
const LIFT: usize = 1;
const MOMENT: usize = 2;
const INPUT: usize = 3;
const DAMPED: usize = 4;

pub struct Quantity {
    pub name: &'static str,
    pub value: fn(&Cycle) -> f64,
    pub is_defined: fn(&Cycle) -> bool,
    /// For one that must be steady before a run has settled: the size beside which its
    /// uncertainty is slight even if its mean is zero.
    pub scale: Option<fn(&Cycle) -> f64>,
}

impl Quantity {
    const fn new(name: &'static str, value: fn(&Cycle) -> f64) -> Self {
        Self {
            name,
            value,
            is_defined: |_| true,
            scale: None,
        }
    }

    const fn only_if(self, is_defined: fn(&Cycle) -> bool) -> Self {
        Self { is_defined, ..self }
    }

    const fn steady_beside(self, scale: fn(&Cycle) -> f64) -> Self {
        Self {
            scale: Some(scale),
            ..self
        }
    }

    pub fn of(&self, cycle: &Cycle) -> Option<f64> {
        (self.is_defined)(cycle).then(|| (self.value)(cycle))
    }
}

fn rms<const LOAD: usize>(cycle: &Cycle) -> f64 {
    cycle.squares[LOAD].sqrt()
}

/// A load's own root mean square, unless it is next to nothing beside the force's, as the moment
/// is about a pivot near the centre of pressure.
fn size<const LOAD: usize>(cycle: &Cycle) -> f64 {
    let least = if LOAD == MOMENT { 0.1 } else { 0.01 };
    rms::<LOAD>(cycle).max(least * rms::<THRUST>(cycle).hypot(rms::<LIFT>(cycle)))
}

/// The stream's power through the height that the plate sweeps.
fn available(cycle: &Cycle) -> f64 {
    0.5 * cycle.stream[0].powi(3) * cycle.height
}

/// Whether the plate stays in its place in a stream, which is when an efficiency means something.
fn holds_station(cycle: &Cycle) -> bool {
    cycle.stream[0] > 1e-9 && !cycle.travels()
}

/// The plate's mean speed through the fluid.
fn speed(cycle: &Cycle) -> f64 {
    (cycle.drift[0] - cycle.stream[0]).hypot(cycle.drift[1] - cycle.stream[1])
}

#[rustfmt::skip]
static OF_ANY_PLATE: [Quantity; 16] = [
    Quantity::new("thrust", |c| c.loads[THRUST]).steady_beside(size::<THRUST>),
    Quantity::new("lift", |c| c.loads[LIFT]).steady_beside(size::<LIFT>),
    Quantity::new("pivot_moment", |c| c.loads[MOMENT]).steady_beside(size::<MOMENT>),
    Quantity::new("input_power", |c| c.loads[INPUT]).steady_beside(size::<INPUT>),
    Quantity::new("efficiency", |c| c.loads[THRUST] * c.stream[0] / c.loads[INPUT])
        .only_if(|c| holds_station(c) && c.loads[THRUST] > 0.0 && c.loads[INPUT] > 0.0),
    Quantity::new("thrust_peak", |c| c.peaks[THRUST]),
    Quantity::new("lift_peak", |c| c.peaks[LIFT]),
    Quantity::new("pivot_moment_peak", |c| c.peaks[MOMENT]),
    Quantity::new("input_power_peak", |c| c.peaks[INPUT]),
    Quantity::new("thrust_rms", rms::<THRUST>).steady_beside(size::<THRUST>),
    Quantity::new("lift_rms", rms::<LIFT>).steady_beside(size::<LIFT>),
    Quantity::new("pivot_moment_rms", rms::<MOMENT>).steady_beside(size::<MOMENT>),
    Quantity::new("input_power_rms", rms::<INPUT>),
    Quantity::new("harvest_efficiency", |c| -c.loads[INPUT] / available(c))
        .only_if(|c| holds_station(c) && c.loads[INPUT] < 0.0 && c.height > 0.0),
    Quantity::new("swept_height", |c| c.height).steady_beside(|_| 0.0),
    Quantity::new("strouhal", |c| c.height / (c.period() * speed(c)))
        .only_if(|c| speed(c) * c.period() > 0.005),
];

#[rustfmt::skip]
static OF_A_FREE_PLATE: [Quantity; 4] = [
    Quantity::new("damper_power", |c| c.loads[DAMPED]).steady_beside(size::<DAMPED>),
    Quantity::new("damper_efficiency", |c| (c.loads[DAMPED] - c.loads[INPUT]) / available(c))
        .only_if(|c| holds_station(c) && c.loads[DAMPED] > c.loads[INPUT].max(0.0) && c.height > 0.0),
    Quantity::new("speed", speed).steady_beside(|c| c.height / c.period()),
    Quantity::new("power_per_speed", |c| c.loads[INPUT] / speed(c))
        .only_if(|c| c.travels() && c.loads[INPUT] > 0.0 && speed(c) > 0.0),
];

pub fn reported(is_free: bool) -> Vec<&'static Quantity> {
    let of_free = OF_A_FREE_PLATE.iter().filter(|_| is_free);
    OF_ANY_PLATE.iter().chain(of_free).collect()
}
