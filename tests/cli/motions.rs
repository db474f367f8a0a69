//! Formulas and tables give the forces of the motions that they describe.

use std::f64::consts::{PI, TAU};
use std::fs;

use crate::support::{MODELS, Sandbox, largest_difference, relative_l1};

const COARSE: &str = "\
viscous.plate_cells = 16
viscous.domain = 10
viscous.dt = 0.004
inviscid.plate_nodes = 40
output.snapshots = 0
";

/// Runs the `[motion]` section `motion` into the folder `name`.
fn run(sandbox: &Sandbox, name: &str, end_time: f64, motion: &str) -> String {
    sandbox.write(
        &format!("{name}.in"),
        format!("{COARSE}run.end_time = {end_time}\n[motion]\n{motion}"),
    );
    sandbox
        .run(&format!("{name}.in --out {name} --quiet"))
        .succeeds()
        .stderr
}

/// Each model's relative L1 error of normal force.
fn errors(sandbox: &Sandbox, name: &str, reference: &str) -> [f64; 2] {
    MODELS.map(|model| {
        let force = |name| sandbox.column(&format!("{name}/{model}/forces.csv"), "normal_force");
        relative_l1(&force(name), &force(reference))
    })
}

fn table(column: &str, rows: u32, end: f64, cell: impl Fn(f64) -> String) -> String {
    let times = (0..=rows).map(|row| end * f64::from(row) / f64::from(rows));
    times.fold(format!("time,{column}\n"), |text, t| {
        text + &format!("{t},{}\n", cell(t))
    })
}

fn heave_table() -> String {
    table("y", 200, 1.0, |t| (-0.1 * (TAU * t).sin()).to_string())
}

#[test]
fn heave_is_the_same_by_name_by_formula_and_by_table() {
    let sandbox = Sandbox::new();
    sandbox.write("heave.csv", heave_table());
    run(
        &sandbox,
        "named",
        1.0,
        "kind = heave\nstrouhal = 0.2\nkc = 1",
    );
    run(
        &sandbox,
        "formula",
        1.0,
        "kind = formula\nx = -t\ny = -0.1*sin(2*pi*t)",
    );
    run(
        &sandbox,
        "table",
        1.0,
        "kind = table\nfile = heave.csv\nstream = 1",
    );
    let (formula, table) = (
        errors(&sandbox, "formula", "named"),
        errors(&sandbox, "table", "named"),
    );
    println!("formula {formula:?}, table {table:?}");
    assert!(formula.iter().all(|&error| error < 1e-6));
    assert!(table.iter().all(|&error| error < 0.005));
}

#[test]
fn smoothing_recovers_the_force_of_a_ramp_rounded_to_a_hundredth_of_a_degree() {
    let sandbox = Sandbox::new();
    let ramp = |t: f64| {
        let corners =
            |t: f64| ((11.0 * (t - 0.5)).cosh() / (11.0 * (t - 0.5 - PI / 4.0)).cosh()).ln();
        22.5 + corners(t).to_degrees() / 22.0
    };
    sandbox.write(
        "ramp.csv",
        table("alpha", 400, 2.0, |t| format!("{:.2}", ramp(t))),
    );
    let exact =
        "kind = formula\nangle = -22.5 - ln(cosh(11*(t-0.5)) / cosh(11*(t-0.5-pi/4))) * 180/pi/22";
    let frame = "pivot = 0\nstream = 1\n";
    run(&sandbox, "exact", 2.0, &format!("{frame}{exact}"));
    let rounded = format!("{frame}kind = table\nfile = ramp.csv\n");
    assert!(run(&sandbox, "raw", 2.0, &rounded).contains("noise in the table's `alpha`"));
    assert!(!run(&sandbox, "smooth", 2.0, &format!("{rounded}smoothing = on")).contains("noise"));
    let (raw, smooth) = (
        errors(&sandbox, "raw", "exact"),
        errors(&sandbox, "smooth", "exact"),
    );
    println!("raw {raw:?}, smoothed {smooth:?}");
    assert!(raw.iter().all(|&error| error > 0.1));
    assert!(smooth.iter().all(|&error| error < 0.03));
}

#[test]
fn a_stream_gives_the_loads_of_travel_against_it() {
    let sandbox = Sandbox::new();
    let flapping = "kind = formula\npivot = 0.25\nangle = -20 + 10*sin(5*t)\n";
    run(&sandbox, "stream", 0.4, &format!("{flapping}stream = 1"));
    run(&sandbox, "travel", 0.4, &format!("{flapping}x = -t"));
    for model in MODELS {
        for load in ["normal_force", "tangential_force", "moment", "power"] {
            let column = |name| sandbox.column(&format!("{name}/{model}/forces.csv"), load);
            assert_eq!(column("stream"), column("travel"), "{model} {load}");
        }
    }
}

