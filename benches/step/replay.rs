//! Times each rank of a job that is larger than the machine.
//!
//! The ranks first do their work together, and each keeps all that it receives. Each can then do
//! it again alone, with a core and its cache to itself, and be handed what it would have received.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Instant;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use platesim::Error;
use platesim::benchmarks::{Network, Team};

#[derive(Clone, Default)]
pub struct MessageLog(Arc<Mutex<Messages>>);

#[derive(Default)]
struct Messages {
    received: Vec<Vec<u8>>,
    position: usize,
    traffic: Traffic,
}

/// A rank's messages since its traffic was last taken.
#[derive(Clone, Copy, Default)]
pub struct Traffic {
    /// The time spent on them here.
    pub seconds: f64,
    pub messages: f64,
    /// One for a message to a neighbour, and log₂ of the ranks for a collective.
    pub hops: f64,
    /// What it sends. A sum sends each value twice: to be added up, and to be spread.
    pub bytes: f64,
}

struct LoggedNetwork {
    log: MessageLog,
    /// The other ranks, unless this is a replay.
    live: Option<Arc<dyn Network>>,
    rank: usize,
    size: usize,
}

impl MessageLog {
    /// `team`, with its messages kept in this log.
    pub fn record(&self, team: &Team) -> Team {
        self.wrap(team, team.network.clone())
    }

    /// The same team from the start again, with the other ranks played by the log.
    pub fn replay(&self, team: &Team) -> Team {
        self.messages().position = 0;
        self.wrap(team, None)
    }

    pub fn take_traffic(&self) -> Traffic {
        std::mem::take(&mut self.messages().traffic)
    }

    fn wrap(&self, team: &Team, live: Option<Arc<dyn Network>>) -> Team {
        let (log, rank, size) = (self.clone(), team.rank(), team.size());
        Team::over(Arc::new(LoggedNetwork {
            log,
            live,
            rank,
            size,
        }))
    }

    fn messages(&self) -> MutexGuard<'_, Messages> {
        self.0.lock().expect("no holder panics")
    }
}

impl LoggedNetwork {
    /// Fills `values` by a `call` among so many `ranks`, in which they are sent so many `times`.
    fn receive<T: Pod>(
        &self,
        values: &mut [T],
        ranks: usize,
        times: usize,
        call: impl FnOnce(&dyn Network, &mut [T]),
    ) {
        let (start, messages) = (Instant::now(), &mut *self.log.messages());
        if let Some(live) = &self.live {
            call(live.as_ref(), values);
            messages.received.push(cast_slice(values).to_vec());
        } else {
            cast_slice_mut(values).copy_from_slice(&messages.received[messages.position]);
            messages.position += 1;
        }
        messages.traffic.messages += 1.0;
        messages.traffic.hops += (ranks as f64).log2().ceil();
        messages.traffic.bytes += (times * size_of_val(values)) as f64;
        messages.traffic.seconds += start.elapsed().as_secs_f64();
    }
}

impl Network for LoggedNetwork {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn split(&self, group: Option<usize>) -> Option<Arc<dyn Network>> {
        let (mut live, mut place) = (None, [0; 2]);
        self.receive(&mut place, self.size, 1, |network, place| {
            live = network.split(group);
            if let Some(part) = &live {
                place.copy_from_slice(&[part.rank(), part.size()]);
            }
        });
        let (log, [rank, size]) = (self.log.clone(), place);
        group.map(|_| {
            Arc::new(Self {
                log,
                live,
                rank,
                size,
            }) as Arc<dyn Network>
        })
    }

    fn sum(&self, values: &mut [f64]) {
        self.receive(values, self.size, 2, |live, values| live.sum(values));
    }

    fn max(&self, values: &mut [f64]) {
        self.receive(values, self.size, 2, |live, values| live.max(values));
    }

    fn xor(&self, value: u64) -> u64 {
        let mut all = [0];
        self.receive(&mut all, self.size, 2, |live, all| all[0] = live.xor(value));
        all[0]
    }

    fn least(&self, value: usize, failure: Option<&Error>) -> usize {
        let mut least = [0];
        self.receive(&mut least, self.size, 2, |live, least| {
            least[0] = live.least(value, failure)
        });
        least[0]
    }

    fn broadcast(&self, owner: usize, bytes: &mut [u8]) {
        self.receive(bytes, self.size, 1, |live, bytes| {
            live.broadcast(owner, bytes)
        });
    }

    fn all_gather(&self, values: &mut [f64], end: &dyn Fn(usize) -> usize) {
        self.receive(values, self.size, 1, |live, values| {
            live.all_gather(values, end)
        });
    }

    fn all_to_all(&self, outgoing: &[f64], incoming: &mut [f64]) {
        self.receive(incoming, self.size, 1, |live, incoming| {
            live.all_to_all(outgoing, incoming)
        });
    }

    fn send_receive(&self, partner: usize, outgoing: &[f64], incoming: &mut [f64]) {
        self.receive(incoming, 2, 1, |live, incoming| {
            live.send_receive(partner, outgoing, incoming)
        });
    }

    fn raw_communicator(&self) -> mpi::ffi::MPI_Comm {
        unreachable!("a logged team writes no files")
    }
}
