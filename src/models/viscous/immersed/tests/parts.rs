//! The kernel, the table of the projection, the markers' solve and the change of grid, each alone.

use crate::models::viscous::grid::{Grid, Line, Row, U, V};
use crate::models::viscous::immersed::cholesky::Cholesky;
use crate::models::viscous::immersed::kernel::{MEAN_DISTANCE, Marker, Weights};
use crate::models::viscous::immersed::mobility::Mobility;
use crate::models::viscous::immersed::regrid;
use crate::models::viscous::immersed::system::MarkerSystem;
use crate::models::viscous::projection::net_inflow;
use crate::models::viscous::solver::Flow;
use crate::models::viscous::tests::settings;
use crate::parallel::Team;

fn still_fluid(cells: usize, region: [f64; 2]) -> Flow {
    let settings = settings(cells, 100.0, 1e-3);
    Flow::new(Grid::immersed(&settings, region), &settings, Team::solo())
}

#[test]
fn the_kernel_has_its_moments_wherever_it_lies() {
    let mut mean_distance = 0.0;
    for at in (0..100).map(|k| 10.0 + 0.01 * f64::from(k)) {
        let weights = Weights::new(at);
        let pairs = Vec::from_iter((weights.first..).map(|i| i as f64 - at).zip(weights.values));
        for (power, exact) in [(0, 1.0), (1, 0.0), (2, 0.0), (3, 0.0)] {
            let moment: f64 = pairs.iter().map(|(x, w)| w * x.powi(power)).sum();
            assert!((moment - exact).abs() < 1e-13, "{power} at {at}: {moment}");
        }
        for (x, w) in &pairs {
            mean_distance += 0.01
                * pairs
                    .iter()
                    .map(|(y, v)| w * v * (x - y).abs())
                    .sum::<f64>();
        }
    }
    assert!(
        (mean_distance - MEAN_DISTANCE).abs() < 1e-3,
        "{mean_distance}"
    );
}

#[test]
fn the_mobility_is_what_the_pressure_solver_gives() {
    let mobility = Mobility::new();
    for (pushed, impulse) in [[1.0, 0.0], [0.0, 1.0]].into_iter().enumerate() {
        let mut flow = still_fluid(64, [2.0; 2]);
        let [x, y] = [&flow.grid.x, &flow.grid.y].map(|axis| axis.middle() as f64);
        let source = Marker::new([x + 0.3, y - 0.85], [1.0, 0.0]);
        source.spread(impulse, |component, j, first, values| {
            flow.current[component].row_mut(j)[first..][..values.len()].copy_from_slice(values);
        });
        flow.remove_divergence();
        for k in 0..60 {
            let (distance, (sin, cos)) = (0.25 * f64::from(k), f64::from(k).sin_cos());
            let target = Marker::new([x + distance * cos, y + distance * sin], [1.0, 0.0]);
            let solved = target.interpolate(&flow.current, &flow.grid.rows);
            let tabulated = mobility
                .at(pulp::Scalar128b, &target)
                .felt_from(&source)
                .map(|row| row[pushed]);
            let miss = (solved[U] - tabulated[U]).hypot(solved[V] - tabulated[V]);
            // A ten-thousandth of what the marker itself feels.
            assert!(miss < 3e-5, "{solved:?}, not {tabulated:?}, at {distance}");
        }
    }
}

/// Three arcs of 40 markers, with gaps from 2 to 30 cells.
fn arcs() -> Vec<Marker> {
    let arc = |([x, y], angle, bend): ([f64; 2], f64, f64)| {
        (0..40).scan([x, y], move |at, k| {
            let (sin, cos) = (angle + bend * f64::from(k)).sin_cos();
            *at = [at[0] + 1.2 * cos, at[1] + 1.2 * sin];
            Some(Marker::new(*at, [cos, sin]))
        })
    };
    let starts = [
        ([20.0, 50.0], 0.0, 0.0),
        ([20.0, 52.0], 0.3, 0.02),
        ([95.0, 30.0], 1.0, -0.03),
    ];
    starts.into_iter().flat_map(arc).collect()
}

