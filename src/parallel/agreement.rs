//! Decisions that every rank must share.
//!
//! A rank that has to wait here for long sleeps, and leaves its core to those that work.

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Team;
use crate::error::{Error, Result};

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
        if self.size() == 1 {
            return mine.expect("the source has a value");
        }
        let mut bytes = serde_json::to_vec(&mine).expect("messages are plain data");
        let mut length = [bytes.len()];
        self.broadcast(source, &mut length);
        bytes.resize(length[0], 0);
        self.broadcast(source, &mut bytes);
        mine.unwrap_or_else(|| serde_json::from_slice(&bytes).expect("the source sent a value"))
    }

    /// The values of the ranks that have one, in their order.
    pub fn collect<T: Clone + Serialize + DeserializeOwned>(&self, value: Option<T>) -> Vec<T> {
        let mut has_one = vec![0.0; self.size()];
        has_one[self.rank()] = value.is_some().into();
        self.sum_in_place(&mut has_one);
        let sources = (0..self.size()).filter(|&rank| has_one[rank] > 0.0);
        Vec::from_iter(sources.map(|rank| self.broadcast_from(rank, value.clone())))
    }

    /// Sleeps until every rank has come here.
    pub fn wait_for_all(&self) {
        self.least(0, None);
    }

    /// The least `value` over the ranks. A rank with a `failure` does not wait for ever.
    fn least(&self, value: usize, failure: Option<&Error>) -> usize {
        (self.network.as_ref()).map_or(value, |network| network.least(value, failure))
    }
}
