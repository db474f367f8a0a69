//! Where the plate is, in dual numbers: each coordinate carries its exact rate of change.

use num_dual::{Dual64, DualNum};

use super::{Kinematics, Motion};

/// The position of a point of the plate, and the angle β in radians.
pub struct Pose {
    pub x: Dual64,
    pub y: Dual64,
    pub angle: Dual64,
}

impl Motion {
    /// The motion in which the point `pivot` chords from the left edge follows `pose`.
    pub(super) fn of_pivot(
        pivot: f64,
        pose: impl Fn(Dual64) -> Pose + Send + Sync + 'static,
    ) -> Self {
        let to_centre = 0.5 - pivot;
        Self::new(move |time| {
            let Pose { x, y, angle } = pose(Dual64::new(time, 1.0));
            let (sin, cos) = angle.sin_cos();
            let (x, y) = (x + cos * to_centre, y + sin * to_centre);
            Kinematics {
                position: [x.re, y.re],
                angle: angle.re,
                velocity: [x.eps, y.eps],
                angular_velocity: angle.eps,
            }
        })
    }
}
