//! A team's messages, carried by MPI.

use std::cell::RefCell;
use std::sync::Arc;
use std::thread;
use std::time::{Duration, Instant};

use mpi::Count;
use mpi::collective::SystemOperation;
use mpi::datatype::PartitionMut;
use mpi::point_to_point::send_receive_into;
use mpi::raw::AsRaw;
use mpi::topology::{Color, SimpleCommunicator};
use mpi::traits::{Communicator, CommunicatorCollectives, Root};
use send_wrapper::SendWrapper;

use super::network::Network;
use crate::console;
use crate::error::Error;

/// How long a rank that has failed waits for the others before it ends the job by force. They may
/// be stuck in a collective call of a library that the failed rank has left.
const FAILURE_TIMEOUT: Duration = Duration::from_secs(15);
/// Waits shorter than this are not worth a sleep.
const LONGEST_SPIN: Duration = Duration::from_millis(2);
const LONGEST_SLEEP: Duration = Duration::from_millis(20);

struct Mpi {
    ranks: SimpleCommunicator,
    // Kept between calls, so that a time step allocates nothing.
    outgoing: RefCell<Vec<f64>>,
    counts_and_offsets: RefCell<[Vec<Count>; 2]>,
}

/// MPI is called from the thread that started it alone, which the wrapper enforces.
pub fn network(ranks: SimpleCommunicator) -> Arc<dyn Network> {
    Arc::new(SendWrapper::new(Mpi {
        ranks,
        outgoing: RefCell::default(),
        counts_and_offsets: RefCell::default(),
    }))
}

/// Ends every rank of the job at once.
pub fn abort(error: &Error) -> ! {
    console::report(error);
    SimpleCommunicator::world().abort(error.exit_status().into())
}

impl Mpi {
    /// A copy of `values` to send, as MPI may not receive where it sends from.
    fn send_buffer(&self, values: &[f64]) -> std::cell::RefMut<'_, Vec<f64>> {
        let mut outgoing = self.outgoing.borrow_mut();
        outgoing.clear();
        outgoing.extend_from_slice(values);
        outgoing
    }

    fn reduce(&self, values: &mut [f64], operation: SystemOperation) {
        let ours = self.send_buffer(values);
        self.ranks.all_reduce_into(&ours[..], values, operation);
    }
}

impl Network for SendWrapper<Mpi> {
    fn rank(&self) -> usize {
        self.ranks.rank() as usize
    }

    fn size(&self) -> usize {
        self.ranks.size() as usize
    }

    fn split(&self, group: Option<usize>) -> Option<Arc<dyn Network>> {
        let color = group.map_or(Color::undefined(), |group| Color::with_value(group as i32));
        self.ranks.split_by_color(color).map(network)
    }

    fn sum(&self, values: &mut [f64]) {
        self.reduce(values, SystemOperation::sum());
    }

    fn max(&self, values: &mut [f64]) {
        self.reduce(values, SystemOperation::max());
    }

    fn xor(&self, value: u64) -> u64 {
        let mut all = 0;
        (self.ranks).all_reduce_into(&value, &mut all, SystemOperation::bitwise_xor());
        all
    }

    fn least(&self, value: usize, failure: Option<&Error>) -> usize {
        let (mut least, start) = (value, Instant::now());
        mpi::request::scope(|scope| {
            let (ranks, minimum) = (&self.ranks, SystemOperation::min());
            let mut request = ranks.immediate_all_reduce_into(scope, &value, &mut least, minimum);
            while let Err(pending) = request.test() {
                request = pending;
                match (start.elapsed(), failure) {
                    (waited, Some(error)) if waited > FAILURE_TIMEOUT => abort(error),
                    (waited, _) if waited > LONGEST_SPIN => {
                        thread::sleep(LONGEST_SLEEP.min(waited / 16))
                    }
                    _ => thread::yield_now(),
                }
            }
        });
        least
    }

    fn broadcast(&self, owner: usize, bytes: &mut [u8]) {
        let owner = self.ranks.process_at_rank(owner as i32);
        owner.broadcast_into(bytes);
    }

    fn all_gather(&self, values: &mut [f64], end: &dyn Fn(usize) -> usize) {
        let [counts, offsets] = &mut *self.counts_and_offsets.borrow_mut();
        counts.clear();
        offsets.clear();
        let mut start = 0;
        for rank in 0..self.size() {
            let end = Count::try_from(end(rank)).expect("too many values for MPI to count");
            offsets.push(start);
            counts.push(end - start);
            start = end;
        }
        let ours = self.send_buffer(&values[offsets[self.rank()] as usize..end(self.rank())]);
        let mut all = PartitionMut::new(values, &counts[..], &offsets[..]);
        self.ranks.all_gather_varcount_into(&ours[..], &mut all);
    }

    fn all_to_all(&self, outgoing: &[f64], incoming: &mut [f64]) {
        self.ranks.all_to_all_into(outgoing, incoming);
    }

    fn send_receive(&self, partner: usize, outgoing: &[f64], incoming: &mut [f64]) {
        let partner = self.ranks.process_at_rank(partner as i32);
        send_receive_into(outgoing, &partner, incoming, &partner);
    }

    fn raw_communicator(&self) -> mpi::ffi::MPI_Comm {
        self.ranks.as_raw()
    }
}
