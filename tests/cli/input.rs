//! Case files through the binary: examples, `check`, and refusals.

use crate::support::{Sandbox, TINY_CASE};

#[test]
fn every_example_checks_outside_the_repository_and_so_does_what_check_prints() {
    let sandbox = Sandbox::new();
    let print = |name: &str| sandbox.run(&format!("example {name}")).succeeds().stdout;
    assert!(print("stroke.csv").contains("time,y,angle"));
    let list = print("");
    let names: Vec<_> = list
        .lines()
        .filter_map(|line| line.split(' ').next())
        .collect();
    assert!(names.contains(&"heave") && names.contains(&"table"));
    for name in names {
        sandbox.write("case.in", print(name));
        assert_eq!(sandbox.run("check case.in").succeeds().stderr, "", "{name}");
    }
    sandbox.write("case.in", print("pitch_up"));
    let resolved = sandbox.run("check case.in").succeeds().stdout;
    sandbox.write("case.in", &resolved);
    assert_eq!(sandbox.run("check case.in").succeeds().stdout, resolved);
}

#[test]
fn a_bad_case_is_refused_once_with_all_its_errors_before_any_work() {
    let sandbox = Sandbox::with_case(&TINY_CASE.replace("strouhal", "strouhall"));
    sandbox
        .mpirun(3, "case.in inviscid.delta=-1")
        .exits(2)
        .says_once("case.in:5: unknown key `strouhall` in [motion]; did you mean `strouhal`?")
        .says_once("inviscid.delta = `-1`: out of range");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn a_bad_table_is_refused_with_its_own_line() {
    let sandbox = Sandbox::with_case("[motion]\nkind = table\nfile = wing.csv\n");
    sandbox.write("wing.csv", "time;y\n0;0\n0,2;1\n0,1;2\n0,3;3\n");
    sandbox
        .run("case.in")
        .exits(2)
        .says("wing.csv:4: the time goes backwards");
}

#[test]
fn check_lists_a_sweeps_runs_and_names_one_that_is_wrong() {
    let sandbox = Sandbox::with_case(&TINY_CASE.replace("kc = 1", "kc = 1, 2"));
    let listed = sandbox
        .run("check case.in run.end_time=0.5:0.25:1")
        .succeeds();
    let listed = listed.says("6 runs: roughly").stdout;
    let last = listed.lines().nth(5).unwrap();
    assert!(
        last.starts_with("case motion.kc=2 run.end_time=1 ")
            && last.ends_with(" 200 inviscid steps"),
        "{listed}"
    );
    sandbox
        .run("check case.in motion.strouhal=1.5")
        .exits(2)
        .says("case motion.kc=2: ");
    assert!(!sandbox.path("out").exists());
}
