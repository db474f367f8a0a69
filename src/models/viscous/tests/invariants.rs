//! What must hold in any run.

use super::*;
use crate::allocations;
use crate::error::Error;
use crate::models::viscous::frame::Frame;
use crate::models::viscous::grid::{Line, Row, U, V};
use crate::models::viscous::projection::net_inflow;
use crate::simd::with_each;

fn tumble() -> Motion {
    wander([-1.0, 0.4, 0.6], [0.05, 0.1, -0.1])
}

/// A small domain, so that the wake reaches the sponge and the boundary.
fn with_everything_on() -> ViscousSettings {
    ViscousSettings {
        filter: true,
        sponge_radius: 1.0,
        ..settings(16, 4.0, 4e-3)
    }
}

#[test]
fn every_step_ends_free_of_divergence_with_the_plate_closed() {
    let mut run = start(&with_everything_on(), tumble());
    let (grid, mut inflow) = (run.flow.grid.clone(), Line::zeros(run.flow.grid.columns()));
    for step in 1..=100 {
        run.advance().unwrap();
        for j in grid.rows.clone() {
            net_inflow(&grid, &run.flow.current, j, &mut inflow);
            assert!(
                inflow
                    .here(grid.columns())
                    .iter()
                    .all(|value| value.abs() < 1e-9),
                "row {j}, step {step}"
            );
        }
        for i in grid.plate.clone() {
            let plate_speed = Frame::new(run.course.plate()).v_at(grid.x.centres.position[i]);
            assert!((run.flow.current[V].row(grid.plate_row)[i] - plate_speed).abs() < 1e-14);
        }
    }
}

#[test]
fn mirrored_motion_gives_mirrored_loads() {
    let loads = |[x, y]: [f64; 2]| {
        let motion = wander(
            [-x, 0.4 * y, 0.6 * x * y],
            [0.05 * x, 0.1 * y, -0.1 * x * y],
        );
        run_until(&mut start(&with_everything_on(), motion), 0.5)
    };
    let original = loads([1.0, 1.0]);
    for [x, y] in [[-1.0, 1.0], [1.0, -1.0]] {
        for (a, b) in original.iter().zip(loads([x, y])) {
            let misses = [
                a.normal - y * b.normal,
                a.tangential - x * b.tangential,
                a.moment - x * y * b.moment,
            ];
            assert!(
                misses.iter().all(|miss| miss.abs() < 1e-8),
                "{a:?} against {b:?}"
            );
        }
    }
}

#[test]
fn a_restored_flow_goes_on_bit_for_bit() {
    let mut unbroken = start(&with_everything_on(), tumble());
    run_until(&mut unbroken, 0.05);
    let mut resumed = start(&with_everything_on(), tumble());
    resumed.restore_from(&unbroken);
    assert_eq!(resumed.loads(), unbroken.loads());
    assert_eq!(run_until(&mut resumed, 0.4), run_until(&mut unbroken, 0.4));
}

#[test]
fn all_vector_instructions_give_the_same_bits_and_the_plain_loads_to_round_off() {
    // The second has no sponge, and needs the exact solve at the tips and several passes.
    let viscous = ViscousSettings {
        reynolds: 5.0,
        tolerance: 1e-3,
        ..settings(10, 5.0, 4e-3)
    };
    for settings in [with_everything_on(), viscous] {
        let (plain, others) = with_each(|| {
            let loads = run_until(&mut start(&settings, tumble()), 0.1).into_iter();
            Vec::from_iter(loads.flat_map(|loads| [loads.normal, loads.tangential, loads.moment]))
        });
        for (name, loads) in &others {
            assert_eq!(*loads, others[0].1, "{name}");
            for (load, plain) in loads.iter().zip(&plain) {
                assert!(
                    (load - plain).abs() < 1e-9,
                    "{name}: {load} against {plain}"
                );
            }
        }
    }
}

#[test]
fn a_step_allocates_nothing() {
    let mut run = start(&with_everything_on(), tumble());
    run.advance().unwrap();
    assert_eq!(
        allocations::during(|| (0..20).for_each(|_| run.advance().unwrap())),
        0
    );
}

#[test]
fn a_plate_at_rest_feels_nothing() {
    let mut run = start(&settings(8, 4.0, 0.01), at_rest());
    assert!(
        run_until(&mut run, 0.2)
            .iter()
            .all(|loads| *loads == Loads::default())
    );
    assert!(run.warnings().is_empty());
}

