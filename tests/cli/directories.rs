//! Who may write where.

use rustix::process::Signal;

use crate::support::{ENDLESS, Sandbox, TINY_CASE};

#[test]
fn a_directory_that_holds_a_run_is_refused() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in").succeeds();
    let before = sandbox.files("out/case");
    sandbox
        .mpirun(2, "case.in")
        .exits(2)
        .says_once("--restart")
        .says_once("--overwrite");
    sandbox.run("case.in --overwrite motion.kc=-1").exits(2);
    assert_eq!(sandbox.files("out/case"), before);
}

#[test]
fn overwrite_removes_only_what_platesim_wrote() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .run("case.in --out run output.snapshots=2 checkpoint.interval=0.2")
        .succeeds();
    sandbox.run("plot run").succeeds();
    let own = [
        "forces.png",
        "notes.txt",
        "motion.csv",
        "viscous/checkpoint-best.h5",
        "viscous/snapshot-1.png",
    ];
    for name in own {
        sandbox.write(&format!("run/{name}"), "kept");
    }
    sandbox
        .run("plot run")
        .succeeds()
        .says("forces.png is not platesim's");
    assert_eq!(sandbox.read("run/forces.png"), "kept");
    for run in ["run", "new"] {
        sandbox
            .run(&format!(
                "case.in --out {run} --overwrite run.model=inviscid"
            ))
            .succeeds();
    }
    let mut expected: Vec<_> = sandbox
        .files("new")
        .into_keys()
        .chain(own.map(String::from))
        .collect();
    expected.sort();
    assert_eq!(
        sandbox.files("run").into_keys().collect::<Vec<_>>(),
        expected
    );

    sandbox.write("run/report.html", "kept");
    sandbox.run("case.in --out run --overwrite").succeeds();
    sandbox
        .run("plot run")
        .exits(2)
        .says("report.html is not platesim's");
    assert_eq!(sandbox.read("run/report.html"), "kept");
}

#[test]
fn a_users_file_with_the_name_of_a_result_is_never_replaced() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.write("other/summary.json", "{}");
    for flag in ["", "--overwrite", "--restart"] {
        sandbox
            .run(&format!("case.in --out . {flag}"))
            .exits(2)
            .says("./case.in");
        sandbox
            .run(&format!("case.in --out other {flag}"))
            .exits(2)
            .says("other/summary.json");
    }
    assert_eq!(sandbox.read("case.in"), TINY_CASE);
    assert_eq!(sandbox.read("other/summary.json"), "{}");
}

#[test]
fn a_second_job_is_refused_until_the_first_is_dead() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let first = sandbox.command(Some(2), &format!("case.in --out run {ENDLESS}"));
    let first = sandbox
        .start(first)
        .until(|| sandbox.path("run/viscous/forces.csv").exists());
    for flag in ["", "--restart", "--overwrite"] {
        sandbox
            .run(&format!("case.in --out run {flag}"))
            .exits(2)
            .says("in use by another job");
    }
    // Only the launcher, whose ranks hold the lock for a moment longer.
    first.signal(Signal::KILL);
    first.wait();
    sandbox.run("case.in --out run --restart").succeeds();
}
