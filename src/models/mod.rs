//! What a simulation asks of a flow model: the plate's next state in, loads out.

mod arrays;
mod clock;
pub mod inviscid;
#[cfg(test)]
mod prescribed_driver;
mod profile;
mod step_history;
pub mod viscous;

pub use arrays::{Memory, Migrated, Sink, Slab, Source};
pub use clock::{Clock, ROUNDING, reaches};
#[cfg(test)]
pub use prescribed_driver::PrescribedDriver;
pub use profile::Profile;
pub use step_history::{Bdf2, StepHistory};

use crate::error::Result;

/// Loads of the fluid on the plate, per ρU²L (ρU²L² for the moment).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Loads {
    /// Along (−sin β, cos β).
    pub normal: f64,
    /// Along (cos β, sin β), from the left edge to the right.
    pub tangential: f64,
    /// Anticlockwise about the centre.
    pub moment: f64,
}

/// The size of a run, known before any memory is taken.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// Grid cells, or sheet points at the end.
    pub elements: u64,
    pub steps: u64,
    /// Memory on one rank, without the libraries'.
    pub bytes: u64,
    /// Rough time on one core: enough to order runs by length.
    pub seconds: f64,
    /// The most ranks that the model can put to work.
    pub most_ranks: usize,
}

/// A flow model. Every rank of its team makes the same calls and gets the same answers.
pub trait Model: Send {
    /// The relative cost of the first `step` steps, from which the time left is judged.
    fn work_until(&self, step: u64) -> f64;

    /// Takes the latest step of `course`. An error says when the run diverged and what to change.
    fn advance(&mut self, course: &StepHistory) -> Result<Loads>;

    /// The tangential force that a unit of acceleration along the plate meets within a step whose
    /// BDF2 weight is `tau`. Across the plate and in rotation, potential flow gives the like.
    fn added_mass(&self, tau: f64) -> f64;

    /// The loads after the latest step.
    fn loads(&self) -> Loads;

    /// The model's own columns of the force table.
    fn extra_columns(&self) -> &'static [&'static str];

    /// Their values after the latest step.
    fn extra_values(&self) -> &[f64];

    /// Pairs of position along the plate, −½ to ½, and the pressure below less that above.
    fn pressure_jump(&self) -> Vec<[f64; 2]>;

    /// The flow at `points` in body axes: the velocity in the lab frame, along those axes, and the
    /// pressure. What the model does not know is NaN. It leaves later results unchanged.
    fn probe(&mut self, points: &[[f64; 2]], flow: &mut [[f64; 3]]);

    /// Writes all that [`Model::restore`] needs to go on exactly, on any number of ranks.
    fn save(&self, sink: &mut dyn Sink) -> Result<()>;

    /// Puts a new model into the state that was saved at the end of `course`.
    fn restore(&mut self, course: &StepHistory, source: &dyn Source) -> Result<()>;

    /// Writes the flow for people to look at. It leaves the run's later results unchanged.
    fn snapshot(&mut self, course: &StepHistory, sink: &mut dyn Sink) -> Result<()>;

    /// Doubts about accuracy that the user must see beside the results. They survive a restart.
    fn warnings(&self) -> Vec<String>;

    /// Where this rank's time has gone.
    fn profile(&self) -> &Profile;
}
