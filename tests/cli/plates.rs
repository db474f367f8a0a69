//! Several plates, some of which bend, with restarts, units, probes, sweeps and studies.

use std::fs;

use crate::support::{MODELS, Sandbox, largest_difference};

/// A heaving wing ahead of a shorter flag, which is free to move across the stream on a spring.
const CASE: &str = "\
[units]
chord = 0.1
speed = 1
density = 1000
[run]
end_time = 0.4
[motion]
kind = formula
stream = 1
y = 0.02 * sin(10*pi*t)
[motion.Rear]
kind = formula
x = 1
y = 0.2
angle = -10
pivot = 0
chord = 0.75
[body.Rear]
mass = 1
free = y
stiffness_y = 20
bending = 0.05
modes = 4
[viscous]
reynolds = 100
resolution = draft
plate_cells = 12
domain = 8
dt = 0.01
[inviscid]
plate_nodes = 20
dt = 0.01
[output]
snapshots = 0
probes = (2.5, 0.1)
";

/// A heavy plate that is thrown at a fixed one.
const THROWN: &str = "\
[run]
end_time = 3
[motion]
kind = formula
[motion.top]
kind = formula
y = 0.6
angle = 40
[body.top]
mass = 50
free = y
start_velocity_y = -1
[viscous]
reynolds = 50
resolution = draft
plate_cells = 12
domain = 8
[inviscid]
plate_nodes = 20
[output]
snapshots = 0
";

fn assert_same_tables(sandbox: &Sandbox, runs: [&str; 2], model: &str) {
    let of_any = ["forces", "forces_si", "cycles"];
    sandbox.assert_same_tables(runs, model, &of_any);
    sandbox.assert_same_tables(runs, model, &["probes"]);
    let rear = format!("{model}/plates/Rear");
    sandbox.assert_same_tables(runs, &rear, &of_any);
    sandbox.assert_same_tables(runs, &rear, &["curvature"]);
}

#[test]
fn a_checkpoint_holds_every_plates_rows_and_resumes_on_any_ranks() {
    let sandbox = Sandbox::with_case(CASE);
    for model in MODELS {
        let often = "checkpoint.interval=0.15 checkpoint.keep=9";
        let whole = format!("case.in run.model={model} {often} --out whole --overwrite");
        sandbox.mpirun(2, &whole).succeeds();
        let checkpoint = &sandbox.checkpoints(&format!("whole/{model}"))[0];
        fs::copy(sandbox.path(checkpoint), sandbox.path("saved.h5")).unwrap();
        for ranks in [2, 1, 3] {
            let run = format!("{model}{ranks}");
            let restart = format!("--restart=saved.h5 --out {run}");
            sandbox
                .mpirun(ranks, &restart)
                .succeeds()
                .says("resuming from saved.h5");
            if ranks == 2 || model == "inviscid" {
                assert_same_tables(&sandbox, ["whole", &run], model);
            }
            for name in ["normal_force", "right_y", "bending_energy"] {
                let [whole, resumed] = ["whole", &run].map(|run| {
                    sandbox.column(&format!("{run}/{model}/plates/Rear/forces.csv"), name)
                });
                assert!(largest_difference(&whole, &resumed) < 1e-8, "{run}: {name}");
            }
        }
    }

    sandbox.write("whole/inviscid/plates/Rear/notes.txt", "mine");
    sandbox.write(
        "one.in",
        "[run]\nmodel = inviscid\nend_time = 0.05\n[motion]\nkind = fixed\n",
    );
    sandbox.run("one.in --out whole --overwrite").succeeds();
    let left = sandbox
        .files("whole")
        .into_keys()
        .filter(|path| path.contains("plates"));
    assert!(left.eq(["inviscid/plates/Rear/notes.txt"]));
}

#[test]
fn the_shape_runs_from_edge_to_edge_at_each_snapshot() {
    let sandbox = Sandbox::with_case(CASE);
    sandbox
        .mpirun(2, "case.in --out run output.snapshots=2")
        .succeeds();
    for model in MODELS {
        assert!(!sandbox.path(&format!("run/{model}/shape.csv")).exists());
        let column = |table: &str, name| {
            sandbox.column(&format!("run/{model}/plates/Rear/{table}.csv"), name)
        };
        let [times, positions, x, y] =
            ["time", "position", "x", "y"].map(|name| column("shape", name));
        let (half, last) = (times.len() / 2, times.len() - 1);
        assert!(
            times[half - 1] == times[0] && times[half] == times[last] && times[0] < times[last]
        );
        assert_eq!([positions[half], positions[last]], [-0.5, 0.5]);
        let edges = ["left_x", "left_y", "right_x", "right_y"]
            .map(|name| column("forces", name).pop().unwrap());
        assert!(largest_difference(&[x[half], y[half], x[last], y[last]], &edges) < 1e-12);
        let length: f64 = (half..last)
            .map(|i| (x[i + 1] - x[i]).hypot(y[i + 1] - y[i]))
            .sum();
        assert!((length - 0.75).abs() < 1e-4, "{length}");
        assert!(!column("pressure_jump", "pressure_jump").is_empty());
    }
}

