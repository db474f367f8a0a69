//! `platesim compare` against tables made elsewhere.

use crate::support::Sandbox;

const CASE: &str = "\
[run]
model = inviscid
end_time = 0.5
[motion]
kind = formula
y = 0.1*sin(5*t)
angle = -30
pivot = 0.25
stream = 1
[inviscid]
plate_nodes = 20
[output]
snapshots = 0
";
/// A unit of time is 250 ms, of force 0.6 N, and of moment 30 N mm.
const UNITS: &str = "units.chord=50mm units.speed=0.2 units.density=1000 units.span=0.3";

struct Bench(Sandbox);

impl Bench {
    fn new(overrides: &str) -> Self {
        let sandbox = Sandbox::with_case(CASE);
        sandbox
            .run(&format!("run case.in --out run {overrides}"))
            .succeeds();
        Self(sandbox)
    }

    /// Writes `log` with a `row` for each step's time, lift, drag and moment about the pivot.
    fn log(&self, header: &str, row: impl Fn([f64; 4]) -> String) {
        let names = ["time", "force_y", "force_x", "moment", "normal_force"];
        let [time, lift, drag, moment, normal] =
            names.map(|name| self.0.column("run/inviscid/forces.csv", name));
        let rows = (0..time.len())
            .map(|i| row([time[i], lift[i], drag[i], moment[i] + 0.25 * normal[i]]) + "\n");
        self.0
            .write("log", format!("{header}{}", rows.collect::<String>()));
    }

    /// Holds that just these `loads` are compared, and agree. Gives all that was printed.
    #[track_caller]
    fn agrees(&self, flags: &str, loads: &[&str]) -> String {
        let output = self.0.run(&format!("compare run log {flags}")).succeeds();
        let transcript = output.transcript();
        assert_eq!(output.stdout.lines().count(), loads.len(), "{transcript}");
        for (line, load) in output.stdout.lines().zip(loads) {
            let rest = line.strip_prefix(&format!("inviscid: relative L1 error of {load} "));
            let error = rest.and_then(|rest| rest.split(' ').next()?.parse::<f64>().ok());
            assert!(error.is_some_and(|error| error < 1e-9), "{transcript}");
        }
        transcript
    }
}

#[test]
fn each_load_that_a_header_names_is_compared_in_any_programs_layout() {
    let bench = Bench::new("");
    bench.log("Trial 3\n\nt;Drag (-);C_L\n", |[t, l, d, _]| {
        format!("{t};{d};{}", 2.0 * l).replace('.', ",")
    });
    assert!(
        bench
            .agrees("", &["lift", "drag"])
            .contains("column `C_L` of log × 0.5")
    );
    bench.agrees("--load drag", &["drag"]);
    bench
        .0
        .run("compare run log --load power")
        .exits(2)
        .says("the header names drag, lift");

    let header = "# magUInf : 4.0e+00\n# lRef : 0.5\n# Time \tCd \tCd(f) \tCl \tCmRoll\n";
    bench.log(header, |[t, l, d, _]| {
        format!("{}\t{}\t9\t{}\t9", t / 8.0, 2.0 * d, 2.0 * l)
    });
    bench.agrees("", &["lift", "drag"]);

    let header = "\"cd-rfile\"\n\"Time Step\" \"cd-wing etc..\"\n(\"Time Step\" \"cd-wing\" \"flow-time\")\n";
    bench.log(header, |[t, _, d, _]| format!("7 {} {t}", 2.0 * d));
    bench.agrees("", &["drag"]);

    let header = "Time step  Physical_time  Measured_lift  lift_std  Drag coefficient\n";
    bench.log(header, |[t, l, d, _]| format!("7 {t} {l} 9 {}", 2.0 * d));
    bench.agrees("", &["lift", "drag"]);

    bench.log("# Force history\n", |[t, l, ..]| format!("{t} {l}"));
    bench.agrees("--load lift", &["lift"]);

    bench.log("t,Fx,Fy\n", |[t, l, d, _]| format!("{t},{d},{l}"));
    bench.agrees("--columns t,Fy --load lift", &["lift"]);
    bench.0.write("log", "t,tangential_force\n0,1\n1,1\n");
    bench
        .0
        .run("compare run log")
        .succeeds()
        .says("is zero throughout");

    bench.log("# time thrust pivot_moment\n", |[t, _, d, m]| {
        format!("{t} {} {m}", -d)
    });
    bench.agrees("", &["thrust", "pivot moment"]);
    // Results of format 1 end before these columns.
    let forces = bench.0.read("run/inviscid/forces.csv");
    let old = forces
        .lines()
        .map(|line| Vec::from_iter(line.split(',').take(12)).join(",") + "\n");
    bench
        .0
        .write("run/inviscid/forces.csv", old.collect::<String>());
    bench.agrees("", &["thrust", "pivot moment"]);
}

