//! Exact solutions, and measured orders of convergence.

use std::f64::consts::PI;

use super::*;
use crate::models::viscous::grid::{U, V};

#[test]
fn added_mass_and_inertia_are_those_of_potential_flow() {
    // From rest with acceleration 16, before the edges have shed anything that matters.
    let settings = ViscousSettings {
        reynolds: 1e6,
        ..settings(64, 100.0, 1e-4)
    };
    let first_loads = |swing| {
        *run_until(&mut start(&settings, wander([0.0; 3], swing)), 1e-4)
            .last()
            .unwrap()
    };
    let added_mass = -first_loads([0.0, 1.0, 0.0]).normal / 16.0;
    let added_inertia = -first_loads([0.0, 0.0, 1.0]).moment / 16.0;
    assert!((added_mass / (PI / 4.0) - 1.0).abs() < 0.01, "{added_mass}");
    assert!(
        (added_inertia / (PI / 128.0) - 1.0).abs() < 0.01,
        "{added_inertia}"
    );
}

#[test]
fn early_skin_friction_follows_stokes_first_problem() {
    // Each face of a plate jerked along itself feels √(ν/πt), until its ends make themselves felt.
    let (time, settings) = (0.02, settings(128, 4.0, 2e-4));
    let mut run = start(&settings, wander([1.0, 0.0, 0.0], [0.0; 3]));
    run_until(&mut run, time);
    let (j, i) = (run.flow.grid.plate_row, run.flow.grid.x.middle());
    let shear = (1.0 - run.flow.current[U].row(j)[i])
        / run.flow.grid.y.centres.position[j]
        / settings.reynolds;
    let exact = (1.0 / (settings.reynolds * PI * time)).sqrt();
    assert!(
        (shear / exact - 1.0).abs() < 0.02,
        "{shear} against {exact}"
    );
    let drag = -run.loads().tangential;
    assert!((1.0..1.05).contains(&(drag / (2.0 * exact))), "{drag}");
}

const VISCOSITY: f64 = 0.02;

/// Taylor's decaying vortex, ψ ∝ exp(−r²/4νs)/s with s = t + 1, fixed in the lab: an exact solution.
fn vortex(plate: Kinematics, point: [f64; 2], time: f64) -> [f64; 2] {
    let ([x, y], age) = (plate.locate(point), time + 1.0);
    let (x, y) = (x - 0.3, y - 0.2);
    let swirl = 5.0 / (age * age) * (-(x * x + y * y) / (4.0 * VISCOSITY * age)).exp();
    plate.to_body([-y * swirl, x * swirl])
}

/// The velocity at t = 0.24 of the vortex, seen from a grid that swings and turns and has no
/// plate in it: at each node, its control volume's area, the computed value and the exact one.
fn follow_vortex(advection: Advection, plate_cells: usize, dt: f64) -> Vec<[f64; 3]> {
    let settings = ViscousSettings {
        reynolds: 1.0 / VISCOSITY,
        advection,
        wake: 2.0,
        ..settings(plate_cells, 5.0, dt)
    };
    let motion = wander([-0.5, 0.3, 0.7], [0.1, -0.2, 0.2]);
    let mut grid = Grid::attached(&settings);
    grid.plate = grid.x.middle()..grid.x.middle();
    let flow = Attached::new(grid.clone(), &settings, motion.at(0.0), Team::solo());
    let mut run = PrescribedDriver::new(flow, motion.clone(), settings.clock());
    let cells = || {
        grid.rows
            .clone()
            .flat_map(|j| grid.x.cells.clone().map(move |i| (j, i)))
    };
    let nodes = || cells().flat_map(|(j, i)| [(U, j, i), (V, j, i)]);
    let exact = |component: usize, j: usize, i: usize, time: f64| {
        let (x, y) = grid.nodes(component);
        vortex(motion.at(time), [x.position[i], y.position[j]], time)[component]
    };
    for (component, j, i) in nodes() {
        run.flow.current[component].row_mut(j)[i] = exact(component, j, i, 0.0);
    }
    run_until(&mut run, 0.24);
    let time = run.course.time;
    assert!((time - 0.24).abs() < 1e-12);
    let sample = |(component, j, i): (usize, usize, usize)| {
        let (x, y) = grid.nodes(component);
        [
            x.extent[i] * y.extent[j],
            run.flow.current[component].row(j)[i],
            exact(component, j, i, time),
        ]
    };
    nodes().map(sample).collect()
}