/// Asserts that `command` fails, leaving a checkpoint of its last row, from which it fails again.
fn assert_fails_on_a_checkpoint(sandbox: &Sandbox, command: &str, folder: &str, message: &str) {
    sandbox.mpirun(2, command).exits(1).says_once(message);
    let table = format!("{folder}/plates/top/forces.csv");
    let (rows, steps) = (sandbox.read(&table), sandbox.column(&table, "time").len());
    assert_eq!(
        sandbox.checkpoints(folder),
        [format!("{folder}/checkpoint-{steps:08}.h5")]
    );
    fs::remove_file(sandbox.path(&table)).unwrap();
    sandbox
        .run(&format!("{command} --restart"))
        .exits(1)
        .says(message);
    assert_eq!(sandbox.read(&table), rows);
}

#[test]
fn plates_that_touch_end_the_run_on_a_checkpoint() {
    let sandbox = Sandbox::with_case(THROWN);
    for model in MODELS {
        let command = format!("case.in run.model={model} --out {model}");
        assert_fails_on_a_checkpoint(&sandbox, &command, &format!("{model}/{model}"), "touch");
        assert_eq!(
            sandbox.json(&format!("{model}/summary.json"))["status"],
            "failed"
        );
    }
}

#[test]
fn a_plate_at_the_edge_of_the_grid_ends_the_run_on_a_checkpoint() {
    let sandbox = Sandbox::with_case(THROWN);
    let command = "case.in run.model=viscous body.top.start_velocity_y=4 run.end_time=5 --out run";
    assert_fails_on_a_checkpoint(&sandbox, command, "run/viscous", "viscous.region");
    let wider = format!("{command} --restart viscous.region=-2,2,-2,20");
    sandbox.run(&wider).succeeds().says("resuming");
}

#[test]
fn a_sweep_has_each_plates_means_and_their_total() {
    let sandbox = Sandbox::with_case(CASE);
    let sweep = "case.in run.model=inviscid motion.rear.x=1,1.5";
    sandbox
        .run(&format!("check {sweep}"))
        .succeeds()
        .says("2 runs");
    sandbox
        .mpirun(2, &format!("sweep {sweep} --out all"))
        .succeeds();
    let cell = |name: &str| sandbox.column("all/sweep.csv", name)[1];
    assert_eq!(cell("motion.rear.x"), 1.5);
    let model = &sandbox.json("all/case_rear.x=1.5/summary.json")["models"]["inviscid"];
    let rear = &model["plates"]["Rear"];
    assert_eq!(
        cell("inviscid_Rear_mean_force_y"),
        rear["mean_loads"]["force_y"]
    );
    assert_eq!(
        cell("inviscid_Rear_right_amplitude"),
        rear["cycle_means"]["right_amplitude"]
    );
    let sum = cell("inviscid_lift") + cell("inviscid_Rear_lift");
    assert!((cell("inviscid_total_lift") - sum).abs() < 1e-12 && cell("inviscid_Rear_lift") > 0.1);
}

#[test]
fn a_study_refines_the_modes_and_covers_each_plate_and_the_total() {
    let sandbox = Sandbox::with_case(CASE);
    let study = sandbox.mpirun(2, "converge case.in --out study").succeeds();
    assert_eq!(study.count("Plate Rear:"), 2);
    let findings = sandbox.json("study/converge.json");
    for model in MODELS {
        let found = &findings["models"][model];
        assert_eq!(
            found["plates"]["Rear"]["modes"],
            serde_json::json!([3, 4, 6])
        );
        assert!(found["plates"]["Rear"]["history"]["relative_l1_errors"][1].is_number());
        let fine = &sandbox.json("study/fine/summary.json")["models"][model];
        for part in ["", "/plates/Rear", "/total"] {
            let lift = format!("{part}/cycle_means/lift");
            assert_eq!(
                &found.pointer(&lift).unwrap()["values"][2],
                fine.pointer(&lift).unwrap()
            );
        }
    }
}
