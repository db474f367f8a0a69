//! What `benches/` needs beyond [`Simulation`]. Not a stable interface.

use std::sync::Arc;

use crate::error::Result;
use crate::models::Memory;
pub use crate::parallel::{Network, Team, with_world};
use crate::simulation::{self, FORMAT, Simulation};

/// A copy of `original`, which is on one rank, that is shared among the ranks of `team`.
pub fn copy_to(team: &Team, original: &Simulation) -> Result<Simulation> {
    let mut state = Memory::default();
    original.write_state(&mut state)?;
    let mut copy = Simulation::start(Arc::clone(&original.case), original.kind, team)?;
    copy.read_state(FORMAT, original.history.step(), &state)?;
    Ok(copy)
}

/// The cells of the grid, or the points that the sheets will have at the end of the case.
pub fn elements(simulation: &Simulation) -> u64 {
    simulation::estimate(simulation.kind, &simulation.case).elements
}

/// The seconds that this rank has spent in each stage of the model's step.
pub fn stages(simulation: &Simulation) -> Vec<(&'static str, f64)> {
    simulation.model.profile().seconds().collect()
}
