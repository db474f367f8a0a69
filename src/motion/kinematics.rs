//! The plate's state at one instant, and the change between its axes and the still fluid's.

use bytemuck::{Pod, Zeroable};

/// Position and velocity of the plate's centre in the frame of the still fluid (the lab frame).
///
/// In body axes the plate lies on −½ ≤ x ≤ ½, y = 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Kinematics {
    pub position: [f64; 2],
    /// β, anticlockwise, in radians.
    pub angle: f64,
    pub velocity: [f64; 2],
    /// Ω = dβ/dt.
    pub angular_velocity: f64,
}

impl Kinematics {
    /// The lab components of a vector given in body axes.
    pub fn to_lab(self, [along, across]: [f64; 2]) -> [f64; 2] {
        let (sin, cos) = self.angle.sin_cos();
        [cos * along - sin * across, sin * along + cos * across]
    }

    /// The tangential and normal components of a vector given in lab axes.
    pub fn to_body(self, [x, y]: [f64; 2]) -> [f64; 2] {
        let (sin, cos) = self.angle.sin_cos();
        [cos * x + sin * y, cos * y - sin * x]
    }

    /// Where a point given in body axes lies in the lab.
    pub fn locate(self, point: [f64; 2]) -> [f64; 2] {
        let [x, y] = self.to_lab(point);
        [self.position[0] + x, self.position[1] + y]
    }

    /// Where a point of the lab lies in body axes.
    pub fn within(self, [x, y]: [f64; 2]) -> [f64; 2] {
        self.to_body([x - self.position[0], y - self.position[1]])
    }

    /// The centre's velocity along the plate and normal to it.
    pub fn body_velocity(self) -> [f64; 2] {
        self.to_body(self.velocity)
    }

    /// The speed of the faster edge.
    pub fn edge_speed(self) -> f64 {
        let [along, across] = self.body_velocity();
        along.hypot(across.abs() + 0.5 * self.angular_velocity.abs())
    }
}
