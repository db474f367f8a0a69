//! The inviscid model gives the same bits on any number of ranks, and across a restart.

use crate::support::{Sandbox, largest_difference};

const CASE: &str = "\
[run]
model = inviscid
end_time = 3
[motion]
kind = heave_pitch
strouhal = 0.3
kc = 1
phase = 90
[output]
snapshots = 0
";

/// Runs the case into `directory`, and returns its force table.
fn forces(sandbox: &Sandbox, ranks: usize, directory: &str, arguments: &str) -> String {
    sandbox
        .mpirun(ranks, &format!("case.in --out {directory} {arguments}"))
        .succeeds();
    sandbox.read(&format!("{directory}/inviscid/forces.csv"))
}

#[test]
fn both_sums_give_the_same_bits_on_any_number_of_ranks() {
    let sandbox = Sandbox::with_case(CASE);
    // The loose tolerance brings the fast sum in a third of the way through.
    for (name, tolerance) in [("direct", 0.0), ("fast", 1e-3)] {
        let setting = format!("inviscid.summation_tolerance={tolerance}");
        let on = |ranks: usize| forces(&sandbox, ranks, &format!("{name}{ranks}"), &setting);
        let serial = on(1);
        for ranks in [2, 3, 5] {
            assert!(
                on(ranks) == serial,
                "the {name} sum differs on {ranks} ranks"
            );
        }
    }
    let [direct, fast] = ["direct1", "fast1"]
        .map(|run| sandbox.column(&format!("{run}/inviscid/forces.csv"), "normal_force"));
    assert!(
        largest_difference(&direct, &fast) > 0.0,
        "the fast sum never took over"
    );
}

#[test]
fn ranks_may_outnumber_the_points_and_the_nodes() {
    let sandbox = Sandbox::with_case(CASE);
    let settings = "run.end_time=1.5 inviscid.plate_nodes=4 inviscid.shedding=right";
    assert!(forces(&sandbox, 8, "many", settings) == forces(&sandbox, 1, "one", settings));
}

#[test]
fn a_run_resumed_on_other_numbers_of_ranks_is_the_unbroken_run() {
    let sandbox = Sandbox::with_case(CASE);
    let setting = "inviscid.summation_tolerance=1e-2 inviscid.merge_tolerance=2.5e-5 \
        inviscid.physics=fitted inviscid.critical_suction=0.1";
    let unbroken = forces(&sandbox, 1, "unbroken", setting);
    // After one step some arrays are empty. By t = 2.5 the sum is the fast one, and at 2.6
    // merging begins.
    let mut resumed = String::new();
    for (ranks, end_time) in [(2, 0.005), (1, 2.5), (3, 2.75), (2, 3.0)] {
        let arguments = format!("{setting} run.end_time={end_time} --restart");
        resumed = forces(&sandbox, ranks, "resumed", &arguments);
    }
    assert!(resumed == unbroken);
}

#[test]
fn a_run_of_format_1_keeps_its_kutta_length_and_does_not_merge() {
    let sandbox = Sandbox::with_case(&format!(
        "# platesim resolved case, format 1\n{CASE}[inviscid]\nplate_nodes = 6\ndelta = 0.3\n"
    ));
    let shown = sandbox.run("check case.in").succeeds();
    // sin²(π/12).
    shown
        .says("kutta_length = 0.06698729")
        .says("merge_tolerance = 0\n");
}

#[test]
fn converge_sees_an_order_under_either_physics() {
    let sandbox = Sandbox::with_case(CASE);
    for physics in ["study", "fitted"] {
        let settings = format!("run.end_time=1 inviscid.physics={physics}");
        sandbox
            .run(&format!("converge case.in {settings} --out {physics}"))
            .succeeds();
        let findings = sandbox.json(&format!("{physics}/converge.json"));
        let order = findings["models"]["inviscid"]["history"]["observed_order"].as_f64();
        assert!(order.is_some(), "{findings}");
    }
}

#[test]
fn free_and_bent_plates_give_the_same_bits_on_any_ranks_and_across_a_restart() {
    let sandbox = Sandbox::with_case(&format!(
        "{CASE}[body]\nmass = 0.1\nbending = 1\n\
         [motion.other]\nkind = formula\nx = -t\ny = 1.2\nangle = 10\nchord = 0.7\npivot = 0\n\
         [body.other]\nfree = angle\nmass = 0.02\nstiffness_angle = 0.5\n\
         [inviscid]\nphysics = fitted\ndt = 0.01\nplate_nodes = 36\n\
         summation_tolerance = 1e-2\nmerge_tolerance = 1e-4\n"
    ));
    let unbroken = forces(&sandbox, 1, "unbroken", "");
    let mut resumed = String::new();
    for (ranks, end_time) in [(3, 1.5), (2, 3.0)] {
        let arguments = format!("run.end_time={end_time} --restart");
        resumed = forces(&sandbox, ranks, "resumed", &arguments);
    }
    assert!(resumed == unbroken);
}

#[test]
fn probes_turn_merging_off_unless_it_is_asked_for() {
    let sandbox = Sandbox::with_case(&format!("{CASE}probes = (8, 0)\n"));
    let check = |settings: &str| sandbox.run(&format!("check case.in {settings}")).succeeds();
    check("").says("merge_tolerance = 0\n");
    check("output.probes=none").says("merge_tolerance = 1e-6");
    check("inviscid.merge_tolerance=0.001").says("merge_tolerance = 0.001");
}
