//! Time → where the plate is and how fast it moves. Knows no solver.

mod formula;
mod kinematics;
mod pose;
mod study;
mod table;

use std::fmt;
use std::sync::Arc;

pub use formula::{Fault, Formula};
pub use kinematics::Kinematics;
pub use study::{Ramp, unit_tip_speed};
pub use table::{Curve, Curves, Samples, Smoothing};

/// A prescribed motion of the plate through still fluid.
#[derive(Clone)]
pub struct Motion(Arc<dyn Fn(f64) -> Kinematics + Send + Sync>);

impl Motion {
    pub fn new(at: impl Fn(f64) -> Kinematics + Send + Sync + 'static) -> Self {
        Self(Arc::new(at))
    }

    /// The state at `time`. At zero, the velocities are those just after an impulsive start.
    pub fn at(&self, time: f64) -> Kinematics {
        (self.0)(time)
    }
}

impl fmt::Debug for Motion {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Motion").field(&self.at(0.0)).finish()
    }
}
