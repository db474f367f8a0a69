//! Every way to stop early leaves a checkpoint from which the run goes on exactly.

use std::time::{SystemTime, UNIX_EPOCH};

use rustix::process::{Signal, kill_process};

use crate::support::{ENDLESS, Finished, MODELS, Running, Sandbox, TINY_CASE};

/// Stops each model with `stop`, which is given the arguments of a run that would never end.
/// Then takes it a little further, and compares it with an unbroken run.
fn stops_and_resumes(
    ranks: Option<usize>,
    reason: &str,
    stop: impl Fn(&Sandbox, &str) -> Finished,
) {
    for model in MODELS {
        let sandbox = Sandbox::with_case(TINY_CASE);
        let case = format!("case.in run.model={model}");
        stop(&sandbox, &format!("{case} --out run {ENDLESS}"))
            .exits(75)
            .says_once(reason);
        let summary = sandbox.json("run/summary.json");
        assert_eq!(summary["status"], "stopped");
        let times = sandbox.column(&format!("run/{model}/forces.csv"), "time");
        assert_eq!(summary["models"][model]["steps"], times.len());

        let case = format!("{case} run.end_time={}", times[times.len() - 1] + 0.05);
        let run = |flags| {
            sandbox
                .start(sandbox.command(ranks, &format!("{case} {flags}")))
                .wait()
        };
        run("--out run --restart").succeeds().says("resuming");
        run("--out whole").succeeds();
        sandbox.assert_same_tables(["run", "whole"], model, &["forces", "pressure_jump"]);
    }
}

fn under_way(sandbox: &Sandbox, ranks: Option<usize>, arguments: &str) -> Running {
    let has_table = || {
        sandbox
            .files("run")
            .keys()
            .any(|name| name.ends_with("forces.csv"))
    };
    sandbox
        .start(sandbox.command(ranks, arguments))
        .until(has_table)
}

#[test]
fn the_wall_limit() {
    stops_and_resumes(Some(2), "wall limit", |sandbox, arguments| {
        sandbox.mpirun(2, &format!("{arguments} --wall-limit 00:00:01"))
    });
}

#[test]
fn slurms_deadline() {
    stops_and_resumes(None, "SLURM", |sandbox, arguments| {
        let now = SystemTime::now().duration_since(UNIX_EPOCH).unwrap();
        let mut command = sandbox.command(None, arguments);
        command.env("SLURM_JOB_END_TIME", (now.as_secs() + 1).to_string());
        sandbox.start(command).wait()
    });
}

#[test]
fn a_file_named_stop() {
    stops_and_resumes(Some(3), "STOP", |sandbox, arguments| {
        let job = under_way(sandbox, Some(3), arguments);
        sandbox.write("run/STOP", "");
        job.wait()
    });
}

#[test]
fn usr1_to_the_launcher() {
    stops_and_resumes(Some(2), "a signal asked", |sandbox, arguments| {
        let job = under_way(sandbox, Some(2), arguments);
        job.signal(Signal::USR1);
        let mut finished = job.wait();
        // MPICH's launcher may report 0 for any rank to which it has passed a signal.
        if finished.status == Some(0) && sandbox.run("--version").count("MPICH") > 0 {
            finished.status = Some(75);
        }
        finished
    });
}

#[test]
fn term_to_one_rank() {
    stops_and_resumes(Some(2), "a signal asked", |sandbox, arguments| {
        let job = under_way(sandbox, Some(2), arguments);
        kill_process(job.ranks()[1], Signal::TERM).unwrap();
        job.wait()
    });
}

#[test]
fn ctrl_c() {
    stops_and_resumes(None, "a signal asked", |sandbox, arguments| {
        let job = under_way(sandbox, None, arguments);
        job.signal(Signal::INT);
        job.wait()
    });
}

/// Each job finds STOP at once, so it takes the one step that every job takes.
#[test]
fn both_models_finish_however_often_they_are_stopped() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = "case.in run.end_time=0.015 viscous.dt=0.02 output.snapshots=2";
    sandbox.run(&format!("{case} --out whole")).succeeds();
    let steps = MODELS.map(|model| {
        sandbox
            .column(&format!("whole/{model}/forces.csv"), "time")
            .len()
    });
    // The job that takes the viscous model's last step also takes the inviscid model's first.
    for jobs_left in (0..steps[0] + steps[1] - 1).rev() {
        sandbox.write("run/STOP", "");
        let job = sandbox.run(&format!("{case} --out run --restart"));
        job.exits(if jobs_left > 0 { 75 } else { 0 });
    }
    for model in MODELS {
        sandbox.assert_same_tables(["run", "whole"], model, &["forces", "pressure_jump"]);
    }
}
