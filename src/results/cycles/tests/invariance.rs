//! One physical flow has the same means however its case is written.

use super::*;
use crate::Simulation;

const CASE: &str = "
[run]
end_time = 8 / U
[constants]
U = 1
a = 0
m = 1
[motion]
kind = formula
pivot = 0.25
[inviscid]
shedding = right
plate_nodes = 16
merge_tolerance = 0
dt = 0.05 / U
";

/// A foil in a stream that blows at `a` radians. `along` and `across` are its own path.
fn means(along: &str, across: &str, stream: &str, constants: &[&str]) -> CycleMeans {
    let settings = [
        format!("motion.x=cos(a)*({along}) - m*sin(a)*({across})"),
        format!("motion.y=sin(a)*({along}) + m*cos(a)*({across})"),
        "motion.angle_deg=a*180/pi + m*(8*sin(pi*U*t) - 2)".into(),
        format!("motion.stream=cos(a)*({stream})"),
        format!("motion.stream_y=sin(a)*({stream})"),
    ];
    let settings = Vec::from_iter(
        settings
            .iter()
            .map(String::as_str)
            .chain(constants.iter().copied()),
    );
    let mut simulation = Simulation::from_text(CASE, ModelKind::Inviscid, &settings).unwrap();
    let mut rows = Vec::new();
    while !simulation.has_reached(simulation.end_time()) {
        simulation.step().unwrap();
        rows.extend(simulation.row());
    }
    simulation.cycles(&rows).unwrap().means.unwrap()
}

/// `found` is of the flow `expected` at `speed` times the pace, with these `signs` of lift and moment.
#[track_caller]
fn assert_same(expected: &CycleMeans, found: &CycleMeans, speed: f64, signs: [f64; 2]) {
    for quantity in reported(false) {
        let name = quantity.name;
        let factor = match name.trim_end_matches("_rms").trim_end_matches("_peak") {
            _ if name == "lift" => signs[0] * speed.powi(2),
            _ if name == "pivot_moment" => signs[1] * speed.powi(2),
            "thrust" | "lift" | "pivot_moment" => speed.powi(2),
            "input_power" => speed.powi(3),
            _ => 1.0,
        };
        let [expected, found] = [
            expected.get(name).map(|mean| factor * mean),
            found.get(name),
        ];
        let error = expected.zip(found).map(|(a, b)| (a / b - 1.0).abs());
        assert!(
            error.map_or(expected == found, |error| error < 1e-6),
            "{name}: {found:?} for {expected:?}"
        );
    }
}

#[test]
fn a_flow_rotated_mirrored_rescaled_or_towed_has_the_same_means() {
    const HEAVE: &str = "0.2*cos(pi*U*t)";
    for stream in ["U", "U*(1 + 0.3*cos(2*pi*U*t))"] {
        let plain = means("0", HEAVE, stream, &[]);
        assert!(plain.get("efficiency").is_some() && plain.get("strouhal").is_some());
        let with = |constant| means("0", HEAVE, stream, &[constant]);
        assert_same(&plain, &with("constants.a=0.7"), 1.0, [1.0; 2]);
        assert_same(&plain, &with("constants.m=-1"), 1.0, [-1.0; 2]);
        // Lift is towards the side of +y, whichever way the stream blows.
        assert_same(&plain, &with("constants.a=3"), 1.0, [-1.0, 1.0]);
        assert_same(&plain, &with("constants.U=2"), 2.0, [1.0; 2]);
    }
    let plain = means("0", HEAVE, "1", &[]);
    for (travel, stream) in [("-t", "0"), ("-0.4*t", "0.6")] {
        for constant in ["constants.a=0", "constants.a=-pi/6"] {
            assert_same(
                &plain,
                &means(travel, HEAVE, stream, &[constant]),
                1.0,
                [1.0; 2],
            );
        }
    }
}
