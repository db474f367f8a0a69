//! The velocity that the free sheets induce on themselves and on the plate, shared among ranks.

use super::blobs::{Blob, induce};
use super::{Vector, reset};
use crate::parallel::Team;

pub struct Summation {
    blobs: Vec<Blob>,
    targets: Vec<Vector>,
    velocities: Vec<Vector>,
}

impl Summation {
    pub fn new(_delta: f64, _tolerance: f64) -> Self {
        Self {
            blobs: Vec::new(),
            targets: Vec::new(),
            velocities: Vec::new(),
        }
    }

    /// This rank's share of the targets, which are the blobs and `probes`, and their velocities.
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
        let own = team.share(self.targets.len());
        let (targets, velocities) = (&self.targets[own.clone()], &mut self.velocities[own]);
        induce(&self.blobs, targets, velocities);
        (targets, velocities)
    }

    /// All ranks' velocities: the blobs', then the probes'.
    pub fn gather(&mut self, team: &Team) -> &[Vector] {
        team.gather_shares(&mut self.velocities);
        &self.velocities
    }
}
