//! Rows once written are never lost, and never stale.

use std::fs;

use rustix::process::Signal;

use crate::support::{ENDLESS, MODELS, Sandbox, TINY_CASE, largest_difference, repository};

const UNITS: &str = "[units]\nchord = 0.1\nspeed = 2\ndensity = 1000\nspan = 0.5\n";

/// Asserts that a column of forces_si.csv is that of forces.csv in units of so many `newtons`.
#[track_caller]
fn assert_in_newtons(sandbox: &Sandbox, folder: &str, name: &str, newtons: f64) {
    let plain = sandbox.column(&format!("{folder}/forces.csv"), name);
    let expected = Vec::from_iter(plain.iter().map(|force| force * newtons));
    let found = sandbox.column(&format!("{folder}/forces_si.csv"), name);
    assert!(
        largest_difference(&found, &expected) < 1e-10 * newtons,
        "{folder}"
    );
}

#[test]
fn the_si_table_follows_the_units_with_or_without_checkpoints() {
    let sandbox = Sandbox::with_case(&format!("{TINY_CASE}{UNITS}"));
    sandbox.write("plain.in", TINY_CASE);
    sandbox.run("case.in --out run").succeeds();
    let forces = sandbox.read("run/viscous/forces.csv");
    for (pruned, density) in [(&MODELS[..0], 800.0), (&MODELS[..1], 1.2), (&MODELS, 13.0)] {
        sandbox.prune("run", pruned);
        let restart = format!("--restart --out run units.density={density}");
        sandbox.run(&restart).succeeds();
        for folder in ["run/viscous", "run/inviscid"] {
            assert_in_newtons(&sandbox, folder, "lift", density * 2.0 * 2.0 * 0.1 * 0.5);
        }
    }
    sandbox.run("plain.in --restart --out run").succeeds();
    assert!(
        sandbox
            .files("run")
            .keys()
            .all(|path| !path.ends_with("_si.csv"))
    );
    assert_eq!(sandbox.read("run/viscous/forces.csv"), forces);
}

#[test]
fn a_model_that_the_job_does_not_come_to_follows_the_units_too() {
    let sandbox = Sandbox::with_case(&format!("{TINY_CASE}{UNITS}"));
    sandbox.run("case.in --out run").succeeds();
    sandbox.write("run/STOP", "");
    let restart = format!("--restart --out run units.density=5 {ENDLESS}");
    sandbox.run(&restart).exits(75);
    assert_in_newtons(&sandbox, "run/inviscid", "thrust", 1.0);
}

/// The folder was written by version 0.2.0, whose `lift` was along y. Its stream is (0.8, 0.6).
#[test]
fn an_older_run_has_one_convention_for_lift_in_all_its_rows() {
    for (is_pruned, change) in [(false, "run.end_time=0.2"), (false, ""), (true, "")] {
        let sandbox = Sandbox::new();
        let old = repository("tests/cli/format_2_run");
        for path in sandbox.files(old.to_str().unwrap()).keys() {
            sandbox.write(&format!("run/{path}"), fs::read(old.join(path)).unwrap());
        }
        let column = |name| sandbox.column("run/inviscid/forces.csv", name);
        let old_lift = column("lift");
        let compare = || sandbox.run("compare run run --load lift").succeeds();
        compare().says("--restart --out run");
        sandbox.prune("run", &MODELS[..2 * usize::from(is_pruned)]);
        sandbox
            .run(&format!("--restart --out run {change}"))
            .succeeds();

        let forces = || column("force_x").into_iter().zip(column("force_y"));
        let across = Vec::from_iter(forces().map(|(x, y)| 0.8 * y - 0.6 * x));
        let against = Vec::from_iter(forces().map(|(x, y)| -0.8 * x - 0.6 * y));
        assert!(largest_difference(&column("lift"), &across) < 1e-9);
        assert!(largest_difference(&column("thrust"), &against) < 1e-9);
        assert!(largest_difference(&column("force_y")[..old_lift.len()], &old_lift) < 1e-12);
        assert_in_newtons(&sandbox, "run/inviscid", "lift", 998.0 * 0.25 * 0.08 * 0.2);
        assert!(!compare().transcript().contains("--restart"));
    }
}

#[test]
fn probes_that_are_switched_off_and_on_keep_their_rows() {
    let sandbox = Sandbox::with_case(&format!("{TINY_CASE}probes = (1, 0.2)\n"));
    sandbox.run("case.in --out whole").succeeds();
    let part = |changes: &str| sandbox.run(&format!("case.in --out run --restart {changes}"));
    part("run.end_time=0.1").succeeds();
    part("run.end_time=0.3 output.probes=none").succeeds();
    part("output.probes=(2,0)").exits(2).says("(1, 0.2)");
    // The checkpoint has them too.
    fs::remove_file(sandbox.path("run/viscous/probes.csv")).unwrap();
    part("output.probes=(1,0.2)").succeeds();
    for model in MODELS {
        let is_recorded = |line: &&str| {
            let time = line.split(',').next().unwrap().parse().unwrap_or(0.0);
            !(0.1001..0.3001).contains(&time)
        };
        let whole = sandbox.read(&format!("whole/{model}/probes.csv"));
        let parts = sandbox.read(&format!("run/{model}/probes.csv"));
        assert!(
            whole.lines().filter(is_recorded).eq(parts.lines()),
            "{model}"
        );
    }
}

