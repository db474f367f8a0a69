//! What must hold whatever the motion.

use super::*;
use crate::motion::unit_tip_speed;

/// Motions that drive the sheets against the plate.
fn violent_motions() -> [Motion; 3] {
    [
        Motion::heave_pitch(0.4, 1.0, 90.0),
        Motion::oscillation(0.8),
        Motion::rotation(0.5, 45.0, 1.0, unit_tip_speed(0.5, 45.0)),
    ]
}

#[test]
fn circulation_is_conserved_to_round_off() {
    for (motion, shedding) in
        violent_motions()
            .into_iter()
            .zip([Shedding::Right, Shedding::Both, Shedding::Left])
    {
        let mut model = start(
            &InviscidSettings {
                shedding,
                ..defaults()
            },
            motion,
        );
        let mut most_shed = 0.0f64;
        for _ in 0..300 {
            model.advance().unwrap();
            let bound: f64 = (0..=100)
                .map(|node| model.plates[0].bound.circulation(node))
                .sum();
            let free: f64 = model.strengths.iter().sum();
            assert_near(bound + free, 0.0, 1e-13);
            assert_near(model.extra_values(0).iter().sum(), free, 1e-13);
            most_shed = model
                .extra_values(0)
                .iter()
                .fold(most_shed, |most, shed| most.max(shed.abs()));
        }
        assert!(most_shed > 0.1);
    }
}

#[test]
fn no_point_passes_through_the_plate() {
    let mut stopped = 0;
    for motion in violent_motions() {
        let mut model = start(&defaults(), motion);
        for _ in 0..400 {
            let before = model.free.positions.clone();
            model.advance().unwrap();
            for (&[x0, y0], &[x1, y1]) in before.iter().zip(&model.free.positions) {
                if y0 * y1 < 0.0 {
                    let crossing = (x0 * y1 - x1 * y0) / (y1 - y0);
                    assert!(crossing.abs() > 0.5, "a point crossed at {crossing}");
                }
                stopped += usize::from(x1.abs() < 0.5 && y1.abs() < 1e-8);
            }
        }
    }
    assert!(stopped > 0, "these motions never needed the fence");
}

/// `motion` reflected in the y axis if `x` is −1, and in the x axis if `y` is.
fn mirrored(motion: Motion, [x, y]: [f64; 2]) -> Motion {
    Motion::new(move |time| {
        let plate = motion.at(time);
        Kinematics {
            position: [x * plate.position[0], y * plate.position[1]],
            angle: x * y * plate.angle,
            velocity: [x * plate.velocity[0], y * plate.velocity[1]],
            angular_velocity: x * y * plate.angular_velocity,
        }
    })
}

#[test]
fn mirrored_motion_gives_mirrored_loads() {
    use Shedding::{Both, Left, Right};
    let cases = [
        ([1.0, -1.0], Both, Both),
        ([-1.0, 1.0], Both, Both),
        ([-1.0, 1.0], Right, Left),
    ];
    for ([x, y], shedding, image) in cases {
        let motion = Motion::heave_pitch(0.3, 1.0, 90.0);
        let (loads, _) = run(
            &InviscidSettings {
                shedding,
                ..defaults()
            },
            motion.clone(),
            0.75,
        );
        let settings = InviscidSettings {
            shedding: image,
            ..defaults()
        };
        for (loads, image) in loads
            .iter()
            .zip(run(&settings, mirrored(motion, [x, y]), 0.75).0)
        {
            assert_near(image.normal, y * loads.normal, 1e-7);
            assert_near(image.tangential, x * loads.tangential, 1e-7);
            assert_near(image.moment, x * y * loads.moment, 1e-7);
        }
    }
}

#[test]
fn loads_do_not_depend_on_the_direction_of_the_lab_axes() {
    let (level, _) = run(&defaults(), gliding([0.6, 0.8], 0.0), 0.5);
    let (upright, _) = run(
        &defaults(),
        gliding([-0.8, 0.6], std::f64::consts::FRAC_PI_2),
        0.5,
    );
    for (level, upright) in level.iter().zip(upright) {
        assert_near(upright.normal, level.normal, 1e-8);
        assert_near(upright.moment, level.moment, 1e-8);
        assert_eq!(level.tangential, 0.0);
    }
}

#[test]
fn a_plate_at_rest_or_sliding_along_itself_feels_nothing() {
    let slanted = gliding([0.5f64.cos(), 0.5f64.sin()], 0.5);
    for motion in [gliding([0.0; 2], 0.3), gliding([-1.0, 0.0], 0.0), slanted] {
        let (loads, model) = run(&defaults(), motion, 2.2);
        for loads in loads {
            assert_near(loads.normal.abs() + loads.moment.abs(), 0.0, 1e-9);
        }
        assert_eq!(model.warnings(), [""; 0]);
    }
}

#[test]
fn the_pressure_jump_integrates_to_the_loads() {
    let (_, model) = run(&defaults(), Motion::heave_pitch(0.3, 1.0, 90.0), 0.6);
    let (mut normal, mut moment) = (0.0, 0.0);
    for ([s, jump], ends) in model
        .pressure_jump(0)
        .iter()
        .zip(model.plates[0].bound.nodes.windows(2))
    {
        normal += jump * (ends[1][0] - ends[0][0]);
        moment += jump * (ends[1][0] - ends[0][0]) * s;
    }
    assert!(normal.abs() > 1.0);
    assert_near(normal, model.loads().normal, 2e-3);
    assert_near(moment, model.loads().moment, 2e-3);
}
