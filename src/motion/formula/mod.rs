//! Expressions in the time `t`, and some in the position `s` too, with their exact rate of change.

mod expression;
mod faults;
mod integral;
mod program;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub use expression::Formula;
pub use faults::Fault;
pub use syntax::{built_in_names, is_in_name};

use std::sync::Arc;

use num_dual::Dual64;

use super::{Motion, Pose, Stream};
use integral::Integral;

impl Motion {
    /// The point `pivot` chords from the left edge is at `x`, `y`. The angle is in `unit`s of a
    /// radian.
    pub fn from_formulas(
        [x, y, angle]: [Formula; 3],
        unit: f64,
        pivot: f64,
        stream: Stream,
    ) -> Self {
        Self::of_pivot(pivot, stream, move |t| Pose {
            x: x.at(t.re),
            y: y.at(t.re),
            angle: angle.at(t.re) * unit,
        })
    }
}

impl Stream {
    /// Its velocity towards +x and +y.
    pub fn from_formulas(velocity: [Formula; 2]) -> Self {
        let downstream = [
            usual_speed(&velocity[0]),
            velocity[1].constant().unwrap_or(0.0),
        ];
        let parts = velocity
            .clone()
            .map(|speed| (speed.constant(), Integral::new(speed.clone()), speed));
        let mut stream = Self::new(downstream, move |time| {
            parts
                .each_ref()
                .map(|(steady, integral, speed)| match *steady {
                    Some(speed) => Dual64::new(time * speed, speed),
                    None => Dual64::new(integral.at(time), speed.at(time).re),
                })
        });
        // This needs no integral.
        stream.velocity = Arc::new(move |time| velocity.each_ref().map(|speed| speed.at(time).re));
        stream
    }
}

/// The median over the first 100 units of time, which a gust does not move; 0 for a stream that
/// blows to and fro.
fn usual_speed(stream: &Formula) -> f64 {
    let speeds = (0..997).map(|i| stream.at(f64::from(i) * 100.0 / 997.0).re);
    let mut speeds: Vec<_> = speeds.filter(|speed| speed.is_finite()).collect();
    speeds.sort_by(f64::total_cmp);
    let quartile = |n: usize| speeds.get(n * speeds.len() / 4).copied().unwrap_or(0.0);
    let spread = quartile(3) - quartile(1);
    if quartile(2).abs() > 0.1 * spread {
        quartile(2)
    } else {
        0.0
    }
}