#[test]
fn probes_that_no_checkpoint_holds_are_set_aside() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = "case.in run.model=inviscid --out run --restart";
    sandbox.run(&format!("{case} run.end_time=0.1")).succeeds();
    let earlier = "time,u1,v1\n0.05,1.0,2.0\n";
    sandbox.write("run/inviscid/probes.csv", earlier);
    let restart = sandbox.run(&format!("{case} output.probes=(1,1)"));
    restart
        .succeeds()
        .says("are kept in run/inviscid/probes-before-");
    let mut files = sandbox.files("run").into_keys();
    let kept = files.find(|path| path.contains("before")).unwrap();
    assert_eq!(sandbox.read(&format!("run/{kept}")), earlier);
}

#[test]
fn probes_added_after_one_model_has_finished_go_on_recording() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let part = |changes: &str| sandbox.run(&format!("case.in --out run --restart {changes}"));
    part("").succeeds();
    fs::remove_dir_all(sandbox.path("run/inviscid")).unwrap();
    sandbox.write("run/STOP", "");
    part("output.probes=(1,0.2)").exits(75);
    part("").succeeds();
    let times = |table| sandbox.column(&format!("run/{table}.csv"), "time");
    assert_eq!(times("inviscid/probes"), times("inviscid/forces"));
    part("run.end_time=0.6").succeeds();
    let later = times("viscous/forces").into_iter().filter(|&t| t > 0.5001);
    assert_eq!(times("viscous/probes"), Vec::from_iter(later));
}

#[test]
fn tables_that_are_moved_or_cut_during_a_run_are_written_again() {
    let sandbox = Sandbox::with_case(&format!("{TINY_CASE}{UNITS}"));
    let case = "case.in run.model=viscous";
    let job = sandbox.start(sandbox.command(None, &format!("{case} {ENDLESS} --out run")));
    let [forces, in_si] = ["forces", "forces_si"].map(|name| format!("run/viscous/{name}.csv"));
    let job = job.until(|| sandbox.path(&in_si).exists());
    sandbox.write(&in_si, "");
    fs::rename(sandbox.path(&forces), sandbox.path("moved.csv")).unwrap();
    let job = job.until(|| sandbox.path(&forces).exists());
    job.signal(Signal::USR1);
    job.wait().exits(75).says("forces.csv was moved or changed");

    let end = sandbox.column(&forces, "time").pop().unwrap();
    sandbox
        .run(&format!("{case} run.end_time={end} --out whole"))
        .succeeds();
    sandbox.assert_same_tables(["run", "whole"], "viscous", &["forces", "forces_si"]);
}

#[test]
fn a_run_whose_whole_folder_is_moved_away_writes_it_again() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = format!("case.in run.model=viscous run.period=0.05 {ENDLESS} --out run");
    let [forces, cycles] = ["forces", "cycles"].map(|name| format!("run/viscous/{name}.csv"));
    let job = sandbox.start(sandbox.command(None, &case));
    let job =
        job.until(|| fs::metadata(sandbox.path(&forces)).is_ok_and(|file| file.len() > 30_000));
    fs::rename(sandbox.path("run"), sandbox.path("moved")).unwrap();
    let job = job.until(|| sandbox.path(&forces).exists());
    job.signal(Signal::USR1);
    job.wait().exits(75);
    assert!(
        sandbox
            .read(&forces)
            .starts_with(&sandbox.read("moved/viscous/forces.csv"))
    );

    let end = sandbox.column(&forces, "time").pop().unwrap() + 0.1;
    sandbox
        .run(&format!("run/case.in --restart run.end_time={end}"))
        .succeeds();
    let rows = sandbox.read(&cycles);
    fs::remove_file(sandbox.path(&cycles)).unwrap();
    sandbox.run("run/case.in --restart").succeeds();
    assert_eq!(sandbox.read(&cycles), rows);
}

#[test]
fn a_table_that_cannot_be_written_ends_the_run_on_a_checkpoint() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = format!("case.in run.model=viscous {ENDLESS} --out run");
    let forces = sandbox.path("run/viscous/forces.csv");
    let job = sandbox.start(sandbox.command(Some(2), &case));
    // The run may put its table back between the two.
    let job = job.until(|| fs::remove_file(&forces).is_ok() && fs::create_dir(&forces).is_ok());
    job.wait()
        .exits(1)
        .says_once("cannot write run/viscous/forces.csv");
    assert_eq!(sandbox.checkpoints("run/viscous").len(), 1);
}
