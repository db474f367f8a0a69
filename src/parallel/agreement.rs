//! Decisions that every rank must share.
//!
//! A rank that has to wait here for long sleeps, and leaves its core to those that work.

use std::thread;
use std::time::{Duration, Instant};

use mpi::collective::SystemOperation;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::{Team, world};
use crate::error::{Error, Result};

/// How long a rank that has failed waits for the others before it ends the job by force. They may
/// be stuck in a collective call of a library that the failed rank has left.
const PATIENCE: Duration = Duration::from_secs(15);
/// Waits shorter than this are not worth a sleep.
const SPIN: Duration = Duration::from_millis(2);
const LONGEST_NAP: Duration = Duration::from_millis(20);

impl Team {
    /// Fails on every rank if it failed on any, with the error of the first that did.
    pub fn agree<T>(&self, result: Result<T>) -> Result<T> {
        let error = result.as_ref().err();
        let first = self.least(error.map_or(self.size(), |_| self.rank()), error);
        if first == self.size() {
            return result;
        }
        Err(self.broadcast_from(first, error.cloned()))
    }

    /// Does `work` on rank 0 while the others sleep, and gives every rank its result.
    pub fn on_root<T: Serialize + DeserializeOwned>(
        &self,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let value = self.agree(self.is_root().then(work).transpose())?;
        Ok(self.broadcast_from(0, value))
    }

    /// The `value` of rank `source`, which must have one, and with no float that is not finite.
    pub fn broadcast_from<T: Serialize + DeserializeOwned>(
        &self,
        source: usize,
        value: Option<T>,
    ) -> T {
        let mine = value.filter(|_| self.rank() == source);
        let Some(others) = self.others() else {
            return mine.expect("the source has a value");
        };
        let mut bytes = serde_json::to_vec(&mine).expect("messages are plain data");
        let mut length = bytes.len();
        let sender = others.process_at_rank(source as i32);
        sender.broadcast_into(&mut length);
        bytes.resize(length, 0);
        sender.broadcast_into(&mut bytes[..]);
        mine.unwrap_or_else(|| serde_json::from_slice(&bytes).expect("the source sent a value"))
    }

    /// Sleeps until every rank has come here.
    pub fn wait_for_all(&self) {
        self.least(0, None);
    }

    /// The least `value` over the ranks. A rank with a `failure` does not wait for ever.
    fn least(&self, value: usize, failure: Option<&Error>) -> usize {
        let Some(others) = self.others() else {
            return value;
        };
        let mut least = value;
        let start = Instant::now();
        mpi::request::scope(|scope| {
            let minimum = SystemOperation::min();
            let mut request = others.immediate_all_reduce_into(scope, &value, &mut least, minimum);
            while let Err(pending) = request.test() {
                request = pending;
                match (start.elapsed(), failure) {
                    (waited, Some(error)) if waited > PATIENCE => world::abort(error),
                    (waited, _) if waited > SPIN => thread::sleep(LONGEST_NAP.min(waited / 16)),
                    _ => thread::yield_now(),
                }
            }
        });
        least
    }
}
