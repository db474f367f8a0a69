//! Gathering every rank's share on all of them.

use std::cell::RefCell;

use mpi::Count;
use mpi::datatype::PartitionMut;
use mpi::traits::CommunicatorCollectives;

use super::{Team, share};

#[derive(Default)]
struct Buffers {
    counts: Vec<Count>,
    offsets: Vec<Count>,
    outgoing: Vec<f64>,
}

thread_local! {
    /// Kept between calls, so that a time step allocates nothing.
    static BUFFERS: RefCell<Buffers> = RefCell::default();
}

impl Team {
    /// Completes `rows` on every rank, where each has filled in its [`Team::share`].
    pub fn gather_shares<const N: usize>(&self, rows: &mut [[f64; N]]) {
        let count = rows.len();
        self.gather_runs(rows, |rank| share(count, self.size(), rank).end);
    }

    /// Completes `rows` on every rank, where each has filled in a run of them, which starts
    /// where the previous rank's stops and stops before `end(rank)`.
    pub fn gather_runs<const N: usize>(&self, rows: &mut [[f64; N]], end: impl Fn(usize) -> usize) {
        let Some(others) = self.others() else {
            return;
        };
        BUFFERS.with_borrow_mut(
            |Buffers {
                 counts,
                 offsets,
                 outgoing,
             }| {
                counts.clear();
                offsets.clear();
                let mut start = 0;
                for rank in 0..self.size() {
                    let end =
                        Count::try_from(N * end(rank)).expect("too many values for MPI to count");
                    offsets.push(start);
                    counts.push(end - start);
                    start = end;
                }
                let values = rows.as_flattened_mut();
                let own = &values[offsets[self.rank()] as usize..][..counts[self.rank()] as usize];
                outgoing.clear();
                outgoing.extend_from_slice(own);
                self.count_message(own);
                let mut all = PartitionMut::new(values, &counts[..], &offsets[..]);
                others.all_gather_varcount_into(&outgoing[..], &mut all);
            },
        );
    }
}
