//! Time → where a case puts the plate, and how the stream blows. Knows no solver.

mod direction;
mod drive;
mod formula;
mod kinematics;
mod pose;
mod sampling;
mod stream;
mod study;
mod table;
#[cfg(test)]
mod tests;

pub use direction::OncomingFlow;
pub use drive::{Drive, Motion};
pub use formula::{Fault, Formula, built_in_names, is_in_name};
pub use kinematics::Kinematics;
pub use pose::Pose;
pub use sampling::Pace;
pub use stream::Stream;
pub use study::{Ramp, unit_tip_speed};
pub use table::{Curve, Curves, Samples, Smoothing, largest, median, noise};
