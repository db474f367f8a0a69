//! The files of a finished run, and what they must not depend on.

use crate::support::{MODELS, Sandbox, TINY_CASE, largest_difference};

#[test]
fn the_force_table_keeps_the_documented_conventions() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in").succeeds();
    for model in MODELS {
        let path = format!("out/case/{model}/forces.csv");
        let header = "time,normal_force,tangential_force,moment,force_x,force_y,power,x,y,angle";
        assert!(sandbox.read(&path).starts_with(header));
        let columns: Vec<_> = header
            .split(',')
            .map(|name| sandbox.column(&path, name))
            .collect();
        let [
            time,
            normal,
            tangential,
            moment,
            force_x,
            force_y,
            power,
            x,
            y,
            angle,
        ] = &columns[..]
        else {
            unreachable!()
        };
        let last = time.len() - 1;
        assert!(time[0] > 0.0 && time[last - 1] < 0.5 - 1e-9 && time[last] >= 0.5 - 1e-9);

        for i in 1..last {
            let (sin, cos) = angle[i].to_radians().sin_cos();
            assert!((force_x[i] - (tangential[i] * cos - normal[i] * sin)).abs() < 1e-12);
            assert!((force_y[i] - (tangential[i] * sin + normal[i] * cos)).abs() < 1e-12);
            let rate = |of: &[f64]| (of[i + 1] - of[i - 1]) / (time[i + 1] - time[i - 1]);
            let on_plate =
                force_x[i] * rate(x) + force_y[i] * rate(y) + moment[i] * rate(angle).to_radians();
            assert!(
                (power[i] + on_plate).abs() < 2e-3 * normal[i].abs().max(1.0),
                "{model} row {i}"
            );
        }
    }
}

#[test]
fn the_summary_agrees_with_the_tables_and_the_screen() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let run = sandbox
        .mpirun(2, "case.in")
        .succeeds()
        .says_once("results are in");
    let summary = sandbox.json("out/case/summary.json");
    assert_eq!(summary["status"], "done");
    assert_eq!(summary["ranks"], 2);
    assert_eq!(summary["version"], env!("CARGO_PKG_VERSION"));
    let error = format!("{:.4}", summary["relative_l1_error"].as_f64().unwrap());
    run.says_once(&format!("normal force: {error}"));
    sandbox.run("compare out/case").succeeds().says(&error);

    for model in MODELS {
        let (entry, path) = (
            &summary["models"][model],
            format!("out/case/{model}/forces.csv"),
        );
        let time = sandbox.column(&path, "time");
        assert_eq!(entry["steps"], time.len());
        for (name, mean) in entry["mean_loads"].as_object().unwrap() {
            let load = sandbox.column(&path, name);
            let area = |i: usize| 0.5 * (load[i] + load[i - 1]) * (time[i] - time[i - 1]);
            let expected =
                (1..time.len()).map(area).sum::<f64>() / (time[time.len() - 1] - time[0]);
            assert!(
                (mean.as_f64().unwrap() - expected).abs() < 1e-12,
                "{model} {name}"
            );
        }
        let stages = entry["stages"].as_object().unwrap();
        assert!(stages.contains_key("checkpoints"));
        let in_stages: f64 = stages
            .values()
            .map(|seconds| seconds.as_f64().unwrap())
            .sum();
        assert!(in_stages <= entry["seconds"].as_f64().unwrap(), "{entry}");
    }
}

#[test]
fn the_error_between_two_forces_that_are_noise_is_said_to_be_undefined() {
    let spinning = TINY_CASE.replace(
        "heave_pitch\nstrouhal = 0.2\nkc = 1\nphase = 90",
        "rotation\nradius = 0",
    );
    let sandbox = Sandbox::with_case(&spinning);
    sandbox
        .run("case.in")
        .succeeds()
        .says("normal force: undefined");
    let summary = sandbox.json("out/case/summary.json");
    assert!(summary["relative_l1_error"].is_null());
    assert!(summary["relative_l1_error_undefined"].is_string());
}

#[test]
fn the_resolved_case_reruns_as_it_is() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in motion.phase=pi*10 --out a").succeeds();
    sandbox.run("a/case.in --out b").succeeds();
    sandbox.assert_same_forces("a", "b");
}

#[test]
fn forces_do_not_depend_on_output_or_checkpoint_settings() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in --out plain").succeeds();
    let busy = "output.snapshots=7 checkpoint.interval=0.0713 checkpoint.keep=3";
    sandbox
        .run(&format!("case.in {busy} --out busy"))
        .succeeds();
    sandbox.assert_same_forces("plain", "busy");
    for model in MODELS {
        assert_eq!(sandbox.checkpoints(&format!("plain/{model}")).len(), 1);
        assert_eq!(sandbox.checkpoints(&format!("busy/{model}")).len(), 3);
        let mut times = sandbox.column(&format!("busy/{model}/pressure_jump.csv"), "time");
        times.dedup();
        let even: Vec<f64> = (1..=7).map(|k| f64::from(k) * 0.5 / 7.0).collect();
        assert!(largest_difference(&times, &even) < 0.005, "{times:?}");
    }
}

#[test]
fn ranks_that_the_grid_cannot_use_wait_and_the_user_is_told() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = "case.in run.model=viscous run.end_time=0.05 viscous.plate_cells=8 viscous.domain=4";
    let check = sandbox.run(&format!("check {case}")).succeeds().stdout;
    let most: usize = check
        .split_whitespace()
        .nth_back(1)
        .unwrap()
        .parse()
        .unwrap();
    sandbox.run(&format!("{case} --out one")).succeeds();
    let many = sandbox
        .mpirun(most + 1, &format!("{case} --out many"))
        .succeeds();
    many.says_once(&format!("can use only {most} of the {} ranks", most + 1));
    let [one, many] = ["one", "many"]
        .map(|run| sandbox.column(&format!("{run}/viscous/forces.csv"), "normal_force"));
    assert!(largest_difference(&one, &many) < 1e-8);
}