#[test]
fn columns_can_be_picked_named_scaled_and_shifted() {
    let bench = Bench::new("");
    bench.log("clock,ch1,ch2\n", |[t, l, d, _]| {
        format!("{},{},{}", 10.0 * (t + 3.0), -4.0 * l, 4.0 * d)
    });
    let adjusted = "--time-scale 0.1 --time-shift -3 --scale 0.25";
    bench.agrees(
        &format!("{adjusted} --columns time,-lift,drag"),
        &["lift", "drag"],
    );
    for columns in ["1,3", "clock,ch2", "time,_,force"] {
        bench.agrees(
            &format!("{adjusted} --columns {columns} --load drag"),
            &["drag"],
        );
    }
    let reversed = bench
        .0
        .run(&format!("compare run log {adjusted} --columns time,lift"));
    reversed.succeeds().says("the opposite sign");
    bench.0.run("compare run log").exits(2).says("--columns");

    bench.log("time,lift\n", |[t, l, ..]| match (t * 200.0).round() {
        1.0 => format!("#N/A,{l}"),
        2.0 => format!("{t},#DIV/0!"),
        _ => format!("{t},{l}"),
    });
    let transcript = bench.agrees("", &["lift"]);
    assert!(transcript.contains("a time: line 2") && transcript.contains("no number on line 3"));
    bench
        .0
        .write("log", "time,lift\n0,0.5\n0.1,(0.5)\n0.2,0.5\n");
    bench
        .0
        .run("compare run log")
        .exits(2)
        .says("log:3: column 2 (lift) holds `(0.5)`");
}

#[test]
fn a_rigs_log_is_converted_by_the_runs_units_or_by_those_given() {
    let header = "Time (ms),Lift [mN],Drag (N/m),Pivot moment (N·mm)\n";
    let row =
        |[t, l, d, m]: [f64; 4]| format!("{},{},{},{}", 250.0 * t, 600.0 * l, 2.0 * d, 30.0 * m);
    let loads = ["lift", "drag", "pivot moment"];
    let (with, without) = (Bench::new(UNITS), Bench::new(""));
    with.log(header, row);
    assert!(!with.agrees("", &loads).contains("warning"));
    without.log(header, row);
    without.agrees(UNITS, &loads);
    without
        .0
        .run("compare run log")
        .says("`Lift [mN]` is not converted");
    let spanless = UNITS.replace("units.span=0.3", "");
    without
        .0
        .run(&format!("compare run log {spanless}"))
        .exits(2)
        .says("set units.span");
}

#[test]
fn the_time_is_the_flows_and_is_named() {
    let bench = Bench::new(UNITS);
    for (header, column) in [
        (
            "\"Time_Iter\",\"Cur_Time\",\"Time(sec)\",\"CL\"",
            "Cur_Time",
        ),
        ("Time Step,flow-time,time,cl-1", "flow-time"),
        (
            "step,Simulation time (s),Time (s),CL 1",
            "Simulation time (s)",
        ),
        (
            "Iteration,Physical Time: Physical Time (s),Solver Elapsed Time (s),CL Monitor: Force Coefficient",
            "Physical",
        ),
    ] {
        bench.log(&format!("{header}\n"), |[t, l, ..]| {
            format!("7,{},{},{}", t / 4.0, 31.0 * t, 2.0 * l)
        });
        let transcript = bench.agrees("", &["lift"]);
        assert!(
            transcript.contains(&format!("times from column `{column}")),
            "{transcript}"
        );
        assert!(!transcript.contains("warning"), "{transcript}");
    }
    bench.log("Time_Iter,Cur_Time,Time(sec),CL\n", |[t, l, ..]| {
        format!("7,{},{},{}", t / 4.0, 31.0 * t, 2.0 * l)
    });
    bench.agrees("--columns time,CL", &["lift"]);
    bench.agrees("--time-scale 4", &["lift"]);
    bench
        .0
        .write("log", "Time_Iter,Time(sec),CL\n0,3,1\n1,6,1\n");
    bench.0.run("compare run log").exits(2).says("--rate");
}

