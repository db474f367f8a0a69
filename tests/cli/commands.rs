//! The command line itself: usage, `check`, `example`, and what reaches the screen.

use std::process::Command;

use crate::support::{BINARY, ENDLESS, MODELS, Sandbox, TINY_CASE, launcher};

#[test]
fn help_has_examples_and_version_names_the_libraries() {
    let sandbox = Sandbox::new();
    sandbox
        .run("--help")
        .succeeds()
        .says("platesim example heave > heave.in");
    let version = sandbox.mpirun(2, "--version").succeeds();
    let version = version
        .says_once(env!("CARGO_PKG_VERSION"))
        .says("HDF5: 1.");
    assert!(version.count("Open MPI") + version.count("MPICH") > 0);
    #[cfg(target_arch = "x86_64")]
    assert_eq!(
        version.count("vector instructions: AVX") == 1,
        is_x86_feature_detected!("avx2")
    );
}

#[test]
fn a_bad_command_line_exits_2_with_one_message_and_makes_nothing() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    for (arguments, message) in [
        ("", "Usage"),
        ("case.in --restrat", "--restart"),
        ("case.in --restart --overwrite", "cannot be used with"),
        ("case.in --wall-limit 90", "HH:MM:SS"),
        ("absent.in", "absent.in"),
        ("--restart", "name a case file"),
        ("--restart --out nothing", "nothing holds no run"),
        ("chek case.in", "did you mean `check`?"),
        ("case.in --restart old.h5", "write --restart=old.h5"),
        ("--restart=absent.h5", "absent.h5"),
        ("--restart=case.in", "case.in is not a platesim checkpoint"),
        ("case.in --out case.in", "not a directory"),
    ] {
        sandbox.run(arguments).exits(2).says(message);
    }
    sandbox
        .mpirun(3, "case.in viscous.reynolsd=5")
        .exits(2)
        .says_once("reynolsd`");
    sandbox
        .mpirun(3, "case.in --bogus")
        .exits(2)
        .says_once("unexpected argument");
    assert!(!sandbox.path("out").exists());
}

#[test]
fn check_prints_a_case_and_the_steps_that_it_will_take() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let check = sandbox
        .mpirun(2, "check case.in viscous.reynolds=50")
        .succeeds();
    let check = check
        .says_once("reynolds = 50")
        .says("cells")
        .says("MB of memory");
    assert!(!sandbox.path("out").exists());

    sandbox.write("checked.in", &check.stdout);
    sandbox.run("checked.in").succeeds();
    for model in MODELS {
        let steps = sandbox
            .column(&format!("out/checked/{model}/forces.csv"), "time")
            .len();
        let line = check
            .stdout
            .lines()
            .find(|line| line.starts_with(&format!("# {model}:")));
        assert!(
            line.unwrap().contains(&format!(" {steps} steps")),
            "{line:?}"
        );
    }
}

#[test]
fn example_lists_and_prints_the_shipped_cases() {
    let sandbox = Sandbox::new();
    sandbox.run("example").succeeds().says("pitch_up");
    let printed = sandbox.mpirun(2, "example heave").succeeds().stdout;
    assert_eq!(printed, include_str!("../../input/heave.in"));
    sandbox.run("example heav").exits(2).says("`heave`");
}

#[test]
fn quiet_leaves_only_warnings_which_the_summary_keeps_too() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    // A step that carries the plate across several blobs.
    let run = sandbox
        .run("case.in --quiet run.model=inviscid inviscid.dt=0.25")
        .succeeds();
    assert_eq!(run.stdout, "");
    let summary = sandbox.json("out/case/summary.json");
    let lists = [
        &summary["warnings"],
        &summary["models"]["inviscid"]["warnings"],
    ];
    let warnings: Vec<_> = lists
        .iter()
        .flat_map(|list| list.as_array().unwrap())
        .collect();
    assert!(!warnings.is_empty());
    for warning in warnings {
        assert_eq!(run.stderr.matches(warning.as_str().unwrap()).count(), 1);
    }
}

/// `script` gives the launcher a terminal. Open MPI gives rank 0 one in either case.
#[test]
fn a_terminal_gets_a_bar_and_a_log_gets_lines_even_under_mpirun() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let launch = format!("{} -n 2 '{BINARY}' case.in {ENDLESS}", launcher());
    let on_terminal = |line: String, run: &str, sign: &str, log: &str| {
        let mut script = Command::new("script");
        script.args([
            "--quiet",
            "--flush",
            "--return",
            "--command",
            &line,
            "screen",
        ]);
        let read = || std::fs::read_to_string(sandbox.path(log)).unwrap_or_default();
        let job = sandbox.start(script).until(|| read().contains(sign));
        sandbox.write(&format!("{run}/STOP"), "");
        job.wait().exits(75);
        read()
    };
    let screen = on_terminal(format!("{launch} --out a"), "a", " left", "screen");
    assert!(screen.contains("\r\x1b[Kviscous ["), "{screen}");
    let log = on_terminal(format!("{launch} --out b > log"), "b", " left", "log");
    assert!(log.contains("%  t = ") && !log.contains('\x1b'), "{log}");
}

#[test]
fn the_closing_table_keeps_the_figures_of_a_small_load() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let run = sandbox.run("case.in run.model=inviscid motion.strouhal=1e-8 --out run");
    let summary = sandbox.json("run/summary.json");
    let force = summary["models"]["inviscid"]["mean_loads"]["normal_force"].as_f64();
    run.succeeds().says(&format!("{:.2e}", force.unwrap()));
}
