//! Free and flapping plates against classical results.

use std::f64::consts::{FRAC_PI_4, PI};

use ModelKind::{Inviscid, Viscous};

use super::*;

#[test]
fn a_released_plate_first_accelerates_against_its_added_mass() {
    for (model, mass) in [
        (Viscous, 0.01),
        (Viscous, 1000.0),
        (Inviscid, 0.1),
        (Inviscid, 1000.0),
    ] {
        let settings = format!(
            "body.free=y body.mass={mass} body.weight=1 viscous.reynolds=1e5 viscous.plate_cells=48"
        );
        let mut simulation = start(model, "", &settings);
        simulation.advance_to(0.005).unwrap();
        let acceleration = -2.0 * simulation.plate().position[1] / simulation.time().powi(2);
        let what = format!("{model:?} first acceleration at mass {mass}");
        assert_within(&what, acceleration, 1.0 / (mass + FRAC_PI_4), 0.02);
    }
}

#[test]
fn a_plate_on_a_spring_swings_with_its_added_mass() {
    let springs = [
        ("y", "pivot_y", 1e-4, 0.5 + FRAC_PI_4),
        ("angle", "angle", 1e-2, 0.5 / 12.0 + PI / 128.0),
    ];
    for model in ModelKind::ALL {
        for (free, column, pluck, mass) in springs {
            let settings = format!(
                "body.free={free} body.mass=0.5 body.stiffness_{free}={} body.start_{free}={pluck} \
                 viscous.reynolds=1e4 viscous.plate_cells=32 viscous.domain=20",
                mass * 400.0
            );
            let [_, frequency] =
                History::until(start(model, "", &settings), 1.0).swings(column, 0.0);
            assert_within(
                &format!("{model:?} frequency in {free}"),
                frequency,
                20.0,
                0.02,
            );
        }
    }
}

/// The section of Hodges and Pierce, in a stream of `speed` half chords per radian of its pitch.
fn section(speed: f64, settings: &str) -> Simulation {
    let case = include_str!("../../input/flutter.in");
    let settings = format!(
        "motion.stream={} inviscid.plate_nodes=40 inviscid.dt=0.02 {settings}",
        0.5 * speed
    );
    Simulation::from_text(case, Inviscid, &Vec::from_iter(settings.split_whitespace())).unwrap()
}

/// The share of the way from the first of two values to the second at which they pass zero.
fn crossing(below: f64, above: f64) -> f64 {
    assert!(below < 0.0 && above > 0.0, "{below} and {above}");
    below / (below - above)
}

#[test]
fn a_section_flutters_as_theodorsen_says() {
    let [slow, fast] = [2.14, 2.23].map(|speed| {
        History::until(section(speed, "body.start_angle=0.1"), 60.0).swings("angle", 25.0)
    });
    let share = crossing(slow[0], fast[0]);
    assert_within("flutter speed", 2.14 + share * 0.09, 2.1839, 0.02);
    assert_within(
        "flutter frequency",
        slow[1] + share * (fast[1] - slow[1]),
        0.6490,
        0.02,
    );
}

#[test]
fn a_section_held_in_heave_diverges_when_the_stream_undoes_its_spring() {
    // A strong damper makes the twist creep, at a rate that changes sign at divergence.
    let [slow, fast] = [2.7, 3.0].map(|speed| {
        let mut section = section(
            speed,
            "body.free=angle body.damping_angle=4 body.start_angle=0.1 inviscid.dt=0.015",
        );
        let [early, late] = [35.0, 45.0].map(|time| {
            section.advance_to(time).unwrap();
            section.plate().angle
        });
        (late / early).ln()
    });
    let squared = 2.7f64.powi(2) + crossing(slow, fast) * (9.0 - 2.7f64.powi(2));
    assert_within("divergence speed", squared.sqrt(), 2.8284, 0.02);
}

#[test]
fn past_flutter_a_run_ends_with_a_message() {
    let mut section = section(3.2, "body.start_angle=10 inviscid.dt=0.01");
    let message = section.advance_to(200.0).unwrap_err().to_string();
    assert!(
        message.contains("run away") && message.contains("flutter"),
        "{message}"
    );
    assert!(
        section
            .warnings()
            .iter()
            .any(|text| text.contains("has swung by"))
    );
    assert_eq!(section.step().unwrap_err().to_string(), message);
}

#[test]
fn small_heave_gives_garricks_thrust_and_efficiency() {
    const HEAVE: f64 = 0.01;
    for (k, thrust, efficiency) in [(0.5, 1.1946, 0.636), (1.0, 0.9458, 0.558)] {
        let motion = format!("y = {HEAVE} * sin({} * t)\nstream = 1", 2.0 * k);
        let settings = "inviscid.shedding=right inviscid.delta=0.02 inviscid.dt=0.005";
        let run = History::until(start(Inviscid, &motion, settings), 4.0 * PI / k);
        let scaled = 2.0 * run.mean("thrust") / (2.0 * k * HEAVE).powi(2);
        assert_within(&format!("thrust at k = {k}"), scaled, thrust, 0.04);
        assert_within(
            &format!("efficiency at k = {k}"),
            run.mean("efficiency"),
            efficiency,
            0.04,
        );
    }
}

#[test]
fn light_plates_flutter_as_they_fall_and_heavy_ones_tumble() {
    let angles = |mass: f64| {
        let settings = format!("{COARSE} body.free=x+y+angle body.mass={mass} body.weight=1");
        History::until(start(Viscous, "angle = 40", &settings), 30.0).column("angle")
    };
    let (light, heavy) = (angles(0.2), angles(3.0));
    let reversals = light
        .windows(2)
        .filter(|pair| pair[0] * pair[1] < 0.0)
        .count();
    assert!(
        reversals >= 6 && light.iter().all(|angle| angle.abs() < 90.0),
        "{reversals}"
    );
    assert!(heavy.last().unwrap().abs() > 360.0, "{:?}", heavy.last());
}

#[test]
fn a_heaving_plate_swims_off_at_a_steady_speed() {
    let case = include_str!("../../input/swimmer.in");
    let swimmer = Simulation::from_text(case, Viscous, &Vec::from_iter(COARSE.split(' ')));
    let run = History::until(swimmer.unwrap(), 40.0);
    assert!(run.last("pivot_x") < -10.0, "{}", run.last("pivot_x"));
    assert!(run.mean("speed_uncertainty") < 0.02 * run.mean("speed"));
    assert!(run.mean("thrust").abs() < 0.01 * run.mean("thrust_rms"));
    assert_within(
        "power per speed",
        run.mean("power_per_speed") * run.mean("speed"),
        run.mean("input_power"),
        1e-12,
    );
}
