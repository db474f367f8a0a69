//! Periods, means and ratios of made-up histories.

use std::f64::consts::{PI, TAU};

use super::*;

#[test]
fn the_start_up_is_left_out_of_a_propulsors_means() {
    let loads = |t: f64| {
        [
            0.1 + (TAU * t).sin() - 5.0 * (-3.0 * t).exp(),
            (PI * t).cos(),
            0.5,
        ]
    };
    let cycles = cycles(HEAVE, 17.0, loads);
    assert_eq!(cycles.rows().count(), 8);
    let means = cycles.means.unwrap();
    assert_eq!(
        (means.period, means.first_cycle, means.cycles, means.settled),
        (2.0, 5, 4, true)
    );
    assert_mean(&means, "thrust", 0.1);
    assert_mean(&means, "efficiency", 0.4);
    assert_mean(&means, "lift_rms", 0.5f64.sqrt());
    assert_mean(&means, "thrust_peak", 1.1);
    assert_mean(&means, "strouhal", 0.125);
    assert_eq!(means.get("harvest_efficiency"), None);
}

#[test]
fn a_harvester_is_judged_on_the_height_that_its_edges_sweep() {
    let means = cycles(&format!("{HEAVE}\nangle = 30"), 8.0, |_| [-1.0, 0.0, -1.0])
        .means
        .unwrap();
    assert_mean(&means, "swept_height", 1.0);
    assert_mean(&means, "right_amplitude", 0.25);
    assert_mean(&means, "harvest_efficiency", 0.25);
    assert_eq!(means.get("efficiency"), None);
}

#[test]
fn a_formula_gives_its_common_period() {
    let period = |motion, end| {
        cycles(motion, end, |t| [t.sin(); 3])
            .means
            .map(|means| means.period)
    };
    assert_eq!(
        period("y = 0.1*sin(pi*t)\nangle = 5*sin(2*pi*t/3)", 13.0),
        Some(6.0)
    );
    assert_eq!(
        period("y = 0.1*sin(2*pi*t) + 0.001*sin(pi*t)", 5.0),
        Some(2.0)
    );
    assert_eq!(period("angle = 90*t", 4.0), Some(4.0));
    assert_eq!(period("y = 0.01*sin(20*pi*t)", 100.0), Some(0.1));
    let ramped = period("y = 0.2 * tanh(t) * sin(t/0.4)", 12.0).unwrap();
    assert!((ramped / (0.4 * TAU) - 1.0).abs() < 1e-6, "{ramped}");
    assert_eq!(
        period("y = 0.1*sin(2*pi*t) + 0.1*sin(2*pi*t/sqrt(2))", 20.0),
        None
    );
    assert_eq!(period("y = 0.1*sin(pi*t)", 1.9), None);
}

#[test]
fn a_fixed_plate_gets_its_period_from_the_force() {
    let phase = |t: f64| TAU * t / 3.3;
    let shedding = |t: f64| {
        [
            0.3 * (2.0 * phase(t)).sin() - 1.0,
            0.1 * phase(t).sin() + (-t).exp(),
            0.0,
        ]
    };
    let means = cycles(FIXED, 40.0, shedding).means.unwrap();
    assert_eq!(means.period_from, "force");
    assert_mean(&means, "strouhal", 0.5 / 3.3);
    let alternating = |t: f64| [0.0, phase(t).sin() + 0.1 * (0.5 * phase(t)).sin(), 0.0];
    let means = cycles(FIXED, 40.0, alternating).means.unwrap();
    let error = (means.get("strouhal").unwrap() - 0.5 / 3.3).abs();
    assert!(error < means.get("strouhal_uncertainty").unwrap() && error < 0.002);
    assert!(
        cycles(FIXED, 40.0, |t| [1.0 / (1.0 + t), 1.0, 0.0])
            .means
            .is_none()
    );
    assert!(
        cycles(FIXED, 40.0, |t| [1.0, 1e-12 * t.sin(), 0.0])
            .means
            .is_none()
    );
}