#[test]
fn the_solve_by_plates_agrees_with_one_of_the_whole_matrix() {
    let (markers, mobility, slip) = (arcs(), Mobility::new(), 0.7);
    // A wave on every plate, and a translation of each one but the first.
    let border = |_, i: usize, column: usize| match column {
        0 => [0.3, (0.1 * i as f64).cos()],
        _ => markers[i].to_plate([0.0, 1.0]),
    };
    let mut system = MarkerSystem::new(vec![0..40, 40..80, 80..120], &[3; 3], &Team::solo());
    system.factor(&markers, |plate| plate.min(1), |_| slip, border);
    assert!(system.nodes[2].count() < 10 && system.nodes[0].count() < 30);

    let mut whole = Cholesky::with_capacity(0, 0);
    whole.reset(240, 3);
    let units = [[1.0, 0.0], [0.0, 1.0]];
    for (i, axis) in (0..120).flat_map(|i| [(i, 0), (i, 1)]) {
        let ((row, right), [x, y]) = (whole.row_mut(2 * i + axis), markers[i].to_grid(units[axis]));
        for (j, source) in markers.iter().enumerate() {
            let [u, v] = mobility.at(pulp::Scalar128b, &markers[i]).felt_from(source);
            let felt = source.to_plate([x * u[0] + y * v[0], x * u[1] + y * v[1]]);
            row[2 * j..][..2].copy_from_slice(&felt);
        }
        row[2 * i + axis] += slip * units[axis][0];
        right[i / 40] = border(0, i, 1)[axis];
        right[0] = border(0, i, 0)[axis];
    }
    whole.factor();

    let (amounts, mut exact, mut impulses) = ([1.0, -0.5, 2.0], [0.0; 240], [[0.0; 2]; 120]);
    whole.solve(&amounts, &mut exact);
    system.solve(&amounts, &mut impulses);
    let pairs = exact.iter().zip(impulses.as_flattened());
    let miss =
        pairs.map(|(a, b)| (a - b).abs()).sum::<f64>() / exact.map(f64::abs).iter().sum::<f64>();
    assert!(miss < 0.01, "{miss}");
    let scale = system.quadratic_form(1, 1);
    whole.quadratic_form(|i, j, entry| {
        let ours = system.quadratic_form(i, j);
        assert!(
            (ours - entry).abs() < 0.005 * scale,
            "{i}, {j}: {ours}, not {entry}"
        );
    });
}

#[test]
fn a_flow_moves_to_a_wider_grid_without_divergence() {
    let (mut old, mut new) = (still_fluid(32, [1.0, 0.5]), still_fluid(32, [2.0, 1.5]));
    let shift = [0.5, -0.25];
    // The velocity through a face is the difference of a stream function between its ends.
    let vortex = |flow: &Flow, [x0, y0]: [f64; 2], j: usize, i: usize| {
        let (x, y) = (&flow.grid.x.faces.position, &flow.grid.y.faces.position);
        let psi = |j: usize, i: usize| {
            (-4.0 * ((x[i] + x0 - 0.7).powi(2) + (y[j] + y0 + 0.3).powi(2))).exp()
        };
        let u = (psi(j + 1, i) - psi(j, i)) / (y[j + 1] - y[j]);
        [u, (psi(j, i) - psi(j, i + 1)) / (x[i + 1] - x[i])]
    };
    for j in old.grid.rows.clone() {
        for i in old.grid.x.cells.clone() {
            let [u, v] = vortex(&old, [0.0; 2], j, i);
            (old.current[U].row_mut(j)[i], old.current[V].row_mut(j)[i]) = (u, v);
        }
    }
    regrid::transfer(&old, &mut new, shift);
    let (grid, mut inflow) = (&new.grid, Line::zeros(new.grid.columns()));
    for j in grid.rows.clone() {
        net_inflow(grid, &new.current, j, &mut inflow);
        assert!(
            inflow
                .here(grid.columns())
                .iter()
                .all(|value| value.abs() < 1e-11)
        );
        for i in grid.x.cells.clone() {
            let at = [
                grid.x.faces.position[i] + shift[0],
                grid.y.faces.position[j] + shift[1],
            ];
            let limit = if at[0].abs() < 0.45 && at[1].abs() < 0.2 {
                1e-12
            } else {
                0.01
            };
            for (field, exact) in new.current.iter().zip(vortex(&new, shift, j, i)) {
                assert!((field.row(j)[i] - exact).abs() < limit, "at {at:?}");
            }
        }
    }
}
