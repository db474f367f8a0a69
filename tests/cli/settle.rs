//! `run.settle` in a run, its restarts, a sweep and a study.

use crate::support::Sandbox;

/// Its period is 1.
const CASE: &str = "\
[run]
model = viscous
end_time = 40
settle = 0.05
[motion]
kind = formula
stream = 1
y = 0.1 * sin(2*pi*t)
[viscous]
reynolds = 40
resolution = draft
plate_cells = 8
domain = 6
dt = 0.02
[output]
snapshots = 1
";

fn end_of(sandbox: &Sandbox, run: &str) -> f64 {
    let summary = sandbox.json(&format!("{run}/summary.json"));
    summary["models"]["viscous"]["time"].as_f64().unwrap()
}

#[test]
fn a_run_settles_at_the_same_step_after_any_restart() {
    let sandbox = Sandbox::with_case(CASE);
    sandbox.run("case.in --out whole").succeeds();
    let (end, summary) = (
        end_of(&sandbox, "whole"),
        sandbox.json("whole/summary.json"),
    );
    assert!((3.0..20.0).contains(&end), "{end}");
    assert_eq!(summary["status"], "done");
    assert_eq!(summary["models"]["viscous"]["cycle_means"]["settled"], true);
    assert_eq!(
        sandbox.column("whole/viscous/pressure_jump.csv", "time")[0],
        end
    );
    assert!(sandbox.path("whole/viscous/fields.xdmf").exists());

    // One part ends just before the step at which the run settles, and the next on it.
    for limit in [1.5, end - 0.02, end, 40.0, 60.0] {
        let part = format!("case.in --out parts --restart run.end_time={limit}");
        sandbox.run(&part).succeeds();
    }
    sandbox.assert_same_tables(["whole", "parts"], "viscous", &["forces", "cycles"]);
    sandbox.run("case.in --out ranks run.end_time=2").succeeds();
    sandbox
        .mpirun(2, "case.in --out ranks --restart")
        .succeeds();
    assert_eq!(end_of(&sandbox, "ranks"), end);

    sandbox.prune("parts", &["viscous"]);
    sandbox
        .run("--restart --out parts")
        .succeeds()
        .says("nothing to do");
    let stricter = "--restart run.settle=0.01";
    sandbox
        .run(&format!("{stricter} --out parts"))
        .exits(2)
        .says("has no checkpoint");
    sandbox.run(&format!("{stricter} --out whole")).succeeds();
    assert!(end_of(&sandbox, "whole") > end);
}

#[test]
fn each_run_of_a_sweep_or_a_study_ends_in_its_own_time() {
    let sandbox = Sandbox::with_case(CASE);
    let sweep = "sweep case.in run.settle=0.1,0.02 --out all";
    sandbox.mpirun(2, sweep).succeeds();
    let mut table = csv::Reader::from_path(sandbox.path("all/sweep.csv")).unwrap();
    let last = |row: csv::StringRecord| row[row.len() - 2].parse::<f64>().unwrap();
    let ends = Vec::from_iter(table.records().flatten().map(last));
    assert_eq!(ends[0], end_of(&sandbox, "all/case_settle=0.1"));
    assert!(ends[0] < ends[1] && ends[1] < 40.0, "{ends:?}");
    sandbox
        .run(&format!("{sweep} --restart"))
        .succeeds()
        .says("nothing to do");

    sandbox
        .run("converge case.in --out study --ratio 1.25")
        .succeeds();
    let means = &sandbox.json("study/converge.json")["models"]["viscous"]["cycle_means"];
    assert_eq!(means["settled"], serde_json::json!([true, true, true]));
    assert!(end_of(&sandbox, "study/fine") < 40.0);
}
