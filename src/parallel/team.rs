//! A group of ranks, how work is split among them, and their reductions.

use std::cell::{Cell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use mpi::collective::SystemOperation;
use mpi::ffi::MPI_Comm;
use mpi::raw::AsRaw;
use mpi::topology::{Color, SimpleCommunicator};
use mpi::traits::{Communicator, CommunicatorCollectives, Equivalence, Root};

/// Part `index` of `0..count` cut into `parts` runs whose lengths differ by one at most.
pub fn share(count: usize, parts: usize, index: usize) -> Range<usize> {
    count * index / parts..count * (index + 1) / parts
}

/// What one rank has sent. A collective counts as one message, of this rank's contribution.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Traffic {
    pub messages: u64,
    pub bytes: u64,
}

/// The ranks that work on one thing. Clones refer to the same ranks.
#[derive(Clone)]
pub struct Team {
    /// Absent only in a team of one made without MPI.
    communicator: Option<Rc<SimpleCommunicator>>,
    rank: usize,
    size: usize,
    traffic: Rc<Cell<Traffic>>,
    scratch: RefCell<Vec<f64>>,
}

impl Team {
    pub fn new(communicator: SimpleCommunicator) -> Self {
        Self {
            rank: communicator.rank() as usize,
            size: communicator.size() as usize,
            communicator: Some(Rc::new(communicator)),
            traffic: Rc::default(),
            scratch: RefCell::default(),
        }
    }

    /// A team of one that needs no MPI, for unit tests and benchmarks.
    #[cfg(any(test, feature = "benchmarks"))]
    pub fn solo() -> Self {
        Self {
            communicator: None,
            rank: 0,
            size: 1,
            traffic: Rc::default(),
            scratch: RefCell::default(),
        }
    }

    pub fn rank(&self) -> usize {
        self.rank
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn is_root(&self) -> bool {
        self.rank == 0
    }

    /// This rank's even share of `0..count`.
    pub fn share(&self, count: usize) -> Range<usize> {
        share(count, self.size, self.rank)
    }

    /// A new team of the ranks that give the same `group`; none for a rank that gives none.
    pub fn split(&self, group: Option<usize>) -> Option<Self> {
        let Some(communicator) = &self.communicator else {
            return group.map(|_| self.clone());
        };
        let color = group.map_or(Color::undefined(), |group| Color::with_value(group as i32));
        communicator.split_by_color(color).map(Self::new)
    }

    /// Each value summed over the ranks. The last bits depend on the number of ranks.
    pub fn sum<const N: usize>(&self, values: [f64; N]) -> [f64; N] {
        self.reduce(values, SystemOperation::sum())
    }

    /// Replaces each value with its sum over the ranks.
    pub fn sum_in_place(&self, values: &mut [f64]) {
        if let Some(others) = self.others() {
            self.count_message(values);
            let mut ours = self.scratch.borrow_mut();
            ours.clear();
            ours.extend_from_slice(values);
            others.all_reduce_into(&ours[..], values, SystemOperation::sum());
        }
    }

    /// Gives every rank the values that rank `owner` holds.
    pub fn copy_from(&self, owner: usize, values: &mut [f64]) {
        if let Some(others) = self.others() {
            if self.rank == owner {
                self.count_message(values);
            }
            others.process_at_rank(owner as i32).broadcast_into(values);
        }
    }

    /// The largest of each value over the ranks. The values must not be NaN.
    pub fn max<const N: usize>(&self, values: [f64; N]) -> [f64; N] {
        self.reduce(values, SystemOperation::max())
    }

    /// The bitwise exclusive or over the ranks.
    pub fn xor(&self, value: u64) -> u64 {
        self.reduce([value], SystemOperation::bitwise_xor())[0]
    }

    fn reduce<T: Equivalence + Copy, const N: usize>(
        &self,
        values: [T; N],
        operation: SystemOperation,
    ) -> [T; N] {
        let mut result = values;
        if let Some(others) = self.others() {
            self.count_message(&values);
            others.all_reduce_into(&values[..], &mut result[..], operation);
        }
        result
    }

    /// What this rank has sent within this team so far.
    #[cfg(feature = "benchmarks")]
    pub fn traffic(&self) -> Traffic {
        self.traffic.get()
    }

    /// The communicator's C handle, for a library that does its own MPI; none in a team of one.
    pub fn raw_communicator(&self) -> Option<MPI_Comm> {
        self.others().map(AsRaw::as_raw)
    }

    /// The communicator, when there is anyone to talk to.
    pub(super) fn others(&self) -> Option<&SimpleCommunicator> {
        self.communicator.as_deref().filter(|_| self.size > 1)
    }

    pub(super) fn count_message<T>(&self, payload: &[T]) {
        let Traffic { messages, bytes } = self.traffic.get();
        self.traffic.set(Traffic {
            messages: messages + 1,
            bytes: bytes + size_of_val(payload) as u64,
        });
    }
}
