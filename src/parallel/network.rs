//! What a team of several ranks needs from whatever carries its messages.

use std::sync::Arc;

use crate::error::Error;

/// [`Team`](super::Team) describes each call.
#[allow(missing_docs)]
pub trait Network: Send + Sync {
    fn rank(&self) -> usize;
    fn size(&self) -> usize;
    fn split(&self, group: Option<usize>) -> Option<Arc<dyn Network>>;

    fn sum(&self, values: &mut [f64]);
    fn max(&self, values: &mut [f64]);
    fn xor(&self, value: u64) -> u64;
    /// A rank that waits here for long sleeps, and one with a `failure` does not wait for ever.
    fn least(&self, value: usize, failure: Option<&Error>) -> usize;

    fn broadcast(&self, owner: usize, bytes: &mut [u8]);
    fn all_gather(&self, values: &mut [f64], end: &dyn Fn(usize) -> usize);

    fn all_to_all(&self, outgoing: &[f64], incoming: &mut [f64]);
    fn send_receive(&self, partner: usize, outgoing: &[f64], incoming: &mut [f64]);

    #[cfg(feature = "cli")]
    fn raw_communicator(&self) -> mpi::ffi::MPI_Comm;
}
