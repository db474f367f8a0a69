//! The start and the end of MPI, and the way out when ranks cannot agree to end.
#![allow(unsafe_code)]

use std::{env, panic};

use mpi::topology::SimpleCommunicator;
use mpi::traits::Communicator;

use super::Team;
use crate::console;
use crate::error::Error;

/// Runs `work` on every rank of the job. It must be called before any thread is started.
pub fn with_world<T>(work: impl FnOnce(&Team) -> T) -> T {
    shorten_start_up();
    let universe = mpi::initialize().expect("MPI is started once");
    let team = Team::new(universe.world());

    // Unwinding would finalise MPI on this rank alone, and leave the others waiting for ever.
    let rank = team.rank();
    let describe = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        describe(panic);
        abort(&Error::Failure(format!(
            "rank {rank} hit a bug in platesim; the last checkpoint is still good for --restart"
        )));
    }));

    let result = work(&team);
    // A launcher kills the job when one rank exits with an error, so let rank 0 have its say first.
    team.wait_for_all();
    result
}

/// Ends every rank of the job at once.
pub(super) fn abort(error: &Error) -> ! {
    console::report(error);
    SimpleCommunicator::world().abort(error.exit_status().into())
}

/// Settings for Open MPI that the user has not made. Other libraries ignore them.
fn shorten_start_up() {
    // Without a launcher it would start a daemon, which only `MPI_Comm_spawn` needs.
    let settings = [("OMPI_MCA_ess_singleton_isolated", "1")];
    for (name, value) in settings {
        if env::var_os(name).is_none() {
            // SAFETY: the process has one thread until MPI starts.
            unsafe { env::set_var(name, value) };
        }
    }
}

/// The MPI library's name and version.
pub fn library_version() -> String {
    let text = mpi::environment::library_version().unwrap_or_default();
    let name = text.split([',', '\n']).next().unwrap_or_default();
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}
