//! Thrust, cycle means, probes and free plates, through the command.

use crate::support::{MODELS, Sandbox, TINY_CASE, largest_difference};

const FREE_CASE: &str = "\
[run]
end_time = 4
[motion]
kind = formula
y = 0.2 * sin(2*pi*t)
pivot = 0
stream = 1
[body]
free = x, angle
mass = 0.5
stiffness_x = 3
stiffness_angle = 40
damping_angle = 0.1
[viscous]
reynolds = 50
plate_cells = 12
domain = 8
[inviscid]
plate_nodes = 20
shedding = right
[output]
snapshots = 1
probes = (2, 0.3) (-3, 0)
";

#[test]
fn cycle_means_are_those_of_the_later_cycles_and_the_sheet_is_warned_of() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let run = sandbox.run("case.in --out run run.end_time=2.2");
    run.succeeds()
        .says("has not settled")
        .says("no force along the plate");
    for model in MODELS {
        let column = |table: &str, name| sandbox.column(&format!("run/{model}/{table}.csv"), name);
        let (time, thrust) = (column("forces", "time"), column("forces", "thrust"));
        let against_stream = Vec::from_iter(column("forces", "force_x").iter().map(|force| -force));
        assert_eq!(thrust, against_stream);
        // The drives deliver what the fluid gets, and also tow the plate against the stream.
        let delivered = column("forces", "power")
            .into_iter()
            .zip(&thrust)
            .map(|(power, thrust)| power + thrust);
        assert!(
            largest_difference(&column("forces", "input_power"), &Vec::from_iter(delivered))
                < 1e-12
        );

        let second = time
            .iter()
            .zip(&thrust)
            .filter(|(time, _)| (1.001..2.001).contains(*time));
        let mean = second.map(|(_, thrust)| thrust * 0.005).sum::<f64>();
        assert_eq!(column("cycles", "end"), [1.0, 2.0]);
        assert!((column("cycles", "thrust")[1] - mean).abs() < 2e-3);
        let means = &sandbox.json("run/summary.json")["models"][model]["cycle_means"];
        assert_eq!(means["thrust"], column("cycles", "thrust")[1]);
        assert_eq!(
            (&means["first_cycle"], &means["settled"]),
            (&2.into(), &false.into())
        );
    }
    sandbox
        .run("case.in --out run --restart run.end_time=2.2 run.period=0.5")
        .succeeds();
    assert_eq!(sandbox.column("run/viscous/cycles.csv", "cycle").len(), 4);
}

#[test]
fn a_run_ends_with_a_short_answer_or_a_reason() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let run = sandbox.run("case.in --out cycles run.end_time=3");
    let run = run.succeeds().says_once("not settled");
    let closing = Vec::from_iter(
        run.stdout
            .lines()
            .skip_while(|line| !line.is_empty())
            .skip(1),
    );
    assert!(
        closing[0].starts_with("relative L1 error") && closing.len() <= 15,
        "{closing:#?}"
    );

    sandbox
        .run("case.in --out short")
        .succeeds()
        .says_once("shorter than its period");
    let model = &sandbox.json("short/summary.json")["models"]["viscous"];
    assert!(model["cycle_means"].is_null() && model["no_cycle_means"].is_string());
}

#[test]
fn a_free_run_restarts_exactly_on_several_ranks_and_is_drawn() {
    let sandbox = Sandbox::with_case(FREE_CASE);
    sandbox.mpirun(2, "case.in --out whole").succeeds();
    sandbox
        .mpirun(2, "case.in --out parts run.end_time=1.3")
        .succeeds();
    sandbox
        .mpirun(2, "case.in --out parts --restart")
        .succeeds();
    sandbox.run("case.in --out alone").succeeds();
    for model in MODELS {
        sandbox.assert_same_tables(["whole", "parts"], model, &["forces", "probes", "cycles"]);
        let [two, one] = ["whole", "alone"]
            .map(|run| sandbox.column(&format!("{run}/{model}/probes.csv"), "v1"));
        assert!(largest_difference(&two, &one) < 1e-7);
        let upstream = sandbox.column(&format!("whole/{model}/probes.csv"), "u2");
        assert!(upstream.iter().all(|speed| (speed - 1.0).abs() < 0.05));
    }
    assert!(
        sandbox
            .read("whole/viscous/probes.csv")
            .starts_with("time,u1,v1,u2,v2,p1,p2\n")
    );
    sandbox
        .run("case.in --out parts --restart output.probes=(1,1)")
        .exits(2)
        .says("output.probes");

    sandbox.run("plot whole").succeeds();
    let report = sandbox.read("whole/report.html");
    for part in ["cycle.png", "coordinates.png", "motion.png", "damper power"] {
        assert!(report.contains(part), "{part}");
    }
}

