//! Case files through the binary: examples, `check`, and refusals.

use crate::support::{Sandbox, TINY_CASE};

#[test]
fn every_example_checks_outside_the_repository_and_so_does_what_check_prints() {
    let sandbox = Sandbox::new();
    let print = |name: &str| sandbox.run(&format!("example {name}")).succeeds().stdout;
    sandbox.write("stroke.csv", print("stroke.csv"));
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
