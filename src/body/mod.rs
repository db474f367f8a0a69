//! Where the plate is: each of its pivot's coordinates is prescribed, free or steered.
//!
//! `settings` has the plate's mass and mounting, `newton` its equations of motion, and `dynamics`
//! steps them. All is in the tunnel frame. `docs/free-motion.md` has the method.

mod dynamics;
mod newton;
mod settings;

pub use dynamics::Body;
pub use settings::{BodySettings, COORDINATES};