#[test]
fn a_surging_stream_enters_the_efficiencies_as_a_product_and_a_cube() {
    const SURGE: &str = "y = 0.25 * sin(pi*t)\nstream = 1 + 0.5 * cos(2*pi*t)";
    let means = |power| cycles(SURGE, 8.0, |t| [0.3 - 0.4 * (TAU * t).cos(), 0.0, power]).means;
    // The means of T U and of U³ are 0.3 − 0.1 and 1 + 3/8.
    assert_mean(&means(0.5).unwrap(), "efficiency", 0.4);
    assert_mean(&means(-0.11).unwrap(), "harvest_efficiency", 0.32);
}

#[test]
fn a_gust_that_does_work_leaves_no_efficiency() {
    let gusty = format!("{HEAVE}\nstream_y = 0.1 * cos(pi*t)");
    let worked = cycles(&gusty, 8.0, |t| [0.1, (PI * t).cos(), 0.5]);
    assert!(worked.warnings[0].contains("gust"));
    let means = worked.means.unwrap();
    assert_eq!(
        (means.get("efficiency"), means.withheld("efficiency")),
        (None, Some(GUST))
    );
    let idle = cycles(&gusty, 8.0, |t| [0.1, (PI * t).sin(), 0.5]);
    assert_mean(&idle.means.unwrap(), "efficiency", 0.4);
}

#[test]
fn only_travel_at_a_constant_speed_counts_as_stream() {
    // The drives gain 0.1 × 2 by holding the plate back.
    let means = cycles("x = -2*t\ny = 0.25 * sin(pi*t)", 8.0, |_| [0.1, 0.0, 0.3])
        .means
        .unwrap();
    assert_mean(&means, "input_power", 0.5);
    assert_mean(&means, "efficiency", 0.4);
    let uneven = cycles("x = -2*t + 0.1 * sin(pi*t)", 8.0, |_| [0.1, 0.0, 0.3]);
    assert!(uneven.warnings[0].contains("motion.stream"));
    let uneven = uneven.means.unwrap();
    assert_eq!(uneven.get("efficiency"), None);
    assert_mean(&uneven, "input_power", 0.5);
    // A stroke across x, while the travel is at a slant: the drives also gain 0.2 × 0.4.
    let slanted = cycles("x = -2*t\ny = sin(pi*t) + 0.4*t", 8.0, |_| [0.1, 0.2, 0.3]);
    let slanted = slanted.means.unwrap();
    assert_mean(&slanted, "input_power", 0.58);
    assert!(slanted.get("efficiency").is_some());
    let growing = cycles("y = 0.02 * t * cos(pi*t)\nstream = 2", 12.0, |_| {
        [0.1, 1.0, 0.5]
    });
    assert_mean(&growing.means.unwrap(), "efficiency", 0.4);
}

#[test]
fn a_plates_towing_does_not_depend_on_the_other_plates_or_their_order() {
    let wing = "x = -2*t\ny = 0.25 * sin(pi*t)";
    let loads = |_| [0.1, 0.0, 0.3];
    for other in ["y = 30", "y = 3\nx = 0.1 * sin(pi*t) - 2*t"] {
        for (place, [first, second]) in [[wing, other], [other, wing]].into_iter().enumerate() {
            let case = case_of(
                &format!("{first}\n[motion.b]\nkind = formula\n{second}"),
                8.0,
            );
            let means = analysis(&case, &[&loads, &loads])
                .plates
                .remove(place)
                .means;
            assert_mean(&means.unwrap(), "input_power", 0.5);
        }
    }
    let follower = "[motion.b]\nkind = formula\nx = 3\n[body.b]\nfree = x\nmass = 1";
    let case = case_of(&format!("{wing}\n[body]\nmass = 1\n{follower}"), 8.0);
    let plates = analysis(&case, &[&loads, &loads]).plates;
    let [leader, follower] = [0, 1].map(|plate| plates[plate].means.as_ref().unwrap());
    assert_mean(leader, "efficiency", 0.4);
    assert!(leader.withheld("input_power_peak").is_some());
    assert_mean(follower, "input_power", 0.3);
}

