//! How fast and how abrupt a motion is, which is what a step must resolve.

use std::f64::consts::TAU;

use super::Motion;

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

    pub fn of(motion: &Motion, end_time: f64) -> Self {
        let h = 1e-6 * end_time.min(1.0);
        let velocities = |time| {
            let plate = motion.at(time);
            let [u, v] = plate.velocity;
            [u, v, plate.angular_velocity / 2.0]
        };
        let (mut low, mut high) = (velocities(0.0), velocities(0.0));
        let (mut speed, mut acceleration) = (0.0_f64, 0.0_f64);
        for time in Self::sample_times(end_time - h) {
            let (now, next) = (velocities(time), velocities(time + h));
            speed = speed.max(motion.at(time).edge_speed());
            for k in 0..3 {
                (low[k], high[k]) = (low[k].min(now[k]), high[k].max(now[k]));
                acceleration = acceleration.max((next[k] - now[k]).abs() / h);
            }
        }
        // A short run sees only part of the range; the floor also lets slight ripples pass.
        let amplitude = (0..3)
            .map(|k| (high[k] - low[k]) / 2.0)
            .fold(speed / 4.0, f64::max);
        Self {
            speed,
            period: TAU * amplitude / acceleration,
        }
    }
}
