//! Times each rank of a team that is larger than the machine.
//!
//! The ranks first do their work as threads, and what they gather is kept. Each can then do it
//! again alone, with a core and its cache to itself, and be handed what it would have received.

use std::sync::{Arc, Barrier, Mutex};
use std::time::Instant;

use super::Team;
use super::network::{Network, Traffic};
use crate::error::Error;

type Messages = Arc<Mutex<Vec<Vec<f64>>>>;

/// The messages of a team that only gathers.
pub struct Rehearsal {
    size: usize,
    messages: Messages,
}

struct Player {
    rank: usize,
    size: usize,
    messages: Messages,
    /// The others, if they are there.
    company: Option<Arc<Barrier>>,
    /// When each message so far was delivered.
    cues: Mutex<Vec<Instant>>,
}

impl Rehearsal {
    pub fn record(size: usize, work: impl Fn(&Team) + Sync) -> Self {
        let messages = Messages::default();
        let (rehearsal, company) = (Self { size, messages }, Arc::new(Barrier::new(size)));
        std::thread::scope(|scope| {
            for rank in 0..size {
                let (player, work) = (rehearsal.player(rank, Some(company.clone())), &work);
                scope.spawn(move || work(&Team::over(player)));
            }
        });
        rehearsal
    }

    /// Does the same work as `rank` alone, and returns when each of its messages was delivered.
    pub fn replay(&self, rank: usize, work: impl FnOnce(&Team)) -> Vec<Instant> {
        let player = self.player(rank, None);
        work(&Team::over(player.clone()));
        player.cues.lock().unwrap().clone()
    }

    fn player(&self, rank: usize, company: Option<Arc<Barrier>>) -> Arc<Player> {
        Arc::new(Player {
            rank,
            size: self.size,
            messages: self.messages.clone(),
            company,
            cues: Mutex::default(),
        })
    }
}

macro_rules! only_gathers {
    ($($call:ident($($argument:ty),*) -> $result:ty;)*) => {
        $(fn $call(&self, $(_: $argument),*) -> $result {
            unreachable!("a rehearsed team only gathers")
        })*
    };
}

impl Network for Player {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn gather_runs(&self, values: &mut [f64], end: &dyn Fn(usize) -> usize) {
        let mut cues = self.cues.lock().unwrap();
        let own = self.rank.checked_sub(1).map_or(0, end)..end(self.rank);
        if let Some(company) = &self.company {
            let mut messages = self.messages.lock().unwrap();
            messages.resize(cues.len() + 1, vec![0.0; end(self.size - 1)]);
            messages[cues.len()][own.clone()].copy_from_slice(&values[own]);
            drop(messages);
            company.wait();
        }
        let message = &self.messages.lock().unwrap()[cues.len()];
        values[..message.len()].copy_from_slice(message);
        cues.push(Instant::now());
    }

    fn traffic(&self) -> Traffic {
        Traffic::default()
    }

    only_gathers! {
        split(Option<usize>) -> Option<Arc<dyn Network>>;
        sum(&mut [f64]) -> ();
        max(&mut [f64]) -> ();
        xor(u64) -> u64;
        least(usize, Option<&Error>) -> usize;
        copy_from(usize, &mut [u8]) -> ();
        deal(&[f64], &mut [f64]) -> ();
        trade(usize, &[f64], &mut [f64]) -> ();
    }

    #[cfg(feature = "cli")]
    only_gathers! { raw_communicator() -> mpi::ffi::MPI_Comm; }
}
