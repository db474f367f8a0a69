//! Settings and file systems that real clusters have. scripts/test-hosts.sh has those of two hosts.

use std::fs::{self, File};
use std::process::Command;

use crate::support::{BINARY, MODELS, Sandbox, TINY_CASE, can_trace, is_open_mpi, launcher};

/// Runs a case on two ranks, and gives the names of the files that they opened.
fn files_opened(sandbox: &Sandbox, prepare: impl Fn(&mut Command)) -> String {
    let mut command = Command::new(launcher());
    command.args("-n 2 strace --seccomp-bpf -f -A -o trace -e trace=openat".split(' '));
    command.args([BINARY, "case.in", "--overwrite", "output.snapshots=1"]);
    command
        .env("HOME", sandbox.path("home"))
        .env_remove("OMPI_MCA_pml");
    prepare(&mut command);
    sandbox.write("trace", "");
    sandbox.start(command).wait().succeeds();
    sandbox.read("trace")
}

#[test]
fn the_transport_in_a_sites_file_is_used() {
    if !is_open_mpi() {
        return;
    }
    let sandbox = Sandbox::with_case(TINY_CASE);
    // As on InfiniBand, but with UCX told to make do with shared memory.
    let site = "pml = ucx\nbtl = self\npml_ucx_tls = any\npml_ucx_devices = any\n";
    sandbox.write("site.conf", site);
    let mut command = sandbox.command(Some(2), "case.in");
    command
        .env("OMPI_MCA_mca_base_param_files", sandbox.path("site.conf"))
        .env("UCX_TLS", "self,posix")
        .env_remove("OMPI_MCA_pml");
    sandbox.start(command).wait().succeeds().says("on 2 ranks");
}

#[test]
fn mpi_makes_no_scratch_files_unless_someone_has_chosen_that() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    if !is_open_mpi() || !can_trace(&sandbox) {
        return;
    }
    let opened = files_opened(&sandbox, |_| {});
    assert!(opened.contains(".h5.partial\""));
    for scratch in [".h5.partial.", ".h5.partial-", "sem.OMPIO"] {
        assert!(!opened.contains(scratch), "{scratch}");
    }

    let choice = "# Ours.\nsharedfp = individual\n";
    sandbox.write("etc/openmpi-mca-params.conf", choice);
    sandbox.write("other/.openmpi/mca-params.conf", choice);
    let file = sandbox.path("etc/openmpi-mca-params.conf");
    for (name, value) in [
        ("OMPI_MCA_sharedfp", "individual".into()),
        ("OMPI_MCA_mca_base_param_files", file),
        ("OPAL_SYSCONFDIR", sandbox.path("etc")),
        ("HOME", sandbox.path("other")),
    ] {
        let opened = files_opened(&sandbox, |command| {
            command.env(name, &value).env("OMPI_MCA_pml", "ob1");
            command.env("OMPI_MCA_btl", "self,vader");
        });
        assert!(opened.contains(".h5.partial.data.1"), "{name}");
    }
}

/// As in the shell of `srun --pty bash`, where Open MPI lacks SLURM's PMI.
#[test]
fn a_slurm_step_of_one_task_without_pmi_runs_alone() {
    if !is_open_mpi() {
        return;
    }
    let sandbox = Sandbox::with_case(TINY_CASE);
    for arguments in ["check case.in", "case.in run.end_time=0.05"] {
        let mut command = sandbox.command(None, arguments);
        command.envs([
            ("SLURM_JOBID", "7"),
            ("SLURM_JOB_ID", "7"),
            ("SLURM_STEPID", "0"),
            ("SLURM_STEP_ID", "0"),
            ("SLURM_NODELIST", "node1"),
            ("SLURM_PROCID", "0"),
            ("SLURM_NTASKS", "4"),
            ("SLURM_STEP_NUM_TASKS", "1"),
            // A module's setting, which does not mean that there is a launcher.
            ("PMIX_MCA_gds", "hash"),
        ]);
        sandbox.start(command).wait().succeeds();
    }
}

/// MPICH always uses ROMIO; Open MPI does so when its own I/O is ruled out.
#[test]
fn romio_writes_to_a_directory_with_a_colon() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    for run in ["plain", "at-12:30"] {
        let mut command = sandbox.command(Some(2), &format!("case.in --out {run}"));
        command
            .arg("output.snapshots=1")
            .env("OMPI_MCA_io", "^ompio");
        sandbox.start(command).wait().succeeds();
        let extend = format!("case.in --out {run} --restart run.end_time=0.6");
        sandbox.run(&extend).succeeds().says("resuming from");
    }
    sandbox.assert_same_forces("plain", "at-12:30");
}

#[test]
fn the_binary_records_where_its_libraries_were_found() {
    let words_of = |command: &str| {
        let output = Command::new("sh").args(["-c", command]).output().unwrap();
        let text = String::from_utf8(output.stdout).unwrap();
        Vec::from_iter(text.split([' ', ':', '[', ']', '\n']).map(String::from))
    };
    let run_path = words_of(&format!("readelf -d '{BINARY}' | grep RUNPATH"));
    let flags = words_of("${MPICC:-mpicc} -show; [ \"$HDF5_DIR\" ] || pkg-config --libs hdf5");
    let folders = flags.iter().filter_map(|flag| flag.strip_prefix("-L"));
    for folder in folders {
        let is_the_systems = ["/usr/lib", "/usr/lib64"].contains(&folder);
        let is_the_systems = is_the_systems || folder.ends_with("-linux-gnu");
        let is_recorded = run_path.iter().any(|recorded| recorded == folder);
        assert_eq!(is_recorded, !is_the_systems, "{folder} in {run_path:?}");
    }
}

/// The test holds the lock, as an NFSv3 server may for a host that has crashed.
#[test]
fn a_dead_hosts_lock_can_be_cleared_as_the_message_says() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in --out run").succeeds();
    sandbox.write("run/.lock", "process 4321 on node17\n4320\n");
    let lock = File::open(sandbox.path("run/.lock")).unwrap();
    lock.lock().unwrap();
    let extend = "case.in --out run --restart run.end_time=0.6";
    let refused = sandbox.run(extend).exits(2);
    refused.says("on node17").says("remove run/.lock");

    fs::remove_file(sandbox.path("run/.lock")).unwrap();
    let resumed = sandbox.run(extend).succeeds();
    assert_eq!(resumed.count("resuming from"), MODELS.len());
}