#[test]
fn a_coefficient_stays_one_and_a_moment_keeps_its_point() {
    let bench = Bench::new(UNITS);
    let forces = |name| bench.0.column("run/inviscid/forces.csv", name);
    let (times, moments) = (forces("time"), forces("moment"));
    let central = |t| moments[times.iter().position(|&time| time == t).unwrap()];
    for name in [
        "CMz",
        "CmPitch",
        "CM Monitor: Moment Coefficient",
        "cm-wing",
    ] {
        bench.log(&format!("t (-),{name},CMx,lift_min\n"), |[t, ..]| {
            format!("{t},{},1,1", 2.0 * central(t))
        });
        assert!(
            bench
                .agrees("", &["moment"])
                .contains("not compared: `CMx`, `lift_min`")
        );
    }

    let foam = "# pitchAxis : (0 0 -1)\n# magUInf : 2\n# lRef : 4\n# CofR : (1 0 0)\n# Time\tCmPitch\tCl(f)\n";
    bench.log(foam, |[t, _, _, m]| format!("{}\t{}\t1", 2.0 * t, -2.0 * m));
    let transcript = bench.agrees("", &["pivot moment"]);
    assert!(
        transcript.contains("CofR") && !transcript.contains("not converted"),
        "{transcript}"
    );
    bench.agrees("--columns time,pivot_moment", &["pivot moment"]);

    bench.log("t (-),CMy,CM\n", |[t, _, _, m]| {
        format!("{t},{0},{0}", 2.0 * m)
    });
    bench
        .0
        .run("compare run log")
        .succeeds()
        .says("about 0.25 chords from the left edge");
    for flags in [
        "--load pivot_moment",
        "--columns 1,2 --load pivot_moment",
        "--columns time,pivot_moment",
    ] {
        bench.agrees(flags, &["pivot moment"]);
    }

    for names in ["total_x\ttotal_y\ttotal_z", "(total_x total_y total_z)"] {
        let header = |title| format!("# {title}\n# CofR : (0 0 0)\n#\n# Time \t{names}\n");
        bench.log(&header("Force"), |[t, l, d, _]| {
            format!("{}\t({} {} 0)", t / 4.0, 0.6 * d, 0.6 * l)
        });
        bench.agrees("", &["force x", "force y"]);
        bench.log(&header("Moment"), |[t, ..]| {
            format!("{}\t(0 0 {})", t / 4.0, 0.03 * central(t))
        });
        bench.agrees("", &["moment"]);
    }
}

#[test]
fn openfoams_scales_draw_a_warning_where_they_are_not_the_plates() {
    let bench = Bench::new(UNITS);
    for (area, warns) in [(0.015, false), (1.0, true)] {
        let header = format!("# magUInf : 0.2\n# lRef : 0.05\n# Aref : {area}\n# Time\tCl\n");
        bench.log(&header, |[t, l, ..]| format!("{}\t{}", t / 4.0, 2.0 * l));
        let transcript = bench.agrees("", &["lift"]);
        assert_eq!(transcript.contains("is taken to be"), warns, "{transcript}");
    }
}

#[test]
fn a_number_after_a_name_is_no_unit() {
    let bench = Bench::new(UNITS);
    bench.log("Time (s),Lift 2,Lift 1\n", |[t, l, ..]| {
        format!("{},9,{}", t / 4.0, 0.6 * l)
    });
    bench
        .0
        .run("compare run log")
        .says("`Lift 1` is not converted, as it has no unit");
    bench.agrees("--columns time,_,lift(N)", &["lift"]);
    let mut command = bench.0.command(None, "compare run log --columns");
    command.arg("Time, Lift 1 (N)");
    bench
        .0
        .start(command)
        .wait()
        .succeeds()
        .says("`Lift 1` of log × 1.66667");
    bench.log(
        "Sample #,Time (s),Drag #1 (N),Lift (N) # balance\n",
        |[t, l, d, _]| format!("1,{},{},{}", t / 4.0, 0.6 * d, 0.6 * l),
    );
    bench.agrees("", &["lift", "drag"]);
}

#[test]
fn neither_a_clock_nor_a_count_is_the_time() {
    let bench = Bench::new(UNITS);
    for name in ["ClockTime (s)", "Time Step"] {
        bench.log(&format!("{name},CL\n"), |[t, l, ..]| format!("{t},{l}"));
        bench.0.run("compare run log").exits(2).says("time");
    }
}

#[test]
fn a_log_that_counts_frames_needs_its_rate() {
    let bench = Bench::new(UNITS);
    // A frame is a step, and the run's first row is one step in.
    let times = bench.0.column("run/inviscid/forces.csv", "time");
    let step = times[1] - times[0];
    let rate = format!("--rate {}", 4.0 / step);
    for header in ["frame,CL\n", "time,CL\n", "time (frames),CL\n"] {
        bench.log(header, |[t, l, ..]| {
            format!("{},{}", (t / step).round(), 2.0 * l)
        });
        bench.agrees(&rate, &["lift"]);
    }
    bench.0.run("compare run log").exits(2).says("--rate");
    let shifted = format!("{rate} --time-shift {}", times[0]);
    for mark in [".", ","] {
        bench.log("CL\n", |[_, l, ..]| {
            format!("{:.14}", 2.0 * l).replace('.', mark)
        });
        bench.agrees(&shifted, &["lift"]);
    }
    bench.log("time,CL\n", |[t, l, ..]| format!("{t},{l}"));
    bench
        .0
        .run(&format!("compare run log {rate}"))
        .exits(2)
        .says("a count of frames");
}