fn assert_second_order(errors: [f64; 3]) {
    for pair in errors.windows(2) {
        let order = (pair[0] / pair[1]).log2();
        assert!(
            (1.85..2.2).contains(&order),
            "order {order} from errors {errors:?}"
        );
    }
}

#[test]
fn second_order_in_space() {
    // Diffusion and the pressure are of second order whatever the advection's, but with less
    // error from advection it takes finer grids to show it.
    for (advection, coarsest) in [(Advection::Second, 16), (Advection::Fifth, 32)] {
        assert_second_order([1, 2, 4].map(|factor| {
            let nodes = follow_vortex(advection, factor * coarsest, 1e-3);
            nodes
                .iter()
                .map(|[area, computed, exact]| area * (computed - exact).powi(2))
                .sum::<f64>()
                .sqrt()
        }));
    }
}

const SCHEMES: [Advection; 2] = [Advection::Second, Advection::Fifth];

#[test]
fn second_order_in_time() {
    // Short enough that the opening ramp, whose length goes with dt, is a small part of the run.
    for advection in SCHEMES {
        let runs = [1e-3, 5e-4, 2.5e-4, 1.25e-4].map(|dt| follow_vortex(advection, 16, dt));
        assert_second_order([0, 1, 2].map(|k| {
            let pairs = runs[k].iter().zip(&runs[k + 1]);
            pairs
                .map(|(coarse, fine)| coarse[0] * (coarse[1] - fine[1]).powi(2))
                .sum::<f64>()
                .sqrt()
        }));
    }
}

#[test]
fn force_on_the_plate_has_its_observed_order_in_space() {
    // Cells and step are refined together, as `converge` does, from the fewest cells that draw no
    // warning at this Reynolds number.
    let motion = Motion::translation(70.0);
    for advection in SCHEMES {
        let [coarse, medium, fine] = [24, 48, 96].map(|cells| {
            let defaults = Resolution::Standard.settings(advection, 1000.0, cells, &motion, 1.0);
            let mut run = start(
                &ViscousSettings {
                    domain: 10.0,
                    ..defaults
                },
                motion.clone(),
            );
            let force_at = |sample: usize| {
                let time = 0.25 + 0.025 * sample as f64;
                let [before, after] = [1, 0].map(|back| {
                    while run.course.step() + back < run.clock.steps_until(time) {
                        run.advance().unwrap();
                    }
                    (run.course.time, run.loads().normal)
                });
                before.1 + (after.1 - before.1) * (time - before.0) / (after.0 - before.0)
            };
            (0..=10).map(force_at).collect::<Vec<_>>()
        });
        let change =
            |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f64>();
        let order = (change(&coarse, &medium) / change(&medium, &fine)).log2();
        assert!((2.0..3.2).contains(&order), "{advection:?}: {order}");
    }
}

#[test]
fn one_pass_keeps_up_at_a_low_reynolds_number() {
    let drag = |dt| {
        let settings = ViscousSettings {
            reynolds: 20.0,
            tolerance: 0.4,
            ..settings(32, 4.0, dt)
        };
        run_until(
            &mut start(&settings, wander([0.0, 1.0, 0.0], [0.0; 3])),
            0.6,
        )
        .last()
        .unwrap()
        .normal
    };
    let (long, short) = (drag(8e-3), drag(1e-3));
    assert!((long / short - 1.0).abs() < 1e-3, "{long} against {short}");
}

#[test]
fn force_on_the_plate_is_second_order_in_time() {
    for advection in SCHEMES {
        let forces = [4e-3, 2e-3, 1e-3, 5e-4].map(|dt| {
            let settings = ViscousSettings {
                advection,
                wake: 2.0,
                reynolds: 100.0,
                tolerance: 1e-7,
                max_iterations: 50,
                ..settings(8, 20.0, dt)
            };
            run_until(
                &mut start(&settings, wander([0.0; 3], [0.1, 0.2, 0.1])),
                0.4,
            )
            .last()
            .unwrap()
            .normal
        });
        assert_second_order([0, 1, 2].map(|k| (forces[k] - forces[k + 1]).abs()));
    }
}
