//! The model against classical solutions for a flat plate.

use std::f64::consts::{FRAC_PI_4, PI};

use super::*;

/// Small enough for linear theory.
const INCIDENCE: f64 = 0.01;

fn trailing_edge_only(delta: f64) -> InviscidSettings {
    InviscidSettings {
        delta,
        shedding: Shedding::Right,
        ..defaults()
    }
}

/// From rest, the sheets are at first too short to matter, and the flow is the potential one.
#[test]
fn a_plate_starting_from_rest_feels_its_added_mass_and_inertia() {
    let accelerating = Motion::new(|time| Kinematics {
        position: [0.0, 0.5 * time * time],
        angle: 0.5 * time * time,
        velocity: [0.0, time],
        angular_velocity: time,
    });
    let (loads, _) = run(
        &InviscidSettings {
            dt: 1e-4,
            ..defaults()
        },
        accelerating,
        1e-3,
    );
    for loads in loads {
        assert_near(loads.normal / -FRAC_PI_4, 1.0, 1e-4);
        assert_near(loads.moment / (-PI / 128.0), 1.0, 1e-4);
    }
}

/// The relative errors in lift after ½, 1, 2 and 4 chords of travel.
fn wagner_errors(delta: f64) -> [f64; 4] {
    let (loads, _) = run(
        &trailing_edge_only(delta),
        gliding([-1.0, 0.0], -INCIDENCE),
        4.0,
    );
    // Wagner's function, from the integral (2/π) ∫ Re C(k) sin(2kt) dk / k.
    let wagner = [(100, 0.6006), (200, 0.6693), (400, 0.7580), (800, 0.8491)];
    wagner.map(|(step, wagner)| loads[step - 1].normal / (PI * INCIDENCE * wagner) - 1.0)
}

#[test]
fn lift_after_a_sudden_start_follows_wagner() {
    for (coarse, fine) in wagner_errors(0.1).into_iter().zip(wagner_errors(0.025)) {
        assert!(
            coarse.abs() < 0.05 && fine.abs() < coarse.abs(),
            "{coarse} {fine}"
        );
    }
}

#[test]
fn lift_acts_at_the_quarter_chord_and_suction_tilts_it_forward() {
    let (loads, _) = run(
        &trailing_edge_only(0.05),
        gliding([-1.0, 0.0], -INCIDENCE),
        4.0,
    );
    let Loads {
        normal,
        tangential,
        moment,
    } = loads[799];
    assert_near(moment / normal, -0.25, 0.005);
    // With lift παφ, the suction is π(αφ)², towards the leading edge.
    assert_near(tangential / (-normal * normal / PI), 1.0, 0.02);
}

/// The relative error in the complex amplitude of the force, heaving at reduced frequency 1.
fn theodorsen_error(delta: f64) -> f64 {
    const OMEGA: f64 = 2.0;
    const STEPS_PER_PERIOD: usize = 400;
    // C(1) = H₁(1) / (H₁(1) + i H₀(1)), with Hankel functions of the second kind.
    let (f, g) = (0.539_435, -0.100_273);
    let heaving = Motion::new(|time| Kinematics {
        position: [-time, INCIDENCE / OMEGA * (OMEGA * time).sin()],
        velocity: [-1.0, INCIDENCE * (OMEGA * time).cos()],
        ..Kinematics::default()
    });
    let settings = InviscidSettings {
        dt: PI / STEPS_PER_PERIOD as f64,
        ..trailing_edge_only(delta)
    };
    let (loads, _) = run(&settings, heaving, 4.0 * PI);
    // Per unit of heave velocity, the force is −(iωπ/4 + πC).
    let expected = [-PI * f, -PI * g - OMEGA * FRAC_PI_4];
    let mut found = [0.0; 2];
    for (step, loads) in (1..).zip(&loads[3 * STEPS_PER_PERIOD..]) {
        let (sin, cos) = (OMEGA * f64::from(step) * settings.dt).sin_cos();
        let weight = 2.0 * loads.normal / (INCIDENCE * STEPS_PER_PERIOD as f64);
        found = [found[0] + weight * cos, found[1] - weight * sin];
    }
    (found[0] - expected[0]).hypot(found[1] - expected[1]) / expected[0].hypot(expected[1])
}

#[test]
fn force_in_heave_follows_theodorsen() {
    let [coarse, fine] = [0.1, 0.025].map(theodorsen_error);
    assert!(coarse < 0.05 && fine < 0.6 * coarse, "{coarse} {fine}");
}
