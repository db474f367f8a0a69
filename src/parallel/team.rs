//! A group of ranks, how work is split among them, and the numbers that they exchange.

use std::ops::Range;
use std::sync::Arc;

use super::network::Network;

/// Part `index` of `0..count` cut into `parts` runs whose lengths differ by one at most.
pub fn share(count: usize, parts: usize, index: usize) -> Range<usize> {
    count * index / parts..count * (index + 1) / parts
}

/// The ranks that work on one thing. Clones refer to the same ranks.
#[derive(Clone)]
pub struct Team {
    /// Absent in a team of one, which sends no messages.
    pub network: Option<Arc<dyn Network>>,
    rank: usize,
    size: usize,
}

impl Team {
    /// The ranks that `network` joins.
    pub fn over(network: Arc<dyn Network>) -> Self {
        Self {
            rank: network.rank(),
            size: network.size(),
            network: (network.size() > 1).then_some(network),
        }
    }

    /// A team of one, which needs no MPI.
    pub fn solo() -> Self {
        Self {
            network: None,
            rank: 0,
            size: 1,
        }
    }

    /// This rank's number, from zero.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// The number of ranks.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Whether this is rank 0.
    pub fn is_root(&self) -> bool {
        self.rank == 0
    }

    /// This rank's even share of `0..count`.
    pub fn share(&self, count: usize) -> Range<usize> {
        share(count, self.size, self.rank)
    }

    /// The ranks just below and just above this one, where there are any.
    pub fn neighbours(&self) -> [Option<usize>; 2] {
        let above = self.rank + 1;
        [
            self.rank.checked_sub(1),
            (above < self.size).then_some(above),
        ]
    }

    /// A new team of the ranks that give the same `group`; none for a rank that gives none.
    pub fn split(&self, group: Option<usize>) -> Option<Self> {
        match &self.network {
            Some(network) => network.split(group).map(Self::over),
            None => group.map(|_| Self::solo()),
        }
    }

    /// Each value summed over the ranks. The last bits depend on the number of ranks.
    pub fn sum<const N: usize>(&self, mut values: [f64; N]) -> [f64; N] {
        self.sum_in_place(&mut values);
        values
    }

    /// Replaces each value with its sum over the ranks.
    pub fn sum_in_place(&self, values: &mut [f64]) {
        self.communicate(|network| network.sum(values));
    }

    /// The largest of each value over the ranks. The values must not be NaN.
    pub fn max<const N: usize>(&self, mut values: [f64; N]) -> [f64; N] {
        self.communicate(|network| network.max(&mut values));
        values
    }

    /// The bitwise exclusive or over the ranks.
    pub fn xor(&self, value: u64) -> u64 {
        self.communicate(|network| network.xor(value))
            .unwrap_or(value)
    }

    /// Gives every rank the values that rank `owner` holds.
    pub fn broadcast<T: bytemuck::Pod>(&self, owner: usize, values: &mut [T]) {
        self.communicate(|network| network.broadcast(owner, bytemuck::cast_slice_mut(values)));
    }

    /// Completes `rows` on every rank, where each has filled in its [`Team::share`].
    pub fn all_gather_shares<const N: usize>(&self, rows: &mut [[f64; N]]) {
        let count = rows.len();
        self.all_gather(rows, |rank| share(count, self.size, rank).end);
    }

    /// Completes `rows` on every rank, where each has filled in a run of them, which starts
    /// where the previous rank's stops and stops before `end(rank)`.
    pub fn all_gather<const N: usize>(&self, rows: &mut [[f64; N]], end: impl Fn(usize) -> usize) {
        self.communicate(|network| {
            network.all_gather(rows.as_flattened_mut(), &|rank| N * end(rank))
        });
    }

    /// Cuts `outgoing` into equal parts, one for each rank, and collects the parts that are ours.
    pub fn all_to_all(&self, outgoing: &[f64], incoming: &mut [f64]) {
        if self
            .communicate(|network| network.all_to_all(outgoing, incoming))
            .is_none()
        {
            incoming.copy_from_slice(outgoing);
        }
    }

    /// Sends to `partner` and receives from it, both at once.
    pub fn send_receive(&self, partner: usize, outgoing: &[f64], incoming: &mut [f64]) {
        self.communicate(|network| network.send_receive(partner, outgoing, incoming));
    }

    /// The communicator's C handle, for a library that does its own MPI; none in a team of one.
    #[cfg(feature = "cli")]
    pub fn raw_communicator(&self) -> Option<mpi::ffi::MPI_Comm> {
        self.communicate(|network| network.raw_communicator())
    }

    fn communicate<T>(&self, call: impl FnOnce(&dyn Network) -> T) -> Option<T> {
        self.network.as_deref().map(call)
    }
}
