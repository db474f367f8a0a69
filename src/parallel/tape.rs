//! Times each rank of a job that is larger than the machine.
//!
//! The ranks first do their work together, and each keeps all that it receives. Each can then do
//! it again alone, with a core and its cache to itself, and be handed what it would have received.

use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Instant;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::Team;
use super::network::Network;
use crate::error::Error;

#[derive(Clone, Default)]
pub struct Tape(Arc<Mutex<Reel>>);

#[derive(Default)]
struct Reel {
    received: Vec<Vec<u8>>,
    position: usize,
    tally: Tally,
}

/// A rank's messages since its tally was last taken.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    /// The time spent on them here.
    pub seconds: f64,
    pub messages: f64,
    /// One for a message to a neighbour, and log₂ of the ranks for a collective.
    pub hops: f64,
    /// What it sends. A sum sends each value twice: to be added up, and to be spread.
    pub bytes: f64,
}

struct Player {
    tape: Tape,
    /// The other ranks, unless this is a replay.
    live: Option<Arc<dyn Network>>,
    rank: usize,
    size: usize,
}

impl Tape {
    /// `team`, with its messages kept on this tape.
    pub fn record(&self, team: &Team) -> Team {
        self.play(team, team.network.clone())
    }

    /// The same team from the start again, with the other ranks played by the tape.
    pub fn replay(&self, team: &Team) -> Team {
        self.reel().position = 0;
        self.play(team, None)
    }

    pub fn take_tally(&self) -> Tally {
        std::mem::take(&mut self.reel().tally)
    }

    fn play(&self, team: &Team, live: Option<Arc<dyn Network>>) -> Team {
        let (tape, rank, size) = (self.clone(), team.rank(), team.size());
        Team::over(Arc::new(Player {
            tape,
            live,
            rank,
            size,
        }))
    }

    fn reel(&self) -> MutexGuard<'_, Reel> {
        self.0.lock().expect("no holder panics")
    }
}

impl Player {
    /// Fills `values` by a `call` among so many `ranks`, in which they are sent so many `times`.
    fn receive<T: Pod>(
        &self,
        values: &mut [T],
        ranks: usize,
        times: usize,
        call: impl FnOnce(&dyn Network, &mut [T]),
    ) {
        let (start, reel) = (Instant::now(), &mut *self.tape.reel());
        if let Some(live) = &self.live {
            call(live.as_ref(), values);
            reel.received.push(cast_slice(values).to_vec());
        } else {
            cast_slice_mut(values).copy_from_slice(&reel.received[reel.position]);
            reel.position += 1;
        }
        reel.tally.messages += 1.0;
        reel.tally.hops += (ranks as f64).log2().ceil();
        reel.tally.bytes += (times * size_of_val(values)) as f64;
        reel.tally.seconds += start.elapsed().as_secs_f64();
    }
}

impl Network for Player {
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
        let (tape, [rank, size]) = (self.tape.clone(), place);
        group.map(|_| {
            Arc::new(Self {
                tape,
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

    fn copy_from(&self, owner: usize, bytes: &mut [u8]) {
        self.receive(bytes, self.size, 1, |live, bytes| {
            live.copy_from(owner, bytes)
        });
    }

    fn gather_runs(&self, values: &mut [f64], end: &dyn Fn(usize) -> usize) {
        self.receive(values, self.size, 1, |live, values| {
            live.gather_runs(values, end)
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

    #[cfg(feature = "cli")]
    fn raw_communicator(&self) -> mpi::ffi::MPI_Comm {
        unreachable!("a taped team writes no files")
    }
}
