//! Restarts of runs whose checkpoints were deleted to save space.

use std::fs;

use crate::support::{MODELS, Sandbox, TINY_CASE};

#[test]
fn finished_results_are_neither_replaced_nor_extended() {
    for (command, run, models) in [
        ("case.in --out all", "all", &MODELS[..]),
        ("case.in --out all", "all", &MODELS[..1]),
        ("sweep case.in --out all", "all/case", &MODELS[..]),
    ] {
        let sandbox = Sandbox::with_case(TINY_CASE);
        sandbox.run(command).succeeds();
        sandbox.prune(run, models);
        let before = sandbox.files(run);
        let restart = |change: &str| sandbox.mpirun(2, &format!("{command} --restart {change}"));
        restart("motion.kc=2").exits(2).says("motion.kc was");
        restart("run.end_time=1")
            .exits(2)
            .says("has no checkpoint")
            .says("--overwrite");
        restart("").succeeds().says("nothing to do");
        assert_eq!(sandbox.files(run), before);
    }
}

#[test]
fn a_model_with_no_checkpoint_starts_again_only_if_it_had_not_finished() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    for run in ["whole", "run"] {
        sandbox.run(&format!("case.in --out {run}")).succeeds();
    }
    sandbox.prune("run", &MODELS);
    fs::remove_dir_all(sandbox.path("run/inviscid")).unwrap();
    let viscous = sandbox.files("run/viscous");
    sandbox
        .run("--restart --out run")
        .succeeds()
        .says_once("starting from t = 0");
    assert_eq!(sandbox.files("run/viscous"), viscous);
    assert!(sandbox.json("run/summary.json")["relative_l1_error"].is_number());

    // As a job leaves it when it is killed before its first checkpoint.
    sandbox.prune("run", &MODELS);
    fs::remove_file(sandbox.path("run/summary.json")).unwrap();
    sandbox
        .run("case.in --restart --out run motion.kc=2")
        .exits(2)
        .says("motion.kc was");
    let again = sandbox.run("case.in --restart --out run").succeeds();
    assert_eq!(again.count("starting from t = 0"), 2);
    sandbox.assert_same_forces("whole", "run");
}
