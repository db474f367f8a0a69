//! The Kutta length, the suction that an edge keeps, friction and decay at the wall.

use std::f64::consts::PI;

use super::*;
use crate::models::inviscid::bound::BoundSheet;
use crate::models::inviscid::edge::Edge;

const BOTH_PHYSICS: [InviscidSettings; 2] = [InviscidSettings::STUDY, InviscidSettings::FITTED];

fn keeping(critical_suction: f64) -> InviscidSettings {
    InviscidSettings {
        critical_suction,
        ..defaults()
    }
}

/// A normal velocity s² needs σ = (cos α + cos 3α)/16, if there is no circulation.
#[test]
fn the_density_between_nodes_is_exact_for_a_polynomial() {
    let bound = BoundSheet::new(1.0, 12);
    // A node, a collocation point, and angles between and before them.
    for angle in [PI / 12.0, PI / 8.0, 0.7, 0.01] {
        for edge in Edge::BOTH {
            let terms = bound.influences(edge, angle).zip(&bound.collocation);
            let found: f64 = terms.map(|(influence, [s, _])| influence * s * s).sum();
            let expected = -edge.outward() * (angle.cos() + (3.0 * angle).cos()) / 16.0;
            assert_near(found, expected, 1e-12);
        }
    }
}

#[test]
fn the_nodes_are_only_a_resolution() {
    for physics in BOTH_PHYSICS {
        for motion in [Motion::heave(0.2, 1.0), Motion::oscillation(1.6)] {
            let [(coarse, few), (fine, many)] = [100, 400].map(|plate_nodes| {
                let settings = InviscidSettings {
                    plate_nodes,
                    ..physics
                };
                run(&settings, motion.clone(), 1.1)
            });
            assert!(difference(&coarse, &fine) < 0.005);
            // Point values at the edge would grow fourfold.
            let [few, many] = [few, many].map(|model| model.pressure_jump(0)[0][1]);
            assert_near(many, few, 0.3 * few.abs().max(1.0));
        }
    }
}

#[test]
fn a_large_critical_suction_gives_garricks_thrust_whichever_edge_leads() {
    const AMPLITUDE: f64 = 0.01;
    for direction in [-1.0, 1.0] {
        // At k = 1, where 2 × thrust / (kh/b)² = π|C|² = 0.9458.
        let heaving = Motion::new(move |time| Kinematics {
            position: [direction * time, AMPLITUDE * (2.0 * time).sin()],
            velocity: [direction, 2.0 * AMPLITUDE * (2.0 * time).cos()],
            ..Kinematics::default()
        });
        let settings = InviscidSettings {
            dt: PI / 200.0,
            ..keeping(100.0)
        };
        let (loads, model) = run(&settings, heaving, 3.0 * PI);
        let thrust = loads[400..]
            .iter()
            .map(|loads| direction * loads.tangential / 200.0);
        assert_near(
            2.0 * thrust.sum::<f64>() / (2.0 * AMPLITUDE).powi(2),
            0.9458,
            0.03,
        );
        assert_near(
            model.extra_values(0)[usize::from(direction > 0.0)],
            0.0,
            1e-12,
        );
    }
}

#[test]
fn an_edge_keeps_its_critical_suction_and_sheds_only_the_excess() {
    let shed = [0.0, 0.1, 0.2].map(|critical| {
        let (loads, model) = run(&keeping(critical), gliding([-2.0, 0.0], -0.5), 0.5);
        for loads in loads {
            assert_near(loads.tangential, -PI * (2.0 * critical).powi(2), 1e-12);
        }
        -model.extra_values(0)[0]
    });
    assert!(
        shed[0] > shed[1] && shed[1] > shed[2] && shed[2] > 0.0,
        "{shed:?}"
    );
}

#[test]
fn the_edges_change_places_without_a_jump_in_the_loads() {
    let tumbling = Motion::new(|time| Kinematics {
        position: [-time, 0.0],
        angle: 1.0 + time,
        velocity: [-1.0, 0.0],
        angular_velocity: 1.0,
    });
    let (loads, _) = run(&keeping(0.2), tumbling, 1.2);
    assert!(loads[40].tangential < -0.1 && loads[239].tangential > 0.1);
    for pair in loads[40..].windows(2) {
        assert_near(pair[1].tangential, pair[0].tangential, 0.01);
    }
    assert!(roughness(&loads[40..]) < 0.005);
}

#[test]
fn a_plate_moving_edgewise_feels_blasius_drag() {
    for (speed, reynolds) in [(-1.0f64, 1000.0), (2.0, 100.0)] {
        let settings = InviscidSettings {
            reynolds,
            ..InviscidSettings::FITTED
        };
        let drag = 1.328 * speed * (speed.abs() / reynolds).sqrt();
        for loads in run(&settings, gliding([speed, 0.0], 0.0), 0.2).0 {
            assert_near(loads.tangential, -drag, 1e-12);
            assert_eq!(loads.normal, 0.0);
        }
    }
}

#[test]
fn what_the_wall_absorbs_stays_in_the_flow() {
    let (_, model) = run(&InviscidSettings::FITTED, Motion::translation(20.0), 1.5);
    let bound: f64 = (0..=100)
        .map(|node| model.plates[0].bound.circulation(node))
        .sum();
    let free: f64 = model.strengths.iter().sum();
    assert!(model.plates[0].conditions.totals.absorbed.abs() > 0.05);
    assert_near(bound + free, 0.0, 1e-13);
    assert_near(
        model.extra_values(0).iter().sum(),
        free + model.plates[0].conditions.totals.absorbed,
        1e-13,
    );
}

/// If that counted as having come through an edge, the pressure would be out by its rate there.
#[test]
fn at_the_right_edge_the_circulation_changes_only_by_what_is_shed_there() {
    let (_, mut model) = run(&InviscidSettings::FITTED, Motion::translation(20.0), 1.5);
    let at_edge =
        |model: &Inviscid| model.plates[0].bound.circulation(100) + model.extra_values(0)[1];
    let (before, absorbed) = (at_edge(&model), model.plates[0].conditions.totals.absorbed);
    model.advance().unwrap();
    let [now, old, _] = model.plates[0].pressure.history[99];
    let absorbed = (model.plates[0].conditions.totals.absorbed - absorbed).abs();
    assert_near(now - old, before - at_edge(&model), 0.01 * absorbed);
}
