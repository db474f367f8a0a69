//! `platesim sweep` through the binary.

use crate::support::{Sandbox, TINY_CASE};

const SWEEP: &str = "sweep case.in motion.strouhal=0.1,0.2 motion.phase=0,90 --out all";
const LAST: &str = "all/case_strouhal=0.2_phase=90";

fn column(sandbox: &Sandbox, name: &str) -> Vec<String> {
    let mut table = csv::Reader::from_path(sandbox.path("all/sweep.csv")).unwrap();
    let index = table
        .headers()
        .unwrap()
        .iter()
        .position(|other| other == name)
        .unwrap();
    table
        .records()
        .map(|row| row.unwrap()[index].into())
        .collect()
}

#[test]
fn text_is_not_run_by_a_spreadsheet_and_numbers_stay_numbers() {
    let sandbox = Sandbox::new();
    let case = "[run]\nmodel = inviscid\nend_time = 0.05\n[motion]\nkind = formula\nstream = 1\n";
    for name in ["=1+1.in", "@x.in", "-2.in"] {
        sandbox.write(name, case);
    }
    let sweep = "sweep =1+1.in @x.in ./-2.in motion.angle=-10,-5*t --out all";
    sandbox.run(sweep).succeeds();
    let mut table = csv::Reader::from_path(sandbox.path("all/sweep.csv")).unwrap();
    for cell in table
        .records()
        .flat_map(|row| Vec::from_iter(row.unwrap().iter().map(String::from)))
    {
        let is_number = cell.parse::<f64>().is_ok();
        assert!(
            is_number || !cell.starts_with(['=', '+', '-', '@']),
            "{cell}"
        );
    }
    assert_eq!(column(&sandbox, "case")[0], "'=1+1");
    assert_eq!(column(&sandbox, "motion.angle")[..2], ["-10", "'-5*t"]);

    // The apostrophe is no part of a folder's name when the table is read back.
    let fewer = "sweep @x.in --out all --overwrite motion.angle=-10";
    sandbox.run(fewer).succeeds();
    assert!(
        sandbox
            .files("all")
            .keys()
            .all(|path| !path.contains("1+1"))
    );
}

#[test]
fn every_combination_runs_once_and_as_it_would_alone() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .mpirun(3, SWEEP)
        .succeeds()
        .says_once("3 at a time")
        .says_once("[4/4]");
    assert_eq!(
        column(&sandbox, "motion.strouhal"),
        ["0.1", "0.1", "0.2", "0.2"]
    );
    assert_eq!(column(&sandbox, "motion.phase"), ["0", "90", "0", "90"]);
    assert_eq!(column(&sandbox, "status"), ["done"; 4]);

    sandbox.run("case.in --out alone").succeeds();
    sandbox.assert_same_forces(LAST, "alone");
    let summary = sandbox.json("alone/summary.json");
    let cell = |name| column(&sandbox, name)[3].parse::<f64>().unwrap();
    assert_eq!(cell("relative_l1_error"), summary["relative_l1_error"]);
    assert_eq!(
        cell("inviscid_mean_power"),
        summary["models"]["inviscid"]["mean_loads"]["power"]
    );

    let table = sandbox.read("all/sweep.csv");
    sandbox
        .run(SWEEP)
        .exits(2)
        .says("--restart")
        .says("--overwrite");
    sandbox
        .run(&format!("{SWEEP} --restart viscous.reynolds=50"))
        .exits(2)
        .says("viscous.reynolds was");
    sandbox
        .mpirun(2, &format!("{SWEEP} --restart"))
        .succeeds()
        .says("nothing to do");
    assert_eq!(sandbox.read("all/sweep.csv"), table);

    sandbox.write("all/notes.txt", "mine");
    sandbox.run("plot all").succeeds();
    let figures = ["all/forces.png", "all/error.png", "all/report.html"];
    assert!(figures.iter().all(|figure| sandbox.path(figure).exists()));
    sandbox.write("all/forces-2.png", "mine");
    sandbox
        .run("case.in --out all")
        .exits(2)
        .says("holds a sweep");
    // This drops every earlier run from the table.
    sandbox.run("sweep case.in --out all --restart").succeeds();
    sandbox
        .run("sweep case.in --out all --overwrite")
        .succeeds();
    assert_eq!(column(&sandbox, "run"), ["case"]);
    assert!(!sandbox.path(LAST).exists() && sandbox.path("all/notes.txt").exists());
    assert!(figures.iter().all(|figure| !sandbox.path(figure).exists()));
    assert_eq!(sandbox.read("all/forces-2.png"), "mine");
}

