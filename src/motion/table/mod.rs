//! Motions given at a list of times, joined by splines.

mod smoothing;
mod spline;
#[cfg(test)]
mod tests;

use num_dual::Dual64;

use super::{Motion, Pose, Stream};
pub use smoothing::{largest, median, noise};
use spline::Spline;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Smoothing {
    Off,
    Automatic,
    /// Wiggles of this period are halved; shorter ones go and longer ones stay.
    Cutoff(f64),
}

/// One quantity at four or more increasing times.
#[derive(Clone, Copy)]
pub struct Samples<'a> {
    pub times: &'a [f64],
    pub values: &'a [f64],
    /// Which derivative is an acceleration: 2 for a position or an angle, 1 for a speed.
    pub order: usize,
    /// Whether the samples are one whole cycle. Each cycle then starts where the last one ended.
    pub periodic: bool,
    /// What the errors are known to be at least, as a standard deviation.
    pub least_noise: f64,
}

/// A quantity as a smooth function of time.
#[derive(Clone, Debug)]
pub struct Curve {
    spline: Spline,
    cycle: Option<Cycle>,
    /// The cutoff of the smoothing that was applied.
    pub cutoff: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
struct Cycle {
    start: f64,
    period: f64,
    /// What the quantity gains in each cycle.
    advance: f64,
}

impl Curve {
    pub fn fit(samples: Samples, smoothing: Smoothing) -> Self {
        let Samples { times, values, .. } = samples;
        let last = times.len() - 1;
        let cycle = samples.periodic.then(|| Cycle {
            start: times[0],
            period: times[last] - times[0],
            advance: values[last] - values[0],
        });
        let repeated =
            cycle.map(|cycle| (repeat(times, cycle.period), repeat(values, cycle.advance)));
        let (times, values) = repeated.as_ref().map_or((times, values), |(t, y)| (t, y));
        let cutoff = match smoothing {
            Smoothing::Off => None,
            Smoothing::Automatic => {
                smoothing::choose_cutoff(times, values, samples.order, samples.least_noise)
            }
            Smoothing::Cutoff(cutoff) => Some(cutoff),
        };
        let spline = match cutoff {
            None => Spline::through(times, values),
            Some(cutoff) => smoothing::smooth(times, values, cutoff),
        };
        Self {
            spline,
            cycle,
            cutoff,
        }
    }

    /// The value and its first two derivatives.
    pub fn at(&self, time: f64) -> [f64; 3] {
        let Some(cycle) = self.cycle else {
            return self.spline.at(time);
        };
        let (laps, within) = cycle.fold(time);
        let [value, rate, acceleration] = self.spline.at(within);
        [value + laps * cycle.advance, rate, acceleration]
    }

    /// An integral over time, of a curve that gains nothing from cycle to cycle.
    fn integral(&self, time: f64) -> f64 {
        let integral = |time| self.spline.integral(time);
        let Some(cycle) = self.cycle else {
            return integral(time);
        };
        let (laps, within) = cycle.fold(time);
        integral(within) + laps * (integral(cycle.start + cycle.period) - integral(cycle.start))
    }
}

impl Cycle {
    /// The whole cycles before `time`, and the matching time in the first.
    fn fold(self, time: f64) -> (f64, f64) {
        let laps = ((time - self.start) / self.period).floor();
        (laps, time - laps * self.period)
    }
}

/// A cycle with copies either side. The ends of a spline are felt only nearby (by a factor 0.27
/// less at each knot), so one fitted to them all is periodic in the middle.
fn repeat(cycle: &[f64], advance: f64) -> Vec<f64> {
    let open = &cycle[..cycle.len() - 1];
    let copies = 32_usize.div_ceil(open.len()) as i32;
    (-copies..=copies)
        .flat_map(|lap| open.iter().map(move |y| y + f64::from(lap) * advance))
        .collect()
}

/// The parts of a tabulated motion. What is absent is zero.
#[derive(Default)]
pub struct Curves {
    pub x: Option<Curve>,
    pub y: Option<Curve>,
    /// β in radians.
    pub angle: Option<Curve>,
    /// A stream towards +x.
    pub speed: Option<Curve>,
}

impl Motion {
    /// The point `pivot` chords from the left edge follows `curves`, which are given until
    /// `end`, in a `stream` to which their speed is added.
    pub fn from_curves(curves: Curves, end: f64, pivot: f64, stream: Stream) -> Self {
        let Curves { x, y, angle, speed } = curves;
        let stream = match speed {
            None => stream,
            Some(speed) => {
                let carried = move |time| {
                    Dual64::new(
                        speed.integral(time) - speed.integral(0.0),
                        speed.at(time)[0],
                    )
                };
                let mean = carried(end).re / end;
                let downstream = [stream.downstream[0] + mean, stream.downstream[1]];
                Stream::new(downstream, move |time| {
                    let [x, y] = stream.carried(time);
                    [x + carried(time), y]
                })
            }
        };
        Self::of_pivot(pivot, stream, move |t| {
            let [x, y, angle] = [&x, &y, &angle].map(|curve| {
                let [value, rate, _] = curve.as_ref().map_or([0.0; 3], |curve| curve.at(t.re));
                Dual64::new(value, rate)
            });
            Pose { x, y, angle }
        })
    }
}
