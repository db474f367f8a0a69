//! The immersed grid through the command: ranks, restarts, the region and its errors.

use crate::support::{Sandbox, largest_difference};

/// A driven plate, a flag, and a light plate that the stream carries out of the first region.
const THREE_PLATES: &str = "
[run]
model = viscous
end_time = 1.2
[motion]
kind = formula
y = 0.2 * sin(3*t)
angle = 20 * cos(3*t)
stream = 1
[motion.flag]
kind = formula
y = -0.7
pivot = 0
[body.flag]
mass = 0.1
bending = 0.02
[motion.loose]
kind = formula
x = 0.7
y = 0.9
angle = 60
[body.loose]
free = x, y, angle
mass = 0.05
[viscous]
reynolds = 100
plate_cells = 16
dt = 0.01
[output]
snapshots = 2
probes = (1.5, 0.1)
";

const TABLES: [&str; 3] = ["forces", "plates/flag/forces", "plates/loose/forces"];

#[test]
fn ranks_change_only_round_off_and_a_restart_nothing() {
    let sandbox = Sandbox::with_case(THREE_PLATES);
    sandbox.run("case.in --out 1").succeeds();
    sandbox.mpirun(2, "case.in --out 2").succeeds();
    sandbox
        .mpirun(2, "case.in --out parts run.end_time=0.9")
        .succeeds();
    sandbox
        .mpirun(2, "case.in --out parts --restart")
        .succeeds();
    sandbox.assert_same_tables(["2", "parts"], "viscous", &TABLES);

    sandbox
        .mpirun(5, "case.in --out moved run.end_time=0.9")
        .succeeds();
    sandbox
        .mpirun(3, "case.in --out moved --restart")
        .succeeds();
    for (run, table) in ["2", "moved"]
        .into_iter()
        .flat_map(|run| TABLES.map(|table| (run, table)))
    {
        let [one, many] = ["1", run]
            .map(|run| sandbox.column(&format!("{run}/viscous/{table}.csv"), "normal_force"));
        let difference = largest_difference(&many, &one);
        assert!(
            one.len() == many.len() && difference < 1e-7,
            "{table} of {run}: {difference}"
        );
    }
    let stages = &sandbox.json("1/summary.json")["models"]["viscous"]["stages"];
    assert!(
        stages["regridding"].is_number(),
        "the region never grew: {stages}"
    );
}

#[test]
fn plates_that_drift_far_apart_end_on_a_checkpoint_that_a_wider_region_continues() {
    let sandbox = Sandbox::with_case(
        "[run]\nmodel = viscous\nend_time = 13\n[motion]\nkind = formula\nstream = 1\n\
         [motion.loose]\nkind = formula\nx = 1.5\nangle = 90\n[body.loose]\nfree = x\nmass = 0.1\n\
         [viscous]\nreynolds = 50\nplate_cells = 8\n[output]\nsnapshots = 0\n",
    );
    let stopped = sandbox.mpirun(2, "case.in --out run");
    stopped
        .exits(1)
        .says_once("restart with a larger viscous.region");
    let continued = sandbox.run("--restart --out run viscous.region=-7,9,-1,1");
    continued.succeeds().says("resuming");
    let times = sandbox.column("run/viscous/plates/loose/forces.csv", "time");
    assert!(times[times.len() - 1] >= 13.0 - 1e-9 && times.is_sorted());
}

#[test]
fn settings_that_an_immersed_grid_cannot_meet_are_refused_by_name() {
    let sandbox = Sandbox::with_case(THREE_PLATES);
    for (setting, cause) in [
        ("viscous.grid=attached", "one straight rigid plate"),
        ("viscous.resolution=study", "use fine"),
        ("viscous.sponge_radius=5", "has no sponge"),
        ("viscous.region=-1,1,-1,1", "must hold the plates"),
        ("viscous.region=2,-2,-2,2", "left, right, bottom and top"),
        ("viscous.region=-2,2,-2", "left, right, bottom and top"),
        ("motion.flag.x=5000", "cells along a side"),
    ] {
        sandbox
            .run(&format!("check case.in {setting}"))
            .exits(2)
            .says(cause);
    }
    let short = sandbox.run("check case.in motion.loose.chord=0.25");
    short.succeeds().says("plate loose is only 4.0 cells long");
}
