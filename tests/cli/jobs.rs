//! The job scripts' decision to requeue, with stand-ins for SLURM's commands.

use std::process::Command;

use rustix::process::Signal;

use crate::support::{
    BINARY, Finished, Running, Sandbox, TINY_CASE, is_open_mpi, launcher, repository,
};

/// A launcher that is warned as its ranks end, and loses their status.
const FORGETFUL: &str = r#"trap '' USR1; "$@"; kill -USR1 $PPID; exit 0"#;

fn job(sandbox: &Sandbox, arguments: &str) -> Finished {
    job_under("env", sandbox, arguments)
}

fn job_under(launcher: &str, sandbox: &Sandbox, arguments: &str) -> Finished {
    start_job(launcher, sandbox, arguments, "").wait()
}

/// The job's shell runs `setting_up` first.
fn start_job(launcher: &str, sandbox: &Sandbox, arguments: &str, setting_up: &str) -> Running {
    let site = format!(
        "launcher='{launcher}' platesim='{BINARY}' max_requeues=1\nload_modules() {{ :; }}\n"
    );
    sandbox.write("site.sh", site);
    let script = format!(
        "{setting_up}\nsqueue() {{ :; }}; scontrol() {{ echo scontrol \"$@\"; }}; source '{}'; run_until_done {arguments}",
        repository("jobs/common.sh").display()
    );
    let mut command = Command::new("bash");
    command
        .args(["-c", &script])
        .envs([("SLURM_JOB_ID", "7"), ("PLATESIM_JOBS", ".")]);
    command
        .env_remove("SLURM_RESTART_COUNT")
        .env_remove("SLURM_ARRAY_TASK_ID");
    sandbox.start(command)
}

#[test]
fn a_job_stopped_by_hand_is_not_requeued() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let timed = job(
        &sandbox,
        "case.in run.end_time=400 --wall-limit 0:01 --out run",
    );
    timed.exits(75).says("scontrol requeue 7");
    sandbox.write("run/STOP", "");
    let stopped = job(&sandbox, "run/case.in").exits(75);
    assert_eq!(stopped.says("stopped by hand").count("scontrol"), 0);
}

#[test]
fn a_batch_is_requeued_unless_it_is_done_or_stopped_by_hand() {
    for batch in ["sweep case.in motion.kc=1,2", "converge case.in"] {
        let sandbox = Sandbox::with_case(TINY_CASE);
        let batch = format!("{batch} run.model=inviscid");
        let endless = format!("{batch} run.end_time=400 --out long");
        sandbox.write("long/STOP", "");
        let stopped = job(&sandbox, &endless).exits(75);
        assert_eq!(stopped.says("stopped by hand").count("scontrol"), 0);

        sandbox.write("forgetful.sh", FORGETFUL);
        let job = |arguments: String| job_under("bash forgetful.sh", &sandbox, &arguments);
        let timed = job(format!("{endless} --wall-limit 0:01"));
        timed.exits(75).says("scontrol requeue 7");
        let done = job(format!("{batch} --out short"));
        assert_eq!(done.succeeds().count("scontrol"), 0);
    }
}

/// As Intel MPI's `mpirun` is. It would die of USR1, and leave its ranks running.
#[test]
fn usr1_gets_past_a_launcher_that_is_a_shell_script() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.write("wrapper.sh", format!("{} -n 2 \"$@\"\nexit $?", launcher()));
    let arguments = "case.in run.end_time=4000 --out run";
    let job = start_job("sh wrapper.sh", &sandbox, arguments, "");
    let job = job.until(|| sandbox.path("run/viscous/forces.csv").exists());
    job.signal(Signal::USR1);
    job.wait().exits(75).says("scontrol requeue 7");
    assert_eq!(sandbox.json("run/summary.json")["status"], "stopped");
    assert!(!sandbox.checkpoints("run/viscous").is_empty());
}

#[test]
fn ranks_are_unbound_only_if_slurm_does_not_confine_them_and_nobody_has_chosen() {
    if !is_open_mpi() {
        return;
    }
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.write("site.conf", "hwloc_base_binding_policy = core\n");
    let unbinds = |launcher: &str, setting: &str| {
        let setting_up = format!(
            "unset OMPI_MCA_hwloc_base_binding_policy; SLURM_CPUS_ON_NODE=1; nproc() {{ echo 8; }}
             mpirun() {{ echo \"mpirun $*\"; }}; {setting}"
        );
        let job = start_job(launcher, &sandbox, "case.in", &setting_up).wait();
        job.succeeds().says("mpirun ").count("--bind-to none") > 0
    };
    assert!(unbinds("mpirun", ""));
    assert!(!unbinds("mpirun", "SLURM_CPUS_ON_NODE=8"));
    assert!(!unbinds("mpirun --map-by socket", ""));
    for choice in [
        "export OMPI_MCA_hwloc_base_binding_policy=core",
        "export OMPI_MCA_mca_base_param_files=$PWD/site.conf",
    ] {
        assert!(!unbinds("mpirun", choice), "{choice}");
    }
}

#[test]
fn a_warned_job_is_requeued_even_if_its_launcher_loses_the_exit_status() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.write("forgetful.sh", FORGETFUL);
    let job = |arguments| job_under("bash forgetful.sh", &sandbox, arguments);
    job("case.in run.end_time=400 --wall-limit 0:01 --out long")
        .exits(75)
        .says("scontrol requeue 7");
    assert_eq!(job("case.in --out short").succeeds().count("scontrol"), 0);
}
