//! Where the plate is, in dual numbers: each coordinate carries its exact rate of change.

use num_dual::Dual64;

/// The pivot's position in the tunnel frame, and the angle β in radians.
#[derive(Clone, Copy, Debug)]
pub struct Pose {
    pub x: Dual64,
    pub y: Dual64,
    pub angle: Dual64,
}

impl Pose {
    pub fn new(values: [f64; 3], rates: [f64; 3]) -> Self {
        let [x, y, angle] = [0, 1, 2].map(|i| Dual64::new(values[i], rates[i]));
        Self { x, y, angle }
    }

    pub fn values(self) -> [f64; 3] {
        [self.x.re, self.y.re, self.angle.re]
    }

    pub fn rates(self) -> [f64; 3] {
        [self.x.eps, self.y.eps, self.angle.eps]
    }
}