#[test]
fn a_slow_ramp_or_a_decay_does_not_hide_the_period() {
    let period = |cycles: Cycles| cycles.means.unwrap().period;
    let shedding = |t: f64| [-0.4, 0.5 + 0.1 * (TAU * t / 3.3).sin(), 0.0];
    let soft_start = cycles("angle = 30\nstream = 1 - exp(-t/5)", 40.0, shedding);
    assert!((period(soft_start) - 3.3).abs() < 1e-4);
    let slowing = cycles("y = 0.1 * sin(pi*t)\nstream = 1 - t/24", 12.0, |_| [1.0; 3]);
    assert!((period(slowing) - 2.0).abs() < 1e-4);
    for (rate, word) in [
        (-0.4, "dying away as exp(-0.4 t)"),
        (0.4, "growing as exp(0.4 t)"),
    ] {
        let swing = |t: f64| [0.0, (rate * t).exp() * (PI * t).sin(), 0.0];
        let means = cycles(FIXED, 16.5, swing).means.unwrap();
        assert!((means.period - 2.0).abs() < 0.05, "{}", means.period);
        assert!(means.note.unwrap().contains(word));
    }
}

#[test]
fn a_run_without_cycles_has_other_means_or_a_reason() {
    let steady = cycles(FIXED, 40.0, |t| [-0.2, 0.5 - 0.2 / (1.0 + t), 0.0]);
    let values = steady.steady_values.unwrap();
    assert!(values.settled && (values.get("thrust").unwrap() + 0.2).abs() < 1e-12);
    assert!(0.5 - values.get("lift").unwrap() < values.get("lift_uncertainty").unwrap());

    let turning = cycles(FIXED, 3.0, |t| [-0.2, 1.0 - 0.1 * (t - 2.6).powi(2), 0.0]);
    assert_ne!(turning.averages().settled(), Some(true));

    let slight = cycles(FIXED, 40.0, |t| [-1.0, 0.002 * (PI * t).sin(), 0.0]);
    assert!(slight.steady_values.is_none() && slight.means.is_some());

    let beating = "y = 0.1*sin(2*pi*t) + 0.1*sin(2*pi*t/sqrt(2))";
    let irregular = cycles(beating, 20.0, |t| [1.0 + (7.0 * t).sin(), 0.0, 0.0]);
    assert!(
        irregular
            .no_cycle_means
            .unwrap()
            .contains("motion does not repeat")
    );
    let means = irregular.time_means.unwrap();
    assert!((means.get("thrust").unwrap() - 1.0).abs() < means.get("thrust_uncertainty").unwrap());

    for (motion, end, reason) in [(FIXED, 4.0, "not steady"), (HEAVE, 1.99, "shorter than")] {
        let averages = cycles(motion, end, |t| [t, 1.0, 0.0]).averages();
        assert!(averages.settled().is_none() && averages.note().unwrap().contains(reason));
    }
}

#[test]
fn several_plates_share_a_period_and_add_up() {
    let rear = "[motion.rear]\nkind = formula\nx = 3\ny = 1 + 0.25 * sin(2*pi*t/3)\nchord = 0.5";
    let case = case_of(&format!("{HEAVE}\n{rear}"), 25.0);
    let front = |t: f64| [0.1, (PI * t).sin(), 0.5];
    let Analysis { plates, total } = analysis(&case, &[&front, &|t| [0.3, -front(t)[1], 1.5]]);
    let [front, rear, total] =
        [&plates[0], &plates[1], &total.unwrap()].map(|one| one.means.clone().unwrap());
    assert_eq!([front.period, rear.period, total.period], [6.0; 3]);
    assert_mean(&rear, "thrust", 0.3);
    assert_mean(&rear, "swept_height", 0.5);
    for (name, expected) in [
        ("thrust", 0.4),
        ("lift_rms", 0.0),
        ("efficiency", 0.4),
        ("swept_height", 1.5),
    ] {
        assert_mean(&total, name, expected);
    }
    assert!(total.withheld("pivot_moment").is_some() && front.withheld("pivot_moment").is_none());
}
