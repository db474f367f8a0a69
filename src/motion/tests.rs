use super::*;

fn assert_near(actual: [f64; 2], expected: [f64; 2], tolerance: f64) {
    let distance = (actual[0] - expected[0]).hypot(actual[1] - expected[1]);
    assert!(distance < tolerance, "{actual:?} is not {expected:?}");
}

#[test]
fn velocities_are_the_derivatives_of_positions() {
    let motions = [
        Motion::oscillation(1.6),
        Motion::heave(0.2, 1.0),
        Motion::pitch(0.4, 1.5),
        Motion::heave_pitch(0.4, 1.0, 270.0),
        Motion::pitch_up(Ramp::at_rate(0.6), 0.25),
        Motion::rotation(0.5, 45.0, 1.0, 1.1),
        Motion::translation(60.0),
    ];
    let h = 1e-6;
    for motion in motions {
        for t in [0.0, 0.3, 1.0, 1.7, 2.9] {
            let (before, now, after) = (motion.at(t - h), motion.at(t), motion.at(t + h));
            let slope = |i: usize| (after.position[i] - before.position[i]) / (2.0 * h);
            assert_near(now.velocity, [slope(0), slope(1)], 1e-8);
            let turning = (after.angle - before.angle) / (2.0 * h);
            assert!((now.angular_velocity - turning).abs() < 1e-8);
        }
    }
}

#[test]
fn flapping_pivots_on_the_left_edge_and_starts_downwards() {
    let quarter = Motion::heave_pitch(0.4, 1.0, 0.0).at(0.25);
    assert_near(quarter.locate([-0.5, 0.0]), [-0.75, -0.2], 1e-15);
    assert!((quarter.angle + 0.2_f64.asin()).abs() < 1e-15);
    let leading = Motion::heave_pitch(0.4, 1.0, 90.0).at(0.0);
    assert_eq!(leading.angle, quarter.angle);
}

#[test]
fn a_pitch_up_measures_its_pivot_from_the_right_edge() {
    let ramp = Ramp::at_rate(0.4);
    let time = ramp.end_of_hold() - 0.56;
    let held = Motion::pitch_up(ramp, 0.25).at(time);
    assert_near(held.locate([0.25, 0.0]), [time + 0.25, 0.0], 1e-14);
    assert!((held.angle.to_degrees() - 45.0).abs() < 1e-12);
    let turning = Motion::pitch_up(ramp, 0.25).at(1.5).angular_velocity;
    assert!((turning - 0.8).abs() < 1e-3);
    assert!(Motion::pitch_up(ramp, 0.0).at(1e4).angle.abs() < 1e-9);
}

#[test]
fn the_default_rotation_has_unit_tip_speed() {
    for (radius, offset) in [(0.0, 0.0), (0.5, 45.0), (1.0, 90.0), (1.0, 150.0)] {
        let motion = Motion::rotation(radius, offset, 0.0, unit_tip_speed(radius, offset));
        assert!((motion.at(0.7).edge_speed() - 1.0).abs() < 1e-14);
    }
}