#[test]
fn sweeps_and_convergence_studies_report_cycle_means() {
    let sandbox = Sandbox::with_case(FREE_CASE);
    sandbox
        .run("sweep case.in body.damping_angle=0.1,0.3 run.model=viscous --out sweep")
        .succeeds();
    let summary = sandbox.json("sweep/case_damping_angle=0.3/summary.json");
    let damped = summary["models"]["viscous"]["cycle_means"]["damper_power"]
        .as_f64()
        .unwrap();
    let mut table = csv::Reader::from_path(sandbox.path("sweep/sweep.csv")).unwrap();
    let rows: Vec<std::collections::HashMap<String, String>> =
        table.deserialize().flatten().collect();
    assert!(damped > 0.0 && rows[1]["viscous_damper_power"].parse() == Ok(damped));
    sandbox.run("plot sweep --map damper_power").succeeds();
    assert!(sandbox.path("sweep/map-viscous_damper_power.png").exists());
    sandbox
        .run("plot sweep --map thrusts")
        .exits(2)
        .says("did you mean `thrust`");

    sandbox
        .run("converge case.in run.model=viscous --out study")
        .succeeds()
        .says("cycle input_power");
    let power =
        &sandbox.json("study/converge.json")["models"]["viscous"]["cycle_means"]["input_power"];
    let [medium, fine] = [1, 2].map(|level| power["values"][level].as_f64().unwrap());
    assert!(power["errors"][1].as_f64().unwrap() > (medium - fine).abs());
}

#[test]
fn a_plate_that_runs_away_keeps_its_history() {
    let sandbox = Sandbox::with_case(FREE_CASE);
    let diverging =
        "run.model=inviscid motion.pivot=0.9 body.stiffness_angle=0.1 body.stiffness_x=100";
    sandbox
        .run(&format!("case.in --out run {diverging}"))
        .exits(1)
        .says("run away");
    assert_eq!(sandbox.json("run/summary.json")["status"], "failed");
    assert!(
        sandbox
            .column("run/inviscid/forces.csv", "angle")
            .pop()
            .unwrap()
            .abs()
            > 60.0
    );
    sandbox.run("plot run").succeeds();
}

#[test]
fn a_restart_leaves_a_summary_that_is_not_its_own() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .run("case.in --out run run.model=inviscid")
        .succeeds();
    let summary = sandbox.read("run/summary.json");
    let newer = summary.replacen("\"format_version\": ", "\"format_version\": 9", 1);
    for (text, cause) in [
        (&newer[..], "newer"),
        ("{\"notes\": 1}", "not part of"),
        ("my notes", "not part of"),
    ] {
        sandbox.write("run/summary.json", text);
        sandbox
            .run("--restart --out run run.end_time=0.6")
            .exits(2)
            .says(cause);
        assert_eq!(sandbox.read("run/summary.json"), text);
    }
    // What a power cut leaves.
    sandbox.write("run/summary.json", &newer[..12]);
    sandbox
        .run("--restart --out run run.end_time=0.6")
        .succeeds();
}

#[test]
fn units_give_newtons_even_when_they_are_added_to_a_finished_run() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run("case.in --out run").succeeds();
    let units = "units.chord=50mm units.speed=0.2 units.density=1000 units.span=0.3";
    sandbox
        .run(&format!("case.in --out run --restart {units}"))
        .succeeds();
    let newton = 1000.0 * 0.2 * 0.2 * 0.05 * 0.3;
    let sizes = [
        ("time", 0.25),
        ("lift", newton),
        ("moment", newton * 0.05),
        ("input_power", newton * 0.2),
    ];
    for (name, size) in sizes {
        let [plain, si] = ["forces", "forces_si"]
            .map(|table| sandbox.column(&format!("run/viscous/{table}.csv"), name));
        let expected = Vec::from_iter(plain.iter().map(|value| value * size));
        assert!(largest_difference(&si, &expected) < 1e-12, "{name}");
    }
}
