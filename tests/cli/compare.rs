//! `platesim compare`: what it pairs, what it refuses, and its figure.

use crate::support::pixels::{ORANGE, count_pixels, curves};
use crate::support::{Finished, Sandbox, TINY_CASE, with_run};

/// The error on each line that `compare` printed.
fn errors(finished: Finished) -> Vec<f64> {
    let number = |line: &str| line.split(' ').find_map(|word| word.parse().ok()).unwrap();
    finished.succeeds().stdout.lines().map(number).collect()
}

#[test]
fn compare_pairs_models_with_runs_and_tables() {
    let sandbox = with_run("");
    let own = errors(
        sandbox
            .mpirun(2, "compare run")
            .says_once("viscous against inviscid"),
    );
    let summary = sandbox.json("run/summary.json")["relative_l1_error"]
        .as_f64()
        .unwrap();
    assert!((own[0] - summary).abs() < 1e-4);
    assert_eq!(errors(sandbox.run("compare run run")), [0.0, 0.0]);
    assert_eq!(
        errors(sandbox.run("compare run run/viscous/forces.csv --load normal_force")),
        [0.0, own[0]]
    );

    // Three times the force from t = 0.25 on: 2 × 2 / (1 + 3) = 1 there.
    let column = |name| sandbox.column("run/inviscid/forces.csv", name);
    let rows: String = (column("time").iter().zip(column("normal_force")))
        .map(|(&time, force)| {
            format!(
                "{time},{}\r\n",
                if time < 0.25 { force } else { 3.0 * force }
            )
        })
        .collect();
    sandbox.write(
        "named.csv",
        format!("\u{feff}# Measured\r\nTime, \"inviscid_normal_force\"\r\n{rows}"),
    );
    sandbox.write("bare.dat", rows.replace(',', "  "));
    let late = sandbox.run("compare run named.csv --from 0.3 --plot late.png");
    assert_eq!(errors(late.says("t = 0.3 to 0.5")), [1.0]);
    assert_eq!(curves(&sandbox, "late.png"), [false, true]);
    assert_eq!(errors(sandbox.run("compare run bare.dat --to 0.2"))[1], 0.0);
}

#[test]
fn compare_names_what_is_wrong() {
    let sandbox = with_run("run.model=inviscid");
    for (table, complaint) in [
        ("time,force\n0,1\n\n0.1,one\n", "has no number on line 4"),
        ("time,force\n0,1\n0.1,nan\n", "has no number on line 3"),
        (
            "time,force\n0,1\n0.2,1\n0.1,1\n",
            "bad.csv:4: the time goes backwards",
        ),
        ("time,force\n0,1\n0.1\n", "for want of a time: line 3"),
        (
            "time,angle\n0,1\n0.1,1\n",
            "bad.csv:1: no column is headed with a load",
        ),
        (
            "alpha,CL\n0,1\n0.1,2\n",
            "bad.csv:1: no column is headed `time`",
        ),
        ("time,force\r0,1\r0.1,one\r", "has no number on line 3"),
        ("", "no rows of numbers"),
        ("time,force\n7,1\n8,1\n", "--time-shift -7 would start"),
    ] {
        sandbox.write("bad.csv", table);
        sandbox.run("compare run bad.csv").exits(2).says(complaint);
    }
    sandbox
        .mpirun(2, "compare run")
        .exits(2)
        .says_once("one model only");
    sandbox
        .run("compare run absent.csv")
        .exits(2)
        .says("absent.csv");
    sandbox
        .run("compare run run --from 2 --to 1")
        .exits(2)
        .says("--from");
    sandbox
        .run("compare run run --plot bad.csv")
        .exits(2)
        .says(".png");
    sandbox.run("plot nowhere").exits(2).says("nowhere");
}

#[test]
fn a_force_that_is_zero_by_symmetry_has_no_error() {
    let (_, rest) = TINY_CASE.split_once("[viscous]").unwrap();
    let sandbox = Sandbox::with_case(&format!(
        "[run]\nend_time = 0.2\n[motion]\nkind = rotation\nradius = 0\n[viscous]{rest}"
    ));
    sandbox.run("case.in --out centred").succeeds();
    sandbox.run("compare centred").succeeds().says("undefined");
    sandbox.run("plot centred").succeeds();
    assert!(sandbox.read("centred/report.html").contains("undefined"));
    sandbox
        .run("case.in motion.radius=1e-6 --out off")
        .succeeds();
    assert!(errors(sandbox.run("compare off"))[0] > 0.0);
}

#[test]
fn compare_reads_a_spreadsheets_table_and_names_a_models_folder() {
    let sandbox = with_run("");
    let plain = "time,force,moment,note\n0,1.5,0.1,a\n0.2,2.5,,\n0.4,0.5,0.1,\n";
    let error = |table: &[u8]| {
        sandbox.write("table.csv", table);
        errors(sandbox.run("compare run table.csv --load normal_force"))
    };
    let expected = error(b"0 1.5\n0.2 2.5\n0.4 0.5\n");
    let tabbed = plain.replace(',', "\t");
    let utf16: Vec<u8> = tabbed.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let semicolons = plain.replace(',', ";").replace('.', ",");
    for table in [plain.as_bytes(), semicolons.as_bytes(), &utf16] {
        assert_eq!(error(table), expected);
    }
    sandbox
        .run("compare run/viscous run/inviscid")
        .succeeds()
        .says("viscous against inviscid:");
}

#[test]
fn a_long_noisy_log_is_drawn_under_the_run() {
    let sandbox = with_run("run.model=inviscid");
    let mut random = fastrand::Rng::with_seed(1);
    let row = |i: u32| format!("{},{}\n", f64::from(i) * 5e-6, 40.0 * (random.f64() - 0.5));
    let rows: String = (0..100_000).map(row).collect();
    sandbox.write("log.csv", format!("time,normal_force\n{rows}"));
    sandbox.run("compare run log.csv --plot log.png").succeeds();
    assert!(count_pixels(&sandbox, "log.png", |pixel| pixel == ORANGE) > 2_000);
    assert!(count_pixels(&sandbox, "log.png", |pixel| pixel == [170; 3]) > 400_000);
}
