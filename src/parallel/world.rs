//! The start and the end of MPI.
#![allow(unsafe_code)]

use std::{env, panic};

use super::Team;
use super::over_mpi::{self, abort};
use crate::error::Error;

/// Runs `work` on every rank of the job. It must be called before any thread is started.
pub fn with_world<T>(work: impl FnOnce(&Team) -> T) -> T {
    set_library_defaults();
    // A sweep has a second thread, which makes no MPI call.
    let started = mpi::initialize_with_threading(mpi::Threading::Funneled);
    let (universe, _) = started.expect("MPI is started once");
    let team = Team::over(over_mpi::network(universe.world()));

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

/// Settings that the libraries read from the environment, unless the user has made them.
fn set_library_defaults() {
    let mut settings = vec![
        // Without a launcher, Open MPI would start a daemon that only `MPI_Comm_spawn` needs.
        ("OMPI_MCA_ess_singleton_isolated", "1"),
        // Shared file pointers go unused, but Open MPI insists on a component for them. Of the
        // others, one needs file locks, and one has a semaphore named after the file, which
        // outlives a killed job and can hang the next.
        ("OMPI_MCA_sharedfp", "individual"),
        // HDF5's own locks fail on many parallel file systems, and the directory has one already.
        ("HDF5_USE_FILE_LOCKING", "FALSE"),
    ];
    if is_on_one_machine() {
        // Shared memory serves, and the search for a network takes longer than a short run.
        settings.push(("OMPI_MCA_pml", "ob1"));
    }
    for (name, value) in settings {
        if env::var_os(name).is_none() {
            // SAFETY: the process has one thread until MPI starts.
            unsafe { env::set_var(name, value) };
        }
    }
}

/// True only if it is certain: Open MPI's launcher says so, or there is no launcher.
fn is_on_one_machine() -> bool {
    let other_launchers = ["PMIX_RANK", "PMI_RANK", "SLURM_PROCID"];
    match env::var_os("OMPI_COMM_WORLD_SIZE") {
        Some(size) => env::var_os("OMPI_COMM_WORLD_LOCAL_SIZE") == Some(size),
        None => other_launchers
            .iter()
            .all(|name| env::var_os(name).is_none()),
    }
}

/// The MPI library's name and version.
pub fn library_version() -> String {
    let text = mpi::environment::library_version().unwrap_or_default();
    let name = text.split([',', '\n']).next().unwrap_or_default();
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}
