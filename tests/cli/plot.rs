//! `platesim plot`.

use std::fs;

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::support::pixels::{count_pixels, curves};
use crate::support::{Sandbox, TINY_CASE, with_run};

#[test]
fn a_report_holds_its_figures_and_keeps_user_text_as_text() {
    let sandbox = with_run("output.snapshots=3");
    let mut summary = sandbox.json("run/summary.json");
    summary["models"]["viscous"]["warnings"] = ["dt < 1 & <b>bold</b>"].into();
    sandbox.write("run/summary.json", summary.to_string());
    sandbox.write(
        "run/case.in",
        sandbox.read("run/case.in") + "# </pre><script>\n",
    );
    fs::rename(sandbox.path("run"), sandbox.path("<i>")).unwrap();
    sandbox
        .mpirun(2, "plot <i>")
        .succeeds()
        .says_once("report.html");

    let page = sandbox.read("<i>/report.html");
    assert!(page.contains("dt &lt; 1 &amp; &lt;b&gt;") && page.contains("&lt;script&gt;"));
    assert!(
        !["<script", "<b>", "<i>", "href="]
            .iter()
            .any(|tag| page.contains(tag))
    );
    let files = [
        "forces.png",
        "vorticity.png",
        "vorticity.gif",
        "pressure_jump.png",
        "motion.png",
    ];
    assert_eq!(page.matches("src=").count(), files.len());
    for file in files {
        let bytes = fs::read(sandbox.path(&format!("<i>/{file}"))).unwrap();
        assert!(page.contains(&BASE64_STANDARD.encode(bytes)), "{file}");
    }
    assert_eq!(curves(&sandbox, "<i>/forces.png"), [true, true]);
    assert_eq!(curves(&sandbox, "<i>/pressure_jump.png"), [true, true]);
    // Far more of each sign than the colour bar holds.
    for (warm, cold) in [(0, 2), (2, 0)] {
        let tinted = |pixel: [u8; 3]| pixel[warm].saturating_sub(pixel[cold]) > 30;
        assert!(count_pixels(&sandbox, "<i>/vorticity.png", tinted) > 40_000);
    }
    let gif = fs::File::open(sandbox.path("<i>/vorticity.gif")).unwrap();
    let frames: Vec<_> = gif::Decoder::new(gif)
        .unwrap()
        .into_iter()
        .map(Result::unwrap)
        .collect();
    assert_eq!(frames.len(), 3);
    assert_ne!(frames[0].buffer, frames[2].buffer);
}

#[test]
fn a_run_is_drawn_at_every_stage_of_its_progress() {
    let sandbox = with_run("output.snapshots=2");
    let plot = || {
        sandbox.run("plot run").succeeds();
        sandbox.read("run/report.html")
    };
    // The run is wound back, by stages, to its start.
    fs::remove_file(sandbox.path("run/summary.json")).unwrap();
    let forces = sandbox.read("run/inviscid/forces.csv");
    let rows: Vec<&str> = forces.lines().take(51).collect();
    sandbox.write("run/inviscid/forces.csv", rows.join("\n") + "\n0.255,1.2e");
    sandbox.write("run/inviscid/snapshot-00000100.h5", "cut short");
    assert!(plot().contains("inviscid model has reached t = 0.25 of 0.5"));
    sandbox.run("compare run").succeeds().says("to 0.25");

    fs::remove_dir_all(sandbox.path("run/inviscid")).unwrap();
    assert!(plot().contains("inviscid model has not begun"));
    assert_eq!(curves(&sandbox, "run/forces.png"), [true, false]);
    assert!(sandbox.path("run/vorticity.png").exists());

    fs::remove_dir_all(sandbox.path("run/viscous")).unwrap();
    sandbox.write("run/viscous/forces.csv", "");
    assert!(plot().contains("no forces yet"));
    assert!(
        !sandbox.path("run/vorticity.png").exists(),
        "a stale figure is left"
    );
}

#[test]
fn a_sweep_has_a_grid_and_a_map_for_each_case_file() {
    let sandbox = with_run("");
    sandbox.write(
        "sweep.csv",
        "run,case,motion.kc,motion.strouhal,status,relative_l1_error,seconds\n\
         run,heave,2,0.2,done,0.1,1\n\
         run,heave,1,0.2,done,0.3,1\n\
         absent,heave,1,0.4,<failed>,,\n\
         absent,pitch,,,pending,,\n",
    );
    sandbox.run("plot .").succeeds();
    assert_eq!(curves(&sandbox, "forces-heave.png"), [true, true]);
    assert_eq!(curves(&sandbox, "forces-pitch.png"), [false, false]);
    assert!(sandbox.path("error-heave.png").exists());
    let page = sandbox.read("report.html");
    assert!(page.contains("error: 0.2, over 2 of 3 runs") && page.contains("1 &lt;failed&gt;"));

    sandbox.write("sweep.csv", "run,case,status\nrun,heave\n");
    sandbox.run("plot .").exits(2).says("line: 2");
    sandbox.write(
        "sweep.csv",
        "run,case,status,format_version\nrun,heave,done,2\n",
    );
    sandbox.run("plot .").exits(2).says("a newer platesim");
}

