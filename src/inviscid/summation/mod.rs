//! The velocity that the free sheets induce on themselves and on the plate, shared among ranks:
//! by the direct sum, or by a fast one where that takes less work.

mod fast;
mod interpolation;
mod plan;
#[cfg(test)]
mod tests;
mod tree;

use self::fast::FastSum;
use super::blobs::{Blob, induce};
use super::{Vector, reset};
use crate::parallel::Team;

pub struct Summation {
    /// Absent if the tolerance allows only the direct sum.
    fast: Option<FastSum>,
    was_fast: bool,
    blobs: Vec<Blob>,
    targets: Vec<Vector>,
    velocities: Vec<Vector>,
}

impl Summation {
    /// For blobs of size `delta`. No velocity will err by more than `tolerance` times
    /// Σ |Γ| / 2π√(r² + δ²), the speed that the blobs could induce there if none cancelled.
    pub fn new(delta: f64, tolerance: f64) -> Self {
        Self {
            fast: FastSum::new(delta, tolerance),
            was_fast: false,
            blobs: Vec::new(),
            targets: Vec::new(),
            velocities: Vec::new(),
        }
    }

    /// This rank's share of the targets, which are the blobs and `probes`, and their velocities.
    /// The caller may add to those before [`Summation::gather`].
    pub fn sum_share(
        &mut self,
        blobs: impl Iterator<Item = Blob>,
        probes: &[Vector],
        team: &Team,
    ) -> (&[Vector], &mut [Vector]) {
        self.blobs.clear();
        self.blobs.extend(blobs);
        self.targets.clear();
        self.targets
            .extend(self.blobs.iter().map(|blob| blob.position));
        self.targets.extend(probes);
        reset(&mut self.velocities, self.targets.len(), [0.0; 2]);

        let direct_work = self.blobs.len() * self.targets.len();
        self.was_fast = self
            .fast
            .as_mut()
            .is_some_and(|fast| fast.beats(direct_work, &self.targets));
        if let Some(fast) = self.fast.as_mut().filter(|_| self.was_fast) {
            return fast.sum_share(&self.blobs, team);
        }
        let own = team.share(self.targets.len());
        let (targets, velocities) = (&self.targets[own.clone()], &mut self.velocities[own]);
        induce(&self.blobs, targets, velocities);
        (targets, velocities)
    }

    /// The blobs of the latest sum.
    pub fn blobs(&self) -> &[Blob] {
        &self.blobs
    }

    /// All ranks' velocities: the blobs', then the probes'.
    pub fn gather(&mut self, team: &Team) -> &[Vector] {
        match self.fast.as_mut().filter(|_| self.was_fast) {
            Some(fast) => fast.gather(&mut self.velocities, team),
            None => team.gather_shares(&mut self.velocities),
        }
        &self.velocities
    }
}