#[test]
fn a_table_survives_its_removal_a_restart_and_another_rank_count() {
    let sandbox = Sandbox::new();
    sandbox.write("heave.csv", heave_table());
    let motion = "kind = table\nfile = heave.csv\nstream = 1\nperiodic = on\nsmoothing = 0.1";
    run(&sandbox, "whole", 0.4, motion);
    run(&sandbox, "split", 0.2, motion);
    fs::remove_file(sandbox.path("heave.csv")).unwrap();
    sandbox
        .run("split.in --out split --restart run.end_time=0.4")
        .succeeds();
    sandbox.mpirun(3, "whole/case.in --out rerun").succeeds();
    for model in MODELS {
        let forces = |name| format!("{name}/{model}/forces.csv");
        assert_eq!(
            sandbox.read(&forces("split")),
            sandbox.read(&forces("whole"))
        );
        let force = |name| sandbox.column(&forces(name), "normal_force");
        assert!(largest_difference(&force("rerun"), &force("whole")) < 1e-8);
    }
}

#[test]
fn a_gust_gives_the_loads_of_the_opposite_motion_and_restarts_exactly() {
    let sandbox = Sandbox::new();
    let gust = "kind = fixed\nangle = -10\nstream = 1 + t\nstream_y = 0.3*sin(5*t)";
    let moved = "kind = formula\nangle = -10\nx = -t - t^2/2\ny = 0.06*cos(5*t)";
    run(&sandbox, "gust", 0.4, gust);
    run(&sandbox, "moved", 0.4, moved);
    assert!(
        errors(&sandbox, "gust", "moved")
            .iter()
            .all(|&error| error < 1e-8)
    );
    run(&sandbox, "split", 0.17, gust);
    sandbox
        .run("split.in --out split --restart run.end_time=0.4")
        .succeeds();
    for model in MODELS {
        sandbox.assert_same_tables(["gust", "split"], model, &["forces"]);
    }
}

#[test]
fn each_plate_follows_its_own_table_and_restarts_from_the_results_alone() {
    let sandbox = Sandbox::with_case(
        "[run]\nmodel = inviscid\n[inviscid]\nplate_nodes = 20\n[output]\nsnapshots = 0\n\
         [motion]\nkind = table\nfile = front.csv\nstream = 1\n\
         [motion.Rear]\nkind = table\nfile = rear.csv\nrate = 10\nchord = 0.5\npivot = 0\n",
    );
    let heave = (0..6).map(|i| format!("{},{}\n", f64::from(i) / 10.0, f64::from(i * i) / 200.0));
    sandbox.write(
        "front.csv",
        format!("time,y\n{}", heave.collect::<String>()),
    );
    // The rear plate is tracked by its edges, and stays level in the front one's wake.
    sandbox.write(
        "rear.csv",
        format!("x_le,y_le,x_te,y_te\n{}", "1,0,1.5,0\n".repeat(5)),
    );
    sandbox.run("case.in --out whole").succeeds();
    sandbox
        .run("case.in run.end_time=0.2 --out parts")
        .succeeds();
    for file in ["front.csv", "rear.csv"] {
        std::fs::remove_file(sandbox.path(file)).unwrap();
    }
    sandbox
        .mpirun(2, "parts/case.in --out parts --restart run.end_time=0.4")
        .succeeds();
    let rear = |run, name| sandbox.column(&format!("{run}/inviscid/plates/Rear/forces.csv"), name);
    let (times, centres) = (rear("whole", "time"), rear("whole", "x"));
    assert!((times.last().unwrap() - 0.4).abs() < 1e-9);
    assert!((centres[0] + times[0] - 1.25).abs() < 1e-12);
    let [whole, parts] = ["whole", "parts"].map(|run| rear(run, "normal_force"));
    assert!(crate::support::relative_l1(&parts, &whole) < 1e-9);

    // It slides edgewise, but its force is no noise.
    let rows = times
        .iter()
        .zip(&whole)
        .map(|(t, force)| format!("{t},{}\n", 3.0 * force));
    sandbox.write("log", format!("time,force\n{}", rows.collect::<String>()));
    sandbox
        .run("compare whole log --plate rear")
        .succeeds()
        .says("force 1.0000 over");
    sandbox
        .run("compare whole parts --plate rear")
        .succeeds()
        .says("parts/inviscid/plates/Rear");
    sandbox
        .run("compare whole log --plate wing")
        .exits(2)
        .says("first, Rear");

    sandbox.write(
        "parts/motion_rear.csv",
        "time,x\n0,1.1\n1,1.1\n2,1.1\n3,1.1\n",
    );
    sandbox
        .run("parts/case.in --out parts --restart")
        .exits(2)
        .says("another table");
}