#[test]
fn pressure_stays_bounded_over_many_turns() {
    let settings = ViscousSettings {
        reynolds: 100.0,
        ..settings(8, 6.0, 0.01)
    };
    let mut run = start(&settings, wander([0.0, 0.0, 2.0], [0.0; 3]));
    for turn in 1..=20 {
        run_until(&mut run, f64::from(turn) * std::f64::consts::PI);
        let pressure = run
            .flow
            .pressure
            .view(run.flow.grid.rows.clone(), run.flow.grid.x.cells.clone());
        assert!(
            pressure.mean().unwrap().abs() < 0.5,
            "turn {turn}: {:?}",
            pressure.mean()
        );
    }
}

#[test]
fn a_wake_leaves_through_the_boundary() {
    let settings = ViscousSettings {
        reynolds: 20.0,
        ..settings(8, 8.0, 0.016)
    };
    let mut run = start(&settings, wander([0.0, 1.0, 0.0], [0.0; 3]));
    let [early, late] = [30.0, 40.0].map(|time| run_until(&mut run, time).last().unwrap().normal);
    assert!(
        (early / late - 1.0).abs() < 1e-3,
        "no steady state: {early}, then {late}"
    );
    let (grid, v) = (&run.flow.grid, &run.flow.current[V]);
    assert!(
        v.row(grid.rows.start)[grid.x.middle()] > 0.2,
        "the wake is dammed at the outflow"
    );
    assert_eq!(
        v.row(grid.rows.end)[grid.x.middle()],
        0.0,
        "still fluid flows in"
    );
    assert!(
        (1.0..2.5).contains(&run.bubble_length),
        "{}",
        run.bubble_length
    );
}

#[test]
fn the_sponge_damps_the_flow_beyond_its_radius() {
    let far_speed = |sponge_radius| {
        let settings = ViscousSettings {
            sponge_radius,
            ..settings(8, 14.0, 0.01)
        };
        let mut run = start(&settings, wander([0.0, 0.0, 0.0], [0.0, 0.1, 0.0]));
        let j = run
            .flow
            .grid
            .y
            .centres
            .position
            .iter()
            .position(|&y| y > 4.0)
            .unwrap();
        let columns = run.flow.grid.columns();
        run.flow.current[U].row_mut(j).here_mut(columns)[1..].fill(0.1);
        run_until(&mut run, 1.0);
        run.flow.current[U].row(j)[run.flow.grid.x.middle()].abs()
    };
    assert!(far_speed(2.0) < 0.1 * far_speed(0.0));
}

#[test]
fn the_default_step_suits_creeping_flow_as_well() {
    for (reynolds, cells) in [(0.01, 16), (1.0, 32), (30.0, 16), (1000.0, 32)] {
        let defaults =
            Resolution::Draft.settings(Advection::Fifth, reynolds, cells, &tumble(), 1.0);
        let mut run = start(
            &ViscousSettings {
                domain: 6.0,
                ..defaults
            },
            tumble(),
        );
        (0..400).for_each(|_| run.advance().unwrap());
        assert!(
            run.warnings().is_empty(),
            "Re = {reynolds}: {:?}",
            run.warnings()
        );
    }
}

#[test]
fn too_long_a_step_is_never_silent() {
    let mut run = start(&settings(32, 10.0, 0.2), wander([0.0, 1.0, 1.0], [0.0; 3]));
    let Err(Error::Failure(message)) = (0..300).try_for_each(|_| run.advance()) else {
        panic!("the run went on, warning of {:?}", run.warnings());
    };
    assert!(
        message.contains("at t = ") && message.contains("viscous.dt="),
        "{message}"
    );

    // A creeping flow blows up during the short opening steps.
    let creeping = ViscousSettings {
        reynolds: 0.01,
        ..settings(16, 10.0, 0.016)
    };
    let mut run = start(&creeping, wander([0.0, 1.0, 0.0], [0.0; 3]));
    let opening = run.clock.steps_until(0.05);
    assert!((0..opening).try_for_each(|_| run.advance()).is_err());

    let strict = ViscousSettings {
        tolerance: 1e-9,
        max_iterations: 1,
        ..settings(8, 4.0, 0.01)
    };
    let mut run = start(&strict, tumble());
    run_until(&mut run, 0.1);
    assert!(run.warnings()[0].contains("missed its tolerance"));
}
