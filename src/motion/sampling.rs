//! How fast and how abrupt a motion is, which is what a step must resolve.

use std::f64::consts::TAU;

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// The greatest speed of an edge through the fluid.
    pub speed: f64,
    /// That of a sine wave with the motion's range of velocity and its greatest acceleration.
    pub period: f64,
}

impl Pace {
    /// Times from 0 to `end` that never fall into step with a periodic motion, being multiples of
    /// the golden ratio.
    pub fn sample_times(end: f64) -> impl Iterator<Item = f64> + Clone {
        const GOLDEN: f64 = 0.618_033_988_749_895;
        (0..4000).map(move |i| (f64::from(i) * GOLDEN).fract() * end)
    }

    /// The faster and the more abrupt of the two.
    pub fn with(self, other: Self) -> Self {
        Self {
            speed: self.speed.max(other.speed),
            period: self.period.min(other.period),
        }
    }

    /// From `samples` looks at a plate's top speed and its velocities, which `at` gives at any time.
    pub fn of<const N: usize>(
        end_time: f64,
        samples: usize,
        mut at: impl FnMut(f64) -> (f64, [f64; N]),
    ) -> Self {
        let h = 1e-6 * end_time.min(1.0);
        let (mut low, mut high) = (at(0.0).1, at(0.0).1);
        let (mut speed, mut acceleration) = (0.0_f64, 0.0_f64);
        for time in Self::sample_times(end_time - h).take(samples) {
            let ((top, now), (_, next)) = (at(time), at(time + h));
            speed = speed.max(top);
            for k in 0..N {
                (low[k], high[k]) = (low[k].min(now[k]), high[k].max(now[k]));
                acceleration = acceleration.max((next[k] - now[k]).abs() / h);
            }
        }
        // A short run sees only part of the range; the floor also lets slight ripples pass.
        let amplitude = (0..N)
            .map(|k| (high[k] - low[k]) / 2.0)
            .fold(speed / 4.0, f64::max);
        Self {
            speed,
            period: TAU * amplitude / acceleration,
        }
    }
}
