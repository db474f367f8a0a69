//! Faults in the middle of a run end the whole job with a message, and cost only the latest work.

use std::process::Command;

use rustix::process::{Resource, Rlimit, prlimit};

use crate::support::{BINARY, ENDLESS, MODELS, Sandbox, TINY_CASE, launcher, skip};

/// Takes `run` a little beyond its newest checkpoint, and compares it with an unbroken run.
fn assert_restarts(sandbox: &Sandbox, case: &str, model: &str) {
    let newest = sandbox.checkpoints(&format!("run/{model}")).pop().unwrap();
    let time = hdf5::File::open(sandbox.path(&newest))
        .unwrap()
        .attr("time")
        .unwrap()
        .read_scalar::<f64>();
    let case = format!(
        "{case} run.end_time={} output.snapshots=0",
        time.unwrap() + 0.05
    );
    let restart = sandbox.mpirun(2, &format!("{case} --out run --restart"));
    restart.succeeds().says(&format!("resuming from {newest}"));
    sandbox.mpirun(2, &format!("{case} --out whole")).succeeds();
    sandbox.assert_same_tables(["run", "whole"], model, &["forces"]);
}

#[test]
fn a_panic_on_one_rank() {
    for model in MODELS {
        let sandbox = Sandbox::with_case(TINY_CASE);
        let case = format!("case.in run.model={model} checkpoint.interval=0.2");
        let mut command = sandbox.command(Some(2), &format!("{case} --out run {ENDLESS}"));
        command.env("PLATESIM_TEST_PANIC", "1:200");
        sandbox
            .start(command)
            .wait()
            .exits(1)
            .says_once("rank 1 hit a bug");
        assert_restarts(&sandbox, &case, model);
    }
}

/// From some moment on, no file can grow beyond a size that every checkpoint needs.
#[test]
fn a_limit_on_file_size() {
    for model in MODELS {
        let sandbox = Sandbox::with_case(TINY_CASE);
        let case = format!("case.in run.model={model} checkpoint.interval=0.1");
        let job = sandbox.start(sandbox.command(Some(2), &format!("{case} --out run {ENDLESS}")));
        let job = job.until(|| !sandbox.checkpoints(&format!("run/{model}")).is_empty());
        for rank in job.ranks() {
            let limit = Rlimit {
                current: Some(20_000),
                maximum: Some(20_000),
            };
            prlimit(Some(rank), Resource::Fsize, limit).ok();
        }
        job.wait()
            .exits(1)
            .says_once(&format!("error: cannot write run/{model}/"));
        assert_eq!(sandbox.json("run/summary.json")["status"], "failed");
        assert_restarts(&sandbox, &case, model);
    }
}

/// Runs a shell script where `disk` is a small file system of its own, if the kernel allows that.
fn on_small_disk(sandbox: &Sandbox, options: &str, script: &str) -> Option<Command> {
    let isolated = |script: &str| {
        let mut command = Command::new("unshare");
        let mount = format!("mkdir -p disk && mount -t tmpfs -o {options} tmpfs disk");
        command.args([
            "--map-root-user",
            "--mount",
            "sh",
            "-c",
            &format!("{mount} && {script}"),
        ]);
        command
    };
    let probe = sandbox.start(isolated("true")).wait();
    if probe.status != Some(0) {
        skip(&format!("no small disk can be mounted: {}", probe.stderr));
        return None;
    }
    Some(isolated(script))
}

#[test]
fn a_full_disk() {
    // Checkpoints fill the first disk, and snapshots the second.
    for (model, output) in [
        ("viscous", "checkpoint.keep=999"),
        ("inviscid", "output.snapshots=40000"),
    ] {
        let sandbox = Sandbox::with_case(TINY_CASE);
        let case = format!("case.in run.model={model} checkpoint.interval=0.05");
        let script = format!(
            "{} -n 2 '{BINARY}' {case} {output} {ENDLESS} --out disk/run; \
             status=$?; cp -r disk/run run; exit $status",
            launcher()
        );
        let Some(command) = on_small_disk(&sandbox, "size=400k", &script) else {
            return;
        };
        sandbox
            .start(command)
            .wait()
            .exits(1)
            .says_once("error: cannot write")
            .says("No space left");
        assert_restarts(&sandbox, &case, model);
    }
}

#[test]
fn an_unwritable_directory() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let below_a_file = sandbox.mpirun(2, "case.in --out case.in/run");
    below_a_file
        .exits(1)
        .says_once("cannot create the directory case.in/run");

    let script = format!("{} -n 2 '{BINARY}' case.in --out disk", launcher());
    if let Some(command) = on_small_disk(&sandbox, "ro", &script) {
        sandbox
            .start(command)
            .wait()
            .exits(1)
            .says_once("cannot write in disk: Read-only");
    }
}

/// The plate speeds up without bound, until the step is far too long.
#[test]
fn a_run_that_diverges_says_when_and_saves_nothing_bad() {
    let motion = "formula\nangle = exp(12*t)";
    let sandbox = Sandbox::with_case(
        &TINY_CASE.replace("heave_pitch\nstrouhal = 0.2\nkc = 1\nphase = 90", motion),
    );
    let case = "case.in run.model=viscous checkpoint.interval=0.1";
    let run = sandbox.mpirun(2, &format!("{case} run.end_time=0.85 --out run"));
    run.exits(1)
        .says_once("diverged at t = ")
        .says("viscous.dt");
    assert_eq!(sandbox.json("run/summary.json")["status"], "failed");
    let forces = sandbox.column("run/viscous/forces.csv", "normal_force");
    assert!(forces.iter().all(|force| force.is_finite()));

    let kept = sandbox.checkpoints("run/viscous");
    let again = sandbox.mpirun(2, &format!("{case} run.end_time=0.85 --out run --restart"));
    again.exits(1).says(&format!("resuming from {}", kept[1]));
    assert_eq!(sandbox.checkpoints("run/viscous"), kept);
    assert_eq!(
        sandbox.column("run/viscous/forces.csv", "normal_force"),
        forces
    );
}
