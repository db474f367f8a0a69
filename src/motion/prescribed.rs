//! A motion as a case gives it: the path of a pivot through a stream.

use std::fmt;
use std::sync::Arc;

use num_dual::{Dual64, DualNum};

use super::{Kinematics, Pose, Stream};

#[derive(Clone)]
pub struct Motion {
    /// The point that the pose places, in chords from the left edge.
    pub pivot: f64,
    pub stream: Stream,
    pose: Arc<dyn Fn(Dual64) -> Pose + Send + Sync>,
}

impl Motion {
    pub(super) fn of_pivot(
        pivot: f64,
        stream: Stream,
        pose: impl Fn(Dual64) -> Pose + Send + Sync + 'static,
    ) -> Self {
        Self {
            pivot,
            stream,
            pose: Arc::new(pose),
        }
    }

    /// Any motion of the centre through still fluid.
    #[cfg(test)]
    pub fn new(at: impl Fn(f64) -> Kinematics + Send + Sync + 'static) -> Self {
        Self::of_pivot(0.5, Stream::steady([0.0; 2]), move |time| {
            let plate = at(time.re);
            let ([x, y], [u, v]) = (plate.position, plate.velocity);
            Pose::new([x, y, plate.angle], [u, v, plate.angular_velocity])
        })
    }

    pub fn pose(&self, time: f64) -> Pose {
        (self.pose)(Dual64::new(time, 1.0))
    }

    /// The state at `time`. At zero, the velocities are those just after an impulsive start.
    pub fn at(&self, time: f64) -> Kinematics {
        self.place(self.pose(time), self.stream.carried(time))
    }

    /// The plate as the still fluid sees it, once the stream has `carried` that so far.
    pub fn place(&self, Pose { x, y, angle }: Pose, carried: [Dual64; 2]) -> Kinematics {
        let ((sin, cos), to_centre) = (angle.sin_cos(), 0.5 - self.pivot);
        let x = x - carried[0] + cos * to_centre;
        let y = y - carried[1] + sin * to_centre;
        Kinematics {
            position: [x.re, y.re],
            angle: angle.re,
            velocity: [x.eps, y.eps],
            angular_velocity: angle.eps,
        }
    }
}

impl fmt::Debug for Motion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Motion").field(&self.at(0.0)).finish()
    }
}
