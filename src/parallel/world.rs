//! The start and the end of MPI.
#![allow(unsafe_code)]

use std::{env, panic, process};

use super::{Team, over_mpi, site};
use crate::console;
use crate::error::Error;

/// Runs `work` on every rank of the job. It must be called before any thread is started.
pub fn with_world<T>(work: impl FnOnce(&Team) -> T) -> T {
    set_library_defaults();
    if is_alone() {
        end_on_panic(0, |error| {
            console::report(error);
            process::exit(error.exit_status().into())
        });
        return work(&Team::solo());
    }
    // A sweep has a second thread, which makes no MPI call.
    let started = mpi::initialize_with_threading(mpi::Threading::Funneled);
    let (universe, _) = started.expect("MPI is started once");
    let team = Team::over(over_mpi::network(universe.world()));
    end_on_panic(team.rank(), over_mpi::abort);

    let result = work(&team);
    // A launcher kills the job when one rank exits with an error, so let rank 0 report it first.
    team.wait_for_all();
    result
}

/// Unwinding would finalise MPI on this rank alone, and leave the others waiting for ever.
fn end_on_panic(rank: usize, end: fn(&Error) -> !) {
    let describe = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        describe(panic);
        end(&Error::Failure(format!(
            "rank {rank} hit a bug in platesim; the last checkpoint is still good for --restart"
        )));
    }));
}

/// Settings that the libraries read from the environment, unless a site or a user has made them.
fn set_library_defaults() {
    let mut settings = Vec::new();
    if env::var_os("HDF5_USE_FILE_LOCKING").is_none() {
        // HDF5's own locks fail on many parallel file systems, and the directory has one already.
        settings.push(("HDF5_USE_FILE_LOCKING", "FALSE"));
    }
    if is_open_mpi() && !site::may_have_set("sharedfp") {
        // Shared file pointers go unused, and each way of keeping them does harm: `lockedfile` and
        // `individual` make scratch files for every rank, and `sm` has a semaphore that outlives a
        // killed job and can hang the next. One must be offered, but at -1 it is never chosen.
        settings.push(("OMPI_MCA_sharedfp", "sm"));
        settings.push(("OMPI_MCA_sharedfp_sm_priority", "-1"));
    }
    for (name, value) in settings {
        // SAFETY: the process has one thread until MPI starts.
        unsafe { env::set_var(name, value) };
    }
}

/// Whether Open MPI would find no launcher. It would then start a daemon and search for a network,
/// which a login node may lack, to serve one rank that needs neither.
fn is_alone() -> bool {
    let launchers = [
        "OMPI_COMM_WORLD_",
        "PMIX_RANK",
        "PMI_RANK",
        "PMI_FD",
        "ALPS_",
        "FLUX_",
    ];
    is_open_mpi() && !launchers.into_iter().any(site::has_variable) && !is_step_of_many_tasks()
}

/// Without PMI, Open MPI aborts in any SLURM step, even the shell of `srun --pty bash`. So it is
/// started only where there are other tasks for it to find.
fn is_step_of_many_tasks() -> bool {
    let counts = ["SLURM_STEP_NUM_TASKS", "SLURM_NTASKS", "SLURM_NPROCS"];
    let tasks = counts.into_iter().find_map(|name| env::var(name).ok());
    site::has_variable("SLURM_STEP") && tasks.is_some_and(|tasks| tasks != "1")
}

fn is_open_mpi() -> bool {
    library_version().starts_with("Open MPI")
}

pub fn host_name() -> String {
    let system = rustix::system::uname();
    system.nodename().to_string_lossy().into_owned()
}

/// The MPI library's name and version.
pub fn library_version() -> String {
    let text = mpi::environment::library_version().unwrap_or_default();
    let name = text.split([',', '\n']).next().unwrap_or_default();
    name.split_whitespace().collect::<Vec<_>>().join(" ")
}
