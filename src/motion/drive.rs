//! What is prescribed of one plate, and the motion that this gives it through a stream.

use std::fmt;
use std::sync::Arc;

use num_dual::{Dual64, DualNum};

use super::{Formula, Kinematics, Pose, Stream};

/// The path of a plate's pivot in the tunnel frame, and its shape.
#[derive(Clone)]
pub struct Drive {
    /// The point that the pose places, in the plate's chords from its left edge.
    pub pivot: f64,
    pub chord: f64,
    /// dθ/ds, in `s` and `t`.
    pub curvature: Option<Formula>,
    pose: Arc<dyn Fn(Dual64) -> Pose + Send + Sync>,
}

impl Drive {
    pub fn pose(&self, time: f64) -> Pose {
        (self.pose)(Dual64::new(time, 1.0))
    }

    pub fn shift(&mut self, [x, y]: [f64; 2]) {
        let pose = self.pose.clone();
        self.pose = Arc::new(move |time| {
            let at = pose(time);
            Pose {
                x: at.x + x,
                y: at.y + y,
                ..at
            }
        });
    }

    /// The distance from the pivot to the centre of the straight plate.
    pub fn arm(&self) -> f64 {
        self.chord * (0.5 - self.pivot)
    }

    /// The straight plate as the still fluid sees it, once the stream has `carried` that so far.
    pub fn place(&self, Pose { x, y, angle }: Pose, carried: [Dual64; 2]) -> Kinematics {
        let (sin, cos) = angle.sin_cos();
        let x = x - carried[0] + cos * self.arm();
        let y = y - carried[1] + sin * self.arm();
        Kinematics {
            position: [x.re, y.re],
            angle: angle.re,
            velocity: [x.eps, y.eps],
            angular_velocity: angle.eps,
        }
    }
}

impl fmt::Debug for Drive {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Drive").field(&self.pose(0.0)).finish()
    }
}

/// A drive together with a stream.
#[derive(Clone, Debug)]
pub struct Motion {
    pub drive: Drive,
    pub stream: Stream,
}

impl Motion {
    /// Of a straight plate of unit chord.
    pub(super) fn of_pivot(
        pivot: f64,
        stream: Stream,
        pose: impl Fn(Dual64) -> Pose + Send + Sync + 'static,
    ) -> Self {
        let drive = Drive {
            pivot,
            chord: 1.0,
            curvature: None,
            pose: Arc::new(pose),
        };
        Self { drive, stream }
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

    /// The state at `time`. At zero, the velocities are those just after an impulsive start.
    pub fn at(&self, time: f64) -> Kinematics {
        (self.drive).place(self.drive.pose(time), self.stream.carried(time))
    }
}
