//! The job scripts' decision to requeue, with stand-ins for SLURM's commands.

use std::process::Command;

use crate::support::{BINARY, Finished, Sandbox, TINY_CASE, repository};

fn job(sandbox: &Sandbox, arguments: &str) -> Finished {
    job_under("env", sandbox, arguments)
}

fn job_under(launcher: &str, sandbox: &Sandbox, arguments: &str) -> Finished {
    let site = format!(
        "launcher='{launcher}' platesim='{BINARY}' max_requeues=1\nload_modules() {{ :; }}\n"
    );
    sandbox.write("site.sh", site);
    let script = format!(
        "squeue() {{ :; }}; scontrol() {{ echo scontrol \"$@\"; }}; source '{}'; run_until_done {arguments}",
        repository("jobs/common.sh").display()
    );
    let mut command = Command::new("bash");
    command
        .args(["-c", &script])
        .envs([("SLURM_JOB_ID", "7"), ("PLATESIM_JOBS", ".")]);
    command
        .env_remove("SLURM_RESTART_COUNT")
        .env_remove("SLURM_ARRAY_TASK_ID");
    sandbox.start(command).wait()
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
    job(&sandbox, "sweep case.in --out all")
        .exits(2)
        .says("single cases");
}

#[test]
fn a_warned_job_is_requeued_even_if_its_launcher_loses_the_exit_status() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let launcher = r#"trap '' USR1; "$@"; kill -USR1 $PPID; exit 0"#;
    sandbox.write("forgetful.sh", launcher);
    let job = |arguments| job_under("bash forgetful.sh", &sandbox, arguments);
    job("case.in run.end_time=400 --wall-limit 0:01 --out long")
        .exits(75)
        .says("scontrol requeue 7");
    assert_eq!(job("case.in --out short").succeeds().count("scontrol"), 0);
}
