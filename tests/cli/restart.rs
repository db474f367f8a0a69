//! Runs in several parts.

use std::fs;

use crate::support::{MODELS, Sandbox, TINY_CASE, largest_difference};

#[test]
fn an_extended_run_equals_an_unbroken_one_byte_for_byte() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.mpirun(2, "case.in --out whole").succeeds();
    // The first parts end within the start-up of the multistep methods.
    let first = sandbox.mpirun(2, "case.in --out parts --restart run.end_time=0.0001");
    first
        .succeeds()
        .says("no checkpoint yet, so starting from t = 0");
    for end in [0.01, 0.3, 0.5] {
        let part = sandbox.mpirun(2, &format!("--restart --out parts run.end_time={end}"));
        part.succeeds()
            .says("resuming from parts/inviscid/checkpoint-");
    }
    sandbox.assert_same_forces("whole", "parts");
    assert_eq!(sandbox.read("whole/case.in"), sandbox.read("parts/case.in"));
    let [whole, parts] = ["whole", "parts"].map(|run| sandbox.json(&format!("{run}/summary.json")));
    assert_eq!(whole["relative_l1_error"], parts["relative_l1_error"]);
    assert_eq!(
        whole["models"]["viscous"]["mean_loads"],
        parts["models"]["viscous"]["mean_loads"]
    );
}

#[test]
fn a_checkpoint_from_two_ranks_resumes_on_one_three_and_sixteen() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .mpirun(2, "case.in --out whole run.end_time=0.3")
        .succeeds();
    for ranks in [1, 3, 16] {
        sandbox
            .mpirun(2, &format!("case.in --out on{ranks} run.end_time=0.25"))
            .succeeds();
        let rest = format!("case.in --out on{ranks} --restart run.end_time=0.3");
        sandbox.mpirun(ranks, &rest).succeeds().says("resuming");

        let runs = ["whole", &format!("on{ranks}")];
        sandbox.assert_same_tables(runs, "inviscid", &["forces"]);
        for load in ["normal_force", "tangential_force", "moment"] {
            let [whole, parts] =
                runs.map(|run| sandbox.column(&format!("{run}/viscous/forces.csv"), load));
            assert!(
                largest_difference(&whole, &parts) < 1e-8,
                "{load} on {ranks}"
            );
        }
    }
}

#[test]
fn a_finished_run_is_left_as_it_is() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .run("case.in --out run output.snapshots=2")
        .succeeds();
    let before = sandbox.files("run");
    sandbox
        .mpirun(2, "case.in --out run --restart")
        .succeeds()
        .says_once("nothing to do");
    sandbox
        .run("case.in --out run --restart run.end_time=0.2")
        .succeeds()
        .says("already at t = 0.500, past run.end_time = 0.2");
    sandbox
        .run("run/case.in --restart")
        .succeeds()
        .says("run is finished");
    assert_eq!(sandbox.files("run"), before);
}

#[test]
fn a_changed_physical_setting_is_refused_by_name() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in --out run run.end_time=0.1").succeeds();
    sandbox
        .run("case.in --out other run.end_time=0.1 motion.kc=2")
        .succeeds();
    let before = sandbox.files("run");

    let changed = sandbox.mpirun(2, "case.in --out run --restart viscous.reynolds=200");
    changed.exits(2).says_once("viscous.reynolds");
    sandbox.write("edited.in", TINY_CASE.replace("phase = 90", "phase = 45"));
    sandbox
        .run("edited.in --out run --restart")
        .exits(2)
        .says("motion.phase");
    let foreign = &sandbox.checkpoints("other/viscous")[0];
    sandbox
        .run(&format!("--restart={foreign} --out run"))
        .exits(2)
        .says("motion.kc");
    assert_eq!(sandbox.files("run"), before);
}

#[test]
fn a_checkpoint_alone_gives_the_whole_history() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in --out whole").succeeds();
    sandbox
        .run("case.in --out half run.end_time=0.25")
        .succeeds();
    fs::remove_file(sandbox.path("case.in")).unwrap();
    for model in MODELS {
        let checkpoint = &sandbox.checkpoints(&format!("half/{model}"))[0];
        fs::copy(sandbox.path(checkpoint), sandbox.path("saved.h5")).unwrap();
        let resumed = sandbox.run(&format!(
            "--restart=saved.h5 run.end_time=0.5 --out {model}"
        ));
        resumed
            .succeeds()
            .says("resuming from saved.h5 at t = 0.25");
        sandbox.assert_same_forces("whole", model);
        assert_eq!(sandbox.checkpoints(&format!("{model}/{model}")).len(), 2);
    }
}

#[test]
fn going_back_to_an_earlier_checkpoint_takes_the_other_files_back_too() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = "case.in run.model=inviscid checkpoint.interval=0.1 checkpoint.keep=9";
    sandbox
        .run(&format!("{case} output.snapshots=5 --out run"))
        .succeeds();
    sandbox
        .run(&format!(
            "{case} output.snapshots=3 run.end_time=0.3 --out short"
        ))
        .succeeds();

    let second = &sandbox.checkpoints("run/inviscid")[1];
    sandbox
        .run(&format!(
            "--restart={second} run.end_time=0.3 output.snapshots=3"
        ))
        .succeeds();
    sandbox.assert_same_tables(["run", "short"], "inviscid", &["forces", "pressure_jump"]);
    assert!(
        sandbox
            .files("run")
            .keys()
            .eq(sandbox.files("short").keys())
    );
    assert_eq!(
        sandbox.read("run/inviscid/fields.xdmf"),
        sandbox.read("short/inviscid/fields.xdmf")
    );
}

#[test]
fn an_extension_keeps_the_old_snapshots_and_spaces_the_new_ones_anew() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .run("case.in run.model=inviscid run.end_time=0.2 output.snapshots=2 --out run")
        .succeeds();
    sandbox
        .run("--restart --out run run.end_time=0.6")
        .succeeds();

    let mut times = sandbox.column("run/inviscid/pressure_jump.csv", "time");
    times.dedup();
    assert!(largest_difference(&times, &[0.1, 0.2, 0.3, 0.6]) < 1e-9);
    let index = sandbox.read("run/inviscid/fields.xdmf");
    let files = sandbox.files("run/inviscid").into_keys();
    let snapshots: Vec<_> = files.filter(|name| name.starts_with("snapshot-")).collect();
    assert_eq!(snapshots.len(), 4);
    assert!(snapshots.iter().all(|name| index.contains(name)));
}

#[test]
fn a_checkpoint_from_a_shorter_run_leaves_the_directory_its_end_time() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    for arguments in [
        "case.in --out whole",
        "case.in --out run",
        "--out short run.end_time=0.2 case.in",
    ] {
        sandbox.run(arguments).succeeds();
    }
    let early = &sandbox.checkpoints("short/inviscid")[0];
    sandbox
        .run(&format!("--restart={early} --out run"))
        .succeeds()
        .says("at t = 0.200");
    assert_eq!(sandbox.json("run/summary.json")["end_time"], 0.5);
    sandbox.assert_same_forces("whole", "run");
}
