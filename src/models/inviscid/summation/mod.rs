//! The velocity that the free sheets induce on themselves and on the plate, shared among ranks:
//! by the direct sum, or by a fast one where that takes less work.

mod fast;
mod interactions;
mod interpolation;
mod sites;
#[cfg(test)]
mod tests;

use self::fast::FastSum;
use super::Vector;
use super::blobs::{Blob, induce};
use super::ownership::Ownership;
use crate::parallel::Team;

pub struct Summation {
    core: f64,
    /// Absent if the tolerance allows only the direct sum.
    fast: Option<FastSum>,
    blobs: Vec<Blob>,
}

impl Summation {
    /// For blobs of size `delta`. No velocity will err by more than `tolerance` times
    /// Σ |Γ| / 2π√(r² + δ²), the speed that the blobs could induce there if none cancelled.
    pub fn new(delta: f64, tolerance: f64) -> Self {
        Self {
            core: delta * delta,
            fast: FastSum::new(delta, tolerance),
            blobs: Vec::new(),
        }
    }

    /// The first of the `targets` are blobs with these `strengths`. Finds the `velocities` at least
    /// of those that this rank owns, and at all the other targets.
    pub fn sum(
        &mut self,
        strengths: &[f64],
        targets: &[Vector],
        velocities: &mut Vec<Vector>,
        owners: Ownership,
        team: &Team,
    ) {
        velocities.resize(targets.len(), [0.0; 2]);
        if let Some(fast) = &mut self.fast
            && fast.is_cheaper_than(strengths.len() * targets.len(), targets)
        {
            return fast.sum(strengths, velocities, team);
        }
        let own = owners.share(team.rank(), targets.len());
        velocities[own.clone()].fill([0.0; 2]);
        self.sum_directly(
            strengths,
            targets,
            &targets[own.clone()],
            &mut velocities[own],
        );
        owners.gather(strengths.len(), &mut velocities[strengths.len()..], team);
    }

    /// Adds what blobs with these `strengths` and `positions` induce at `targets` to `velocities`.
    pub fn sum_directly(
        &mut self,
        strengths: &[f64],
        positions: &[Vector],
        targets: &[Vector],
        velocities: &mut [Vector],
    ) {
        self.blobs.clear();
        let blobs = positions.iter().zip(strengths);
        self.blobs
            .extend(blobs.map(|(&position, &circulation)| Blob {
                position,
                circulation,
                core: self.core,
            }));
        induce(&self.blobs, targets, velocities);
    }
}
