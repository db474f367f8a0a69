//! `platesim converge` through the binary.

use crate::support::{Sandbox, TINY_CASE};

const SMOOTH: &str = "\
[run]
end_time = 0.6
[motion]
kind = formula
stream = 1
angle = -10 * (1 - cos(2*pi*t))
[viscous]
reynolds = 100
plate_cells = 18
domain = 6
dt = 0.006
[inviscid]
plate_nodes = 30
dt = 0.01
[output]
snapshots = 0
";
const FINER: &str =
    "viscous.plate_cells=54 viscous.dt=0.002 inviscid.plate_nodes=120 inviscid.dt=0.0025";

#[test]
fn the_estimate_is_within_a_factor_of_three_of_the_error_against_a_finer_run() {
    let sandbox = Sandbox::with_case(SMOOTH);
    sandbox
        .mpirun(2, "converge case.in --out study --quiet")
        .succeeds()
        .says_once("plate_cells");
    sandbox
        .run(&format!("case.in {FINER} --out finer"))
        .succeeds();
    let findings = sandbox.json("study/converge.json");
    assert_eq!(findings["given_level"], "medium");
    for model in ["viscous", "inviscid"] {
        let column = |run, name| sandbox.column(&format!("{run}/{model}/forces.csv"), name);
        let (times, forces) = (column("finer", "time"), column("finer", "normal_force"));
        let finer_at = |time: f64| {
            let after = times
                .partition_point(|&t| t < time)
                .clamp(1, times.len() - 1);
            let slope = (forces[after] - forces[after - 1]) / (times[after] - times[after - 1]);
            forces[after] + slope * (time - times[after])
        };
        let (mut before, mut difference, mut norm) = (0.0, 0.0, 0.0);
        for (time, force) in column("study/medium", "time")
            .into_iter()
            .zip(column("study/medium", "normal_force"))
        {
            difference += (force - finer_at(time)).abs() * (time - before);
            norm += finer_at(time).abs() * (time - before);
            before = time;
        }
        let history = &findings["models"][model]["history"];
        let ratio = history["relative_l1_errors"][1].as_f64().unwrap() / (difference / norm);
        println!("{model}: the estimate is {ratio} times the error; {history}");
        assert!((1.0 / 3.0..3.0).contains(&ratio));
    }
    let viscous = &findings["models"]["viscous"]["history"];
    assert!((1.0..3.0).contains(&viscous["observed_order"].as_f64().unwrap()));
    assert!(viscous["parting_time"].is_null());
}

#[test]
fn the_error_bars_of_an_immersed_plate_reach_the_attached_grids_means() {
    let sandbox = Sandbox::with_case(SMOOTH);
    let case = "case.in run.model=viscous --quiet";
    sandbox
        .run(&format!(
            "converge {case} viscous.grid=immersed --out study"
        ))
        .succeeds();
    sandbox
        .run(&format!("{case} {FINER} --out attached"))
        .succeeds();
    let [found, attached] = ["study/converge", "attached/summary"].map(|file| {
        sandbox.json(&format!("{file}.json"))["models"]["viscous"]["mean_loads"].take()
    });
    for load in ["normal_force", "tangential_force", "moment", "power"] {
        for level in 0..3 {
            let [value, bar] =
                ["values", "errors"].map(|key| found[load][key][level].as_f64().unwrap());
            let error = (value - attached[load].as_f64().unwrap()).abs();
            assert!(
                error < bar,
                "{load}: {value} is off by {error}, and not {bar}"
            );
        }
    }
}

#[test]
fn a_study_is_kept_unless_it_is_restarted_or_overwritten() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let command = "converge case.in --out study run.model=inviscid --quiet";
    let table = sandbox.run(command).succeeds().stdout;
    sandbox.run(command).exits(2).says("--restart");
    assert_eq!(
        sandbox
            .run(&format!("{command} --restart"))
            .succeeds()
            .stdout,
        table
    );
    sandbox
        .run(&format!("{command} --restart motion.kc=2"))
        .exits(2)
        .says("motion.kc was");
    assert!(sandbox.path("study/converge.json").exists());
    sandbox
        .run("case.in --out study")
        .exits(2)
        .says("holds a convergence study");
    sandbox
        .run("plot study")
        .succeeds()
        .says("study/fine/report.html");

    sandbox
        .run("converge case.in --out study --overwrite run.end_time=0.1")
        .succeeds();
    let findings = sandbox.json("study/converge.json");
    assert_eq!(findings["given_level"], "coarse");
    assert_eq!(
        findings["models"]["viscous"]["plate_cells"],
        serde_json::json!([8, 12, 18])
    );
}
