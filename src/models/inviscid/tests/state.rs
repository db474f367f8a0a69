//! Restarts, snapshots, memory, errors and warnings.

use super::*;
use crate::allocations;
use crate::models::Memory;
use crate::models::inviscid::estimate;

/// The loose tolerance brings the fast sum in within 400 steps.
fn early_fast_sum() -> InviscidSettings {
    InviscidSettings {
        summation_tolerance: 1e-2,
        ..defaults()
    }
}

#[test]
fn a_restored_model_goes_on_exactly() {
    let one_edge = InviscidSettings {
        shedding: Shedding::Left,
        ..early_fast_sum()
    };
    let everything = InviscidSettings {
        critical_suction: 0.1,
        merge_tolerance: 1e-4,
        ..InviscidSettings::FITTED
    };
    for settings in [early_fast_sum(), one_edge, everything] {
        let motion = Motion::heave_pitch(0.3, 1.0, 90.0);
        let mut restored = start(&settings, motion.clone());
        for step in [0, 1, 2, 3, 590, 592] {
            let mut saved = start(&settings, motion.clone());
            advance(&mut saved, step);
            restored.restore_from(&saved);
            assert_eq!(restored.loads(), saved.loads());
            assert_eq!(restored.pressure_jump(0), saved.pressure_jump(0));
            assert_eq!(advance(&mut restored, 5), advance(&mut saved, 5));
            assert_eq!(restored.extra_values(0), saved.extra_values(0));
        }
    }
}

#[test]
fn the_fast_sum_changes_the_forces_by_less_than_its_tolerance() {
    let [direct, fast] = [0.0, 1e-4].map(|summation_tolerance| {
        run(
            &InviscidSettings {
                summation_tolerance,
                ..defaults()
            },
            Motion::translation(30.0),
            3.0,
        )
        .0
    });
    assert_ne!(direct, fast);
    for (direct, fast) in direct.iter().zip(fast) {
        assert_near(fast.normal, direct.normal, 1e-4);
    }
}

#[test]
fn a_snapshot_has_each_sheet_in_the_lab_from_its_oldest_point_to_its_edge() {
    let settings = InviscidSettings {
        shedding: Shedding::Right,
        ..defaults()
    };
    let (_, mut model) = run(&settings, gliding([-1.0, 0.0], -0.1), 1.0);
    let mut memory = Memory::default();
    model.model.snapshot(&model.course, &mut memory).unwrap();
    let arrays = memory.0;
    assert_eq!(arrays["left_sheet"].shape(), [0, 2]);
    assert_eq!(arrays["right_sheet"].shape(), [201, 2]);
    assert_near(arrays["right_sheet"][[0, 0]], 0.5, 0.1);
    assert_near(
        arrays["right_sheet"][[200, 0]],
        0.5 * 0.1f64.cos() - 1.0,
        1e-12,
    );
    assert_near(arrays["bound_sheet"][[0, 1]], 0.5 * 0.1f64.sin(), 1e-12);
    // The starting vortex of a plate that lifts while moving left is anticlockwise.
    assert!(arrays["right_circulation"].sum() > 0.1);
    assert_near(
        arrays["right_circulation"].sum(),
        -arrays["bound_circulation"].sum(),
        1e-13,
    );
}

#[test]
fn steps_allocate_only_when_an_array_doubles() {
    let (_, mut model) = run(&early_fast_sum(), Motion::heave(0.2, 1.0), 2.75);
    let counts = (0..400).map(|_| allocations::during(|| model.advance().unwrap()));
    let total: usize = counts.sum();
    assert!(
        total <= 20,
        "{total} allocations while the sheets grew by three quarters"
    );
}

#[test]
fn a_motion_that_stops_being_finite_is_an_error_that_says_when() {
    let broken = Motion::new(|time| Kinematics {
        velocity: [0.0, (0.0225 - time).sqrt()],
        ..Kinematics::default()
    });
    let (_, mut model) = run(&defaults(), broken, 0.02);
    let message = model.advance().unwrap_err().to_string();
    assert!(
        message.contains("t = 0.025") && message.contains("inviscid.dt"),
        "{message}"
    );
}

#[test]
fn too_few_nodes_bring_a_warning() {
    let warnings = |settings: InviscidSettings, motion: Motion| {
        run(&settings, motion, 50.0 * settings.dt)
            .1
            .warnings()
            .join("\n")
    };
    assert_eq!(
        warnings(defaults(), Motion::heave_pitch(0.4, 0.5, 90.0)),
        ""
    );
    let coarse = InviscidSettings {
        plate_nodes: 8,
        ..defaults()
    };
    assert!(warnings(coarse, Motion::translation(60.0)).contains("plate_nodes to 16"));
}

#[test]
fn the_estimate_counts_the_steps_and_points_of_a_run() {
    let (_, model) = run(&defaults(), Motion::translation(60.0), 0.35);
    let estimate = estimate(
        &defaults(),
        &[(PlateGeometry::STRAIGHT, model.motion.clone())],
        0.35,
    );
    assert_eq!(estimate.steps, model.course.step());
    assert_eq!(estimate.elements, model.free.positions.len() as u64);
}
