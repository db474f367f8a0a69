//! Means of real flows that once came out plausible but wrong, and `run.settle`.

use platesim::Cycles;
use platesim::ModelKind::{Inviscid, Viscous};

use super::*;

const DRAFT: &str = "viscous.resolution=draft viscous.reynolds=100";
const ATTACHED: &str = "inviscid.shedding=right inviscid.plate_nodes=24 inviscid.dt=0.025";

fn cycles(model: ModelKind, motion: &str, settings: &str, end: f64) -> Cycles {
    let history = History::until(start(model, motion, settings), end);
    history.simulation.cycles(&history.rows).unwrap()
}

#[test]
fn the_efficiency_in_a_surging_stream_is_that_of_the_mean_product() {
    let motion = "y = 0.1*cos(pi*t/2)\nangle = 8*sin(pi*t/2)\nstream = 1 + 0.5*cos(pi*t)";
    let history = History::until(start(Inviscid, motion, ATTACHED), 20.0);
    assert_within("efficiency", history.mean("efficiency"), 0.526, 0.01);
}

#[test]
fn a_plate_in_a_gust_has_no_efficiency() {
    let motion = "y = 0.02*cos(pi*t/2)\nstream = 1\nstream_y = 0.1*sin(pi*t/2 + 1)";
    let cycles = cycles(Inviscid, motion, ATTACHED, 12.0);
    assert!(cycles.warnings[0].contains("gust"));
    let means = cycles.means.unwrap();
    assert!(means.get("thrust").unwrap() > 0.0 && means.get("efficiency").is_none());
}

#[test]
fn a_falling_plate_sweeps_a_height_across_its_path() {
    let body = format!("{DRAFT} body.free=x,y,angle body.mass=0.15 body.weight=0.5");
    let history = History::until(start(Viscous, "angle = 20", &body), 40.0);
    assert_within("swept height", history.mean("swept_height"), 1.87, 0.02);
    assert_within("Strouhal number", history.mean("strouhal"), 0.55, 0.02);
}

#[test]
fn a_plate_sheds_with_a_period_after_a_soft_start() {
    let motion = "stream = 1 - exp(-t/4)\nangle = -30\npivot = 0.25";
    let settings = "viscous.resolution=draft viscous.reynolds=200";
    let means = cycles(Viscous, motion, settings, 60.0).means.unwrap();
    assert_within("period", means.period, 3.22, 0.01);
    assert_within("lift", means.get("lift").unwrap(), 0.552, 0.01);
    assert_within("thrust", means.get("thrust").unwrap(), -0.388, 0.01);
}

#[test]
fn a_steady_flow_gives_its_last_loads_and_not_those_of_the_start() {
    let history = History::until(start(Viscous, "stream = 1\nangle = -10", DRAFT), 20.0);
    let cycles = history.simulation.cycles(&history.rows).unwrap();
    let values = cycles.steady_values.unwrap();
    assert!(cycles.means.is_none() && values.settled, "{values:?}");
    let thrust = values.get("thrust").unwrap();
    assert_within("steady thrust", thrust, history.last("thrust"), 0.001);
    assert_within("steady thrust", thrust, -0.203, 0.02);
}

#[test]
fn a_heavy_plate_in_a_slow_swing_is_not_steady() {
    let sprung = format!("{DRAFT} body.free=y body.mass=1000 body.stiffness_y=1");
    let cycles = cycles(Viscous, "stream = 1\nangle = -10", &sprung, 53.0);
    assert!(cycles.steady_values.is_none());
}

#[test]
fn settle_ends_a_run_at_the_same_step_after_a_restore() {
    let settings = format!("{ATTACHED} run.settle=0.01 run.end_time=100");
    let mut simulation = start(Inviscid, "y = 0.1*cos(pi*t)\nstream = 1", &settings);
    let finish = |simulation: &mut Simulation, rows: &mut Vec<f64>, limit| {
        while !simulation.has_reached(limit) && !simulation.has_settled(&[rows]).unwrap() {
            simulation.step().unwrap();
            rows.extend(simulation.row());
        }
    };
    let mut rows = Vec::new();
    finish(&mut simulation, &mut rows, 3.0);
    let (mut restored, mut later_rows) = (
        Simulation::restore(&simulation.save().unwrap()).unwrap(),
        rows.clone(),
    );
    finish(&mut simulation, &mut rows, 100.0);
    finish(&mut restored, &mut later_rows, 100.0);
    assert!(simulation.time() < 30.0 && restored.time() == simulation.time());
    let means = simulation.cycles(&rows).unwrap().means.unwrap();
    let [thrust, uncertainty] =
        ["thrust", "thrust_uncertainty"].map(|name| means.get(name).unwrap());
    assert!(means.settled && uncertainty <= 0.01 * thrust);
}

#[test]
fn an_undulating_plate_has_the_period_of_its_curvature_and_an_efficiency() {
    let motion = "pivot = 0\nstream = 1\ncurvature = 0.1 * sin(2*pi*t)";
    let means = cycles(
        Inviscid,
        motion,
        &format!("{ATTACHED} inviscid.dt=0.01"),
        4.0,
    )
    .means
    .unwrap();
    assert_eq!((means.period, &means.period_from[..]), (1.0, "motion"));
    // The edge of an arc is (1 − cos κ) / κ from its tangent.
    assert_within(
        "amplitude",
        means.get("right_amplitude").unwrap(),
        0.04996,
        1e-3,
    );
    assert!(means.get("left_amplitude").unwrap() < 1e-12);
    let [thrust, power, efficiency] =
        ["thrust", "input_power", "efficiency"].map(|name| means.get(name).unwrap());
    assert_within("efficiency", efficiency, thrust / power, 1e-9);
    assert!((0.1..1.0).contains(&efficiency));
}

#[test]
fn a_flag_on_a_still_pivot_has_the_period_of_its_flutter() {
    let flag = format!("{ATTACHED} body.mass=1 body.bending=0.031 body.start_bend=1");
    let means = cycles(Inviscid, "pivot = 0\nstream = 1", &flag, 20.0)
        .means
        .unwrap();
    // Linear theory gives ω = 3.089 at the onset, where the stiffness is 0.0324.
    assert_within("period", means.period, std::f64::consts::TAU / 3.089, 0.05);
    assert!(means.get("right_amplitude").unwrap() > 1e-3);
}
