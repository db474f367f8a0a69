//! The direction of the flow that a plate meets over a run, which thrust and lift are measured by.

use std::f64::consts::TAU;

use super::{Motion, Pose};

type Vector = [f64; 2];

/// Long enough for a periodic gust or stroke to average out, and a single gust not to count.
const LONG: f64 = 1000.0;
/// A travel is steady if it covers this much of its share in each third of that time.
const STEADY: f64 = 0.9;
/// Samples over the long time, at a rate in step with no round period, and over the run.
const SAMPLES: [u32; 2] = [4618, 1009];

/// The stream, less any steady travel of the pivot, at even times over a long time and the run.
pub struct OncomingFlow {
    long: Vec<Vector>,
    run: Vec<Vector>,
    /// Over the run, without the pivot's stroke.
    smooth: Vec<Vector>,
}

impl OncomingFlow {
    /// The motion is not known beyond `last_time`.
    pub fn new(motion: &Motion, end_time: f64, last_time: f64) -> Self {
        let sample = |end: f64, count: u32| {
            let times = (0..count).map(|i| end * (f64::from(i) + 0.5) / f64::from(count));
            Vec::from_iter(
                times.map(|time| (motion.stream.velocity(time), motion.drive.pose(time))),
            )
        };
        let (mut horizon, run) = (LONG.min(last_time), sample(end_time, SAMPLES[1]));
        let mut long = sample(horizon, SAMPLES[0]);
        if !long
            .iter()
            .all(|([u, v], pose)| (u + v + pose.x.eps + pose.y.eps).is_finite())
        {
            (horizon, long) = (end_time, run.clone());
        }
        // A pivot that travels gains ground in each third of the time, and on the whole.
        let velocity = mean(long.iter().map(|(_, pose)| [pose.x.eps, pose.y.eps]));
        let evenness = [0, 1].map(|i| {
            let at = |index: usize| long[index].1.values()[i] * velocity[i].signum();
            let reach = (0..long.len())
                .map(|index| (at(index) - at(0)).abs())
                .fold(0.0, f64::max);
            let third = (long.len() - 1) / 3;
            let gains = (0..3).map(|n| at((n + 1) * third) - at(n * third));
            match velocity[i].abs() * horizon > 0.5 * reach {
                true => 3.0 * gains.fold(f64::INFINITY, f64::min) / reach,
                false => 0.0,
            }
        });
        // Beside a stream or a steady travel, an uneven one is a manoeuvre.
        let has_stream = run.iter().any(|(stream, _)| *stream != [0.0; 2]);
        let least = if has_stream || evenness.iter().any(|&even| even > STEADY) {
            STEADY
        } else {
            0.1
        };
        let travels = evenness.map(|even| f64::from(even > least));
        let travel = |(_, pose): &(Vector, Pose)| [0, 1].map(|i| travels[i] * pose.rates()[i]);
        let less = |stream: Vector, travel: Vector| [0, 1].map(|i| stream[i] - travel[i]);
        let usual = mean(run.iter().map(travel));
        Self {
            long: long.iter().map(|at| less(at.0, travel(at))).collect(),
            run: run.iter().map(|at| less(at.0, travel(at))).collect(),
            smooth: run.iter().map(|at| less(at.0, usual)).collect(),
        }
    }

    /// That of the mean flow over the run, in degrees; 0 if there is none to speak of. The mean
    /// over a long time is taken where the run bears it out, as it does not depend on where in a
    /// cycle the run ends.
    pub fn direction(&self) -> f64 {
        let [run, long] = [&self.run, &self.long].map(|flows| mean(flows.iter().copied()));
        let [speed, _] = mean(self.run.iter().map(|&flow| [size(flow), 0.0]));
        let turns = self.run.iter().map(|&flow| angle_between(run, flow));
        let is_clear = size(run) > 0.3 * speed;
        let allowed = match is_clear {
            true => (3.0 * turns.fold(0.0, f64::max)).min(20.0),
            false => 180.0,
        };
        let [x, y] = match size(long) > 0.02 * speed && angle_between(run, long) <= allowed {
            true if speed > 0.0 => long,
            _ if is_clear => run,
            _ => [1.0, 0.0],
        };
        // The mean of a flow that turns is good to a hundredth of a degree.
        let steps = if allowed < 1e-6 { 1e10 } else { 1e2 };
        let degrees = (y.atan2(x).to_degrees() * steps).round() / steps;
        if degrees == -180.0 { 180.0 } else { degrees }
    }

    /// The angle in degrees from `direction` that the flow is within for 98% of the run. Times when
    /// it is all but still do not count.
    pub fn turning_from(&self, direction: Vector) -> f64 {
        let least = 0.1 * self.smooth.iter().copied().map(size).fold(0.0, f64::max);
        let angle = |&flow: &Vector| f64::from(size(flow) > least) * angle_between(direction, flow);
        let mut angles = Vec::from_iter(self.smooth.iter().map(angle));
        angles.sort_by(f64::total_cmp);
        angles[angles.len() * 98 / 100]
    }
}

/// Under Hann's window, which leaves next to nothing of what is periodic.
fn mean(values: impl ExactSizeIterator<Item = Vector>) -> Vector {
    let count = values.len() as f64;
    values.zip(0..).fold([0.0; 2], |sum, (value, index)| {
        let weight = (1.0 - (TAU * (f64::from(index) + 0.5) / count).cos()) / count;
        [0, 1].map(|i| sum[i] + weight * value[i])
    })
}

fn size([x, y]: Vector) -> f64 {
    x.hypot(y)
}

fn angle_between([a, b]: Vector, [x, y]: Vector) -> f64 {
    (a * y - b * x).atan2(a * x + b * y).abs().to_degrees()
}
