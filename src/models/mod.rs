//! What a simulation asks of a flow model: how its loads respond to the plates' velocities, and
//! then the flow that goes with what the plates did.

mod added_mass;
mod arrays;
mod clock;
pub mod inviscid;
#[cfg(test)]
mod prescribed_driver;
mod profile;
mod response;
mod step_history;
pub mod viscous;

pub use added_mass::AddedMass;
pub use arrays::{Memory, Migrated, Sink, Slab, Source};
pub use clock::{Clock, passes_multiple, reaches};
#[cfg(test)]
pub use prescribed_driver::PrescribedDriver;
pub use profile::Profile;
pub use response::Response;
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

impl Loads {
    /// In the order of a plate's velocities: along, across and in rotation.
    pub(crate) fn generalised(self) -> [f64; 3] {
        [self.tangential, self.normal, self.moment]
    }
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

    /// Refuses to go on from the end of `history`, while the state is still fit to be saved.
    fn check(&self, _history: &StepHistory) -> Result<()> {
        Ok(())
    }

    /// Starts the latest step of `history`, whose plates are where extrapolation expects them, and
    /// says how the loads at its end will respond to the plates' velocities.
    fn predict(&mut self, history: &StepHistory, response: &mut Response) -> Result<()>;

    /// Finishes that step, now that `history` and `response` have what the plates did. An error says when the run
    /// diverged and what to change.
    fn correct(&mut self, history: &StepHistory, response: &Response) -> Result<()>;

    /// The loads on a plate after the latest step, in the axes of its frame and about its origin.
    fn loads(&self, plate: usize) -> Loads;

    /// The generalised load on each of that plate's modes.
    fn modal_loads(&self, _plate: usize) -> &[f64] {
        &[]
    }

    /// The model's own columns of the force table.
    fn extra_columns(&self) -> &'static [&'static str];

    /// Their values for a plate after the latest step.
    fn extra_values(&self, plate: usize) -> &[f64];

    /// Pairs of place along a plate, in its chords from its middle, and the pressure below less
    /// that above.
    fn pressure_jump(&self, plate: usize) -> Vec<[f64; 2]>;

    /// The velocity and the pressure at `points`, which it may overwrite, in the frame of the still
    /// fluid. What the model does not know is NaN. It leaves later results unchanged.
    fn probe(&mut self, history: &StepHistory, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]);

    /// Writes all that [`Model::restore`] needs to go on exactly, on any number of ranks.
    fn save(&self, sink: &mut dyn Sink) -> Result<()>;

    /// Puts a new model into the state that was saved at the end of `history`.
    fn restore(&mut self, history: &StepHistory, source: &dyn Source) -> Result<()>;

    /// Writes the flow for people to look at. It leaves the run's later results unchanged.
    fn snapshot(&mut self, history: &StepHistory, sink: &mut dyn Sink) -> Result<()>;

    /// Warnings about accuracy that the user must see beside the results. They survive a restart.
    fn warnings(&self) -> Vec<String>;

    /// Where this rank's time has gone.
    fn profile(&self) -> &Profile;
}
