//! The linear response that the sheets give the plates.

use std::f64::consts::PI;

use super::*;
use crate::geometry::PlateState;
use crate::models::Response;

const IMPLICIT: InviscidSettings = InviscidSettings {
    coupling: Coupling::Implicit,
    ..InviscidSettings::STUDY
};

fn plate(chord: f64, modes: usize, position: [f64; 2], angle: f64) -> PlateState {
    let frame = Kinematics {
        position,
        angle,
        ..Kinematics::default()
    };
    PlateState::straight(PlateGeometry::new(chord, 0.3, modes), frame)
}

/// Adds a step in which the plates keep their velocities from the `start`.
fn translate(history: &mut StepHistory, start: &[PlateState], time: f64, length: f64) {
    for (plate, PlateState { frame, .. }) in history.push(time, length).iter_mut().zip(start) {
        plate.frame.position = [0, 1].map(|i| frame.position[i] + time * frame.velocity[i]);
    }
}

/// The model as it predicts the last of `steps`, in which `plates` keep their velocities.
fn predicted(
    settings: &InviscidSettings,
    plates: &[PlateState],
    steps: u32,
) -> (Inviscid, StepHistory, Response) {
    let mut history = StepHistory::starting(plates.to_vec());
    let names = vec![String::new(); plates.len()];
    let mut model = Inviscid::new(settings, names, &history, Team::solo()).unwrap();
    let sizes = plates
        .iter()
        .map(|plate| plate.geometry.degrees_of_freedom());
    let mut response = Response::new(sizes);
    for step in 1..=steps {
        if step > 1 {
            model.correct(&history, &response).unwrap();
        }
        translate(
            &mut history,
            plates,
            f64::from(step) * settings.dt,
            settings.dt,
        );
        model.predict(&history, &mut response).unwrap();
    }
    (model, history, response)
}

/// The first step from rest is backward Euler, so that is the response times the step.
fn added_mass(plates: &[PlateState]) -> ndarray::Array2<f64> {
    predicted(&IMPLICIT, plates, 1).2.matrix * IMPLICIT.dt
}

#[test]
fn at_rest_it_is_the_added_mass_of_any_chord() {
    for chord in [1.0, 0.4f64] {
        let mass = added_mass(&[plate(chord, 0, [3.0, 1.0], 0.7)]);
        assert_near(mass[[1, 1]] / (PI / 4.0 * chord.powi(2)), 1.0, 1e-3);
        assert_near(mass[[2, 2]] / (PI / 128.0 * chord.powi(4)), 1.0, 1e-3);
        assert_eq!(mass[[0, 0]], 0.0);
    }
}

#[test]
fn a_mirror_plane_adds_to_the_mass_as_theory_says() {
    for (height, expected) in [(0.25, 1.3044), (0.5, 1.1032), (1.0, 1.0295)] {
        let mass = added_mass(&[height, -height].map(|y| plate(1.0, 0, [0.0, y], 0.0)));
        let ratio = (mass[[1, 1]] - mass[[1, 4]]) / (PI / 4.0);
        println!("added mass {height} above a mirror: {ratio:.4} against {expected}");
        assert_near(ratio, expected, 5e-4);
    }
}

fn bent_pair() -> [PlateState; 2] {
    let mut plates = [
        plate(1.0, 6, [0.0; 2], -0.4),
        plate(0.6, 0, [0.3, 0.7], 0.3),
    ];
    plates[0].amplitudes[..8].copy_from_slice(&[0.5, -0.2, 0.1, 0.0, -1.2, 0.6, 0.3, -0.2]);
    plates
}

#[test]
fn the_added_mass_of_bent_and_unequal_plates_is_symmetric() {
    let mass = added_mass(&bent_pair());
    assert!(mass[[1, mass.nrows() - 2]].abs() > 0.01);
    for ((row, column), value) in mass.indexed_iter() {
        assert_near(*value, mass[[column, row]], 2e-4);
    }
}

/// What is left out of it does not grow as the step shortens.
#[test]
fn it_predicts_the_loads_that_follow_a_change_of_velocity() {
    let fitted = InviscidSettings {
        coupling: Coupling::Implicit,
        critical_suction: 0.15,
        ..InviscidSettings::FITTED
    };
    for settings in [IMPLICIT, fitted] {
        let mut plates = bent_pair();
        (plates.iter_mut()).for_each(|plate| plate.frame.velocity = [-1.0, 0.0]);
        let (mut model, mut history, mut response) = predicted(&settings, &plates, 60);
        let expected = history.plates[0].clone();
        history.plates[0][0].rates[4] = 0.01;
        history.plates[0][1].frame.velocity[1] = 0.002;
        for (index, block) in response.blocks.iter().enumerate() {
            let [new, old] =
                [&history.plates[0], &expected].map(|plates| plates[index].velocities());
            (block.clone().enumerate())
                .for_each(|(i, row)| response.departure[row] = new[i] - old[i]);
        }
        model.correct(&history, &response).unwrap();
        for (plate, block) in model.plates.iter().zip(&response.blocks) {
            let distance = |loads: &[f64]| -> f64 {
                plate
                    .loads
                    .iter()
                    .zip(loads)
                    .map(|(a, b)| (a - b).abs())
                    .sum()
            };
            let error = distance(&response.loads_on(block.clone()));
            let change = distance(&response.loads[block.clone()]);
            assert!(
                change > 0.05 && error < 0.01 * change,
                "{error} of {change}"
            );
        }
    }
}

/// The curvature jumps at the pivot, which is the worst case for a polynomial. The lift is 2.5.
#[test]
fn a_few_samples_give_the_loads_that_all_the_collocation_points_do() {
    let mut plates = bent_pair();
    (plates.iter_mut()).for_each(|plate| plate.frame.velocity = [-1.0, 0.0]);
    let [few, many] = [1e-6, 0.0].map(|summation_tolerance| {
        let settings = InviscidSettings {
            summation_tolerance,
            ..IMPLICIT
        };
        predicted(&settings, &plates, 20).2.loads
    });
    assert_ne!(few, many);
    for (few, many) in few.iter().zip(many) {
        assert_near(*few, many, 5e-4);
    }
}

#[test]
fn a_step_of_free_and_bent_plates_allocates_nothing() {
    let mut plates = bent_pair();
    (plates.iter_mut()).for_each(|plate| plate.frame.velocity = [-1.0, 0.0]);
    let settings = InviscidSettings {
        wall_decay: 1.0,
        friction: 1.0,
        ..IMPLICIT
    };
    let (mut model, mut history, mut response) = predicted(&settings, &plates, 300);
    let mut steps_that_allocate = 0;
    for step in 301..340 {
        let allocations = crate::allocations::during(|| {
            model.correct(&history, &response).unwrap();
            translate(
                &mut history,
                &plates,
                f64::from(step) * settings.dt,
                settings.dt,
            );
            model.predict(&history, &mut response).unwrap();
        });
        steps_that_allocate += usize::from(allocations > 0);
    }
    // Each list of points doubles, ever more rarely.
    assert!(steps_that_allocate <= 4, "{steps_that_allocate}");
}