#[test]
fn a_snapshot_without_the_plates_points_gives_the_same_picture() {
    let sandbox = with_run("output.snapshots=1");
    let picture = || {
        sandbox.run("plot run").succeeds();
        fs::read(sandbox.path("run/vorticity.png")).unwrap()
    };
    let expected = picture();
    for model in ["viscous", "inviscid"] {
        let mut names = sandbox.files(&format!("run/{model}")).into_keys();
        let name = names.find(|name| name.starts_with("snapshot-")).unwrap();
        let path = sandbox.path(&format!("run/{model}/{name}"));
        hdf5::File::open_rw(path).unwrap().unlink("plates").unwrap();
    }
    assert!(picture() == expected);
}

/// A heaving plate, and behind it a shorter one with a travelling wave, for three periods.
const PAIR: &str = "\
[run]
end_time = 1.5
[motion]
kind = formula
y = 0.05 * sin(4*pi*t)
stream = 1
[motion.rear]
kind = formula
x = 1.5
pivot = 0
chord = 0.8
curvature = s * sin(4*pi*t - 2*s)
[viscous]
reynolds = 100
resolution = draft
plate_cells = 12
dt = 0.01
[inviscid]
plate_nodes = 20
dt = 0.01
[output]
snapshots = 2
";

#[test]
fn several_plates_and_bent_ones_are_in_the_report_and_the_index() {
    let sandbox = Sandbox::with_case(PAIR);
    sandbox.run("case.in --out run").succeeds();
    assert_eq!(sandbox.run("plot run").succeeds().stderr, "");
    for figure in ["forces", "cycle", "pressure_jump"] {
        assert_eq!(
            curves(&sandbox, &format!("run/{figure}.png")),
            [true; 2],
            "{figure}"
        );
    }
    let (page, summary) = (
        sandbox.read("run/report.html"),
        sandbox.json("run/summary.json"),
    );
    assert!(
        [
            "shape.png",
            "coordinates.png",
            "vorticity.gif",
            "as it belongs to a single plate"
        ]
        .iter()
        .all(|file| page.contains(file))
    );
    assert!(
        page.contains("<th>rear, viscous</th>") && page.contains("<th>all plates, inviscid</th>")
    );

    // Each cell is the summary's mean, as far as its digits go.
    let row = page.split("<td>input power</td>\n").nth(1).unwrap();
    let mut cells = row.split("<td>").skip(1);
    for group in ["", "/plates/rear", "/total"] {
        for model in ["viscous", "inviscid"] {
            let pointer = format!("/models/{model}{group}/cycle_means/input_power");
            let mean = summary.pointer(&pointer).unwrap().as_f64().unwrap();
            let shown = cells.next().unwrap().split([' ', '<']).next().unwrap();
            let decimals = shown.split_once('.').map_or(0, |parts| parts.1.len());
            assert_eq!(shown, format!("{mean:.decimals$}"), "{pointer}");
        }
    }

    for model in ["viscous", "inviscid"] {
        let index = sandbox.read(&format!("run/{model}/fields.xdmf"));
        assert_eq!(index.contains("\"rear_right_sheet\""), model == "inviscid");
        let plates = index.rsplit("<Grid Name=\"plate\">").next().unwrap();
        assert!(plates.contains("NumberOfElements=\"2\""));
        let points = plates.rsplit_once("</DataItem>").unwrap().0;
        let last: Vec<f64> = (points.rsplit(' ').take(2))
            .map(|word| word.parse().unwrap())
            .collect();
        let table = format!("run/{model}/plates/rear/forces.csv");
        let [x, y] =
            ["right_x", "right_y"].map(|name| *sandbox.column(&table, name).last().unwrap());
        // The stream has carried the still fluid's frame 1.5 chords. Snapshots are in single precision.
        assert!((last[1] + 1.5 - x).hypot(last[0] - y) < 1e-6, "{last:?}");
    }
}

#[test]
fn a_sweep_maps_each_plate_s_column_and_the_total_s() {
    let sandbox = Sandbox::with_case(PAIR);
    let sweep =
        "sweep case.in run.model=inviscid output.snapshots=0 motion.rear.x=1.5,2 --out sweep";
    sandbox.run(sweep).succeeds();
    sandbox.run("plot sweep --map thrust,rear_lift").succeeds();
    let is_mapped = |column| {
        sandbox
            .path(&format!("sweep/map-inviscid_{column}.png"))
            .exists()
    };
    let columns = ["thrust", "rear_thrust", "total_thrust", "rear_lift", "lift"];
    assert_eq!(columns.map(is_mapped), [true, true, true, true, false]);
}

#[test]
fn a_report_gives_steady_values_or_the_reason_for_having_none() {
    let (_, rest) = TINY_CASE.split_once("[viscous]").unwrap();
    let case =
        format!("[run]\nmodel = viscous\n[motion]\nkind = fixed\nangle = -10\n[viscous]{rest}");
    let sandbox = Sandbox::with_case(&case);
    let report = |end: &str| {
        let settings = format!("viscous.reynolds=10 viscous.dt=0.02 run.end_time={end}");
        sandbox
            .run(&format!("case.in {settings} --out {end}"))
            .succeeds();
        sandbox.run(&format!("plot {end}")).succeeds();
        sandbox.read(&format!("{end}/report.html"))
    };
    assert!(report("0.2").contains("viscous: no means: the loads are not steady"));
    let steady = report("30");
    assert!(steady.contains("steady values at t = 30") && steady.contains("<td>lift</td>"));
}