#[test]
fn spare_ranks_split_the_runs() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .mpirun(3, "sweep case.in run.end_time=0.1,0.2 --out all")
        .succeeds();
    let ranks =
        |end| sandbox.json(&format!("all/case_end_time={end}/summary.json"))["ranks"].clone();
    assert_eq!([ranks(0.1), ranks(0.2)], [1, 2]);
}

#[test]
fn nothing_runs_if_any_case_is_bad() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.write("other.in", TINY_CASE.replace("reynolds", "renolds"));
    sandbox
        .mpirun(2, "sweep case.in other.in inviscid.delta=0.1,0.2 --out all")
        .exits(2)
        .says_once("did you mean `reynolds`?");
    assert!(!sandbox.path("all").exists());
}

#[test]
fn a_failed_run_is_reported_and_retried_while_the_rest_go_on() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let obstacle = format!("{LAST}/summary.json");
    sandbox.write(&obstacle, "in the way");
    sandbox
        .mpirun(2, SWEEP)
        .exits(1)
        .says_once("1 of 4 runs failed: case_strouhal=0.2_phase=90");
    assert_eq!(
        column(&sandbox, "status"),
        ["done", "done", "done", "failed"]
    );
    assert!(column(&sandbox, "note")[3].contains("summary.json"));
    std::fs::remove_file(sandbox.path(&obstacle)).unwrap();
    sandbox
        .run(&format!("{SWEEP} --restart"))
        .succeeds()
        .says("1 of 4 runs to do");
}

#[test]
fn a_stopped_sweep_holds_its_directory_until_then_and_resumes_exactly() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let endless = format!("{SWEEP} run.end_time=2000");
    let mut job = sandbox.start(sandbox.command(Some(2), &endless));
    let running = || {
        column(&sandbox, "status")
            .iter()
            .filter(|status| *status == "running")
            .count()
    };
    assert!(job.wait_until(|| sandbox.path("all/sweep.csv").exists() && running() == 2));
    sandbox
        .run(&format!("{endless} --overwrite"))
        .exits(2)
        .says("in use");
    sandbox.write("all/STOP", "");
    job.wait().exits(75);
    let mut statuses = column(&sandbox, "status");
    statuses.sort();
    assert_eq!(statuses, ["pending", "pending", "stopped", "stopped"]);
    assert!(!sandbox.path("all/STOP").exists());
    sandbox
        .run(&format!("{endless} --restart --wall-limit 0:01"))
        .exits(75);

    sandbox
        .run(&format!("{SWEEP} --overwrite run.end_time=0.2"))
        .succeeds();
    sandbox.mpirun(2, &format!("{SWEEP} --restart")).succeeds();
    sandbox.run("case.in --out alone").succeeds();
    sandbox.assert_same_forces(LAST, "alone");
}

#[test]
fn a_folder_is_named_by_its_values_alone_and_none_may_come_twice() {
    let sandbox =
        Sandbox::with_case("[run]\nmodel = inviscid\nend_time = 0.1\n[motion]\nkind = formula\n");
    let sweep = |list: &str| {
        sandbox.run(&format!(
            "sweep case.in --out all --restart motion.y={list}"
        ))
    };
    sweep("t/2,t*2").succeeds();
    let before = column(&sandbox, "run");
    sweep("t^2,t*2,t/2").succeeds().says("1 of 3 runs to do");
    assert!(column(&sandbox, "run")[1..].iter().rev().eq(&before));
    for list in ["0,1,0,2", "1,1.0"] {
        sweep(list).exits(2).says("is listed twice");
    }
}
