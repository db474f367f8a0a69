//! The grid, the schedule, the projection and the filter, each alone.

use super::*;
use crate::models::Profile;
use crate::models::viscous::grid::{Line, Row, U, V, Velocity};
use crate::models::viscous::projection::{Projection, net_inflow};
use crate::models::viscous::{filter::Filter, frame::Frame, snapshot};

fn study() -> ViscousSettings {
    Resolution::Study.settings(Advection::Second, 1000.0, 128, &at_rest(), 1.0)
}

fn fill(grid: &Grid, mut value: impl FnMut(usize, f64, f64) -> f64) -> Velocity {
    let mut w = grid.velocity();
    for component in [U, V] {
        let (x, y) = grid.nodes(component);
        for j in grid.rows_with_halo(1) {
            for (i, &x) in x.position.iter().enumerate() {
                w[component].row_mut(j)[i] = value(component, x, y.position[j]);
            }
        }
    }
    w
}

#[test]
fn the_study_grid_has_the_sizes_that_the_study_states() {
    let grid = Grid::attached(&study());
    assert_eq!(
        (grid.columns(), grid.rows.len(), grid.plate.len()),
        (768, 768, 128)
    );
    let widths = &grid.x.centres.extent;
    let [inside, outside] = [grid.plate.end - 1, grid.plate.end].map(|i| widths[i]);
    assert!((inside - 4e-4).abs() < 1e-5 && (outside / inside - 1.0).abs() < 0.01);
    assert!((0.06..0.07).contains(&widths.iter().copied().fold(0.0, f64::max)));
}

#[test]
fn any_grid_fills_its_domain_with_the_tips_on_faces() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let resolution = if random.bool() {
            Resolution::Study
        } else {
            Resolution::Draft
        };
        let (cells, domain) = (2 * random.usize(4..60), 2.0 * 100f64.powf(random.f64()));
        let grid = Grid::attached(&ViscousSettings {
            resolution,
            ..settings(cells, domain, 1e-3)
        });
        assert_eq!(
            [grid.plate.start, grid.plate.end].map(|i| grid.x.faces.position[i]),
            [-0.5, 0.5]
        );
        for axis in [&grid.x, &grid.y] {
            assert!((axis.faces.position[axis.cells.end] / domain - 0.5).abs() < 1e-14);
            assert!(
                axis.centres.extent.iter().all(|&width| width > 0.0),
                "{cells} cells, side {domain}"
            );
        }
    }
}

#[test]
fn steps_ramp_up_smoothly_to_multiples_of_dt() {
    for cells in [8, 30, 64, 256] {
        let schedule = settings(cells, 10.0, 1e-3).clock();
        assert!((schedule.length_after(0) / 2e-6 - 1.0).abs() < 0.06);
        let ratio = |step| schedule.length_after(step) / schedule.length_after(step - 1);
        assert!((1..2000).all(|step| (0.9..1.11).contains(&ratio(step))));
        assert!((schedule.time_at(schedule.steps_until(1.5)) - 1.5).abs() < 1e-12);
        let early = schedule.steps_until(0.0033);
        assert!(schedule.time_at(early - 1) < 0.0033 && 0.0033 <= schedule.time_at(early));
    }
}

#[test]
fn noise_is_projected_to_round_off() {
    for settings in [
        settings(8, 3.0, 1.0),
        settings(64, 100.0, 1.0),
        ViscousSettings {
            plate_cells: 32,
            ..study()
        },
    ] {
        let (grid, mut random) = (Grid::attached(&settings), fastrand::Rng::with_seed(2));
        let inside = 0.5 * settings.domain - 1e-9;
        let mut w = fill(&grid, |_, x, y| {
            if x.abs().max(y.abs()) < inside {
                random.f64() - 0.5
            } else {
                0.0
            }
        });
        let worst = |w: &Velocity| {
            let mut inflow = Line::zeros(grid.columns());
            let in_row = |j| {
                net_inflow(&grid, w, j, &mut inflow);
                inflow
                    .here(grid.columns())
                    .iter()
                    .fold(0.0, |worst: f64, value| worst.max(value.abs()))
            };
            grid.rows.clone().map(in_row).fold(0.0, f64::max)
        };
        let before = worst(&w);
        let mut projection = Projection::new(&grid, &Team::solo());
        projection.apply(
            &grid,
            [0.0; 2],
            (&mut w, &mut grid.field()),
            &mut Profile::default(),
        );
        assert!(worst(&w) < 1e-10 * before, "{} from {before}", worst(&w));
    }
}

#[test]
fn the_filter_removes_the_shortest_wave_and_is_of_sixth_order() {
    let grid = Grid::attached(&settings(16, 6.0, 1.0));
    let (j, i) = (grid.plate_row + 10, grid.x.middle());
    let change_at_node = |value: &dyn Fn(f64, f64) -> f64| {
        let (mut w, mut filtered) = (grid.velocity(), grid.velocity());
        for row in grid.rows.clone() {
            for (column, q) in w[U].row_mut(row).iter_mut().enumerate() {
                *q = value(column as f64 - i as f64, row as f64 - j as f64);
            }
        }
        Filter::new(&grid).apply(&grid, &w, &mut filtered);
        filtered[U].row(j)[i] - w[U].row(j)[i]
    };
    assert_eq!(change_at_node(&|x, _| (-1f64).powf(x)), -1.0);
    assert_eq!(change_at_node(&|_, y| (-1f64).powf(y)), -1.0);
    assert_eq!(
        change_at_node(&|x, y| (x + 1.0).powi(5) * (y - 2.0).powi(5)),
        0.0
    );
    assert_eq!(change_at_node(&|x, _| x.powi(6)), 720.0 / 64.0);
}

#[test]
fn the_filter_does_not_reach_through_the_plate() {
    let grid = Grid::attached(&settings(16, 6.0, 1.0));
    let (w, mut filtered) = (fill(&grid, |_, _, y| f64::from(y > 0.0)), grid.velocity());
    Filter::new(&grid).apply(&grid, &w, &mut filtered);
    for (component, j) in [U, V]
        .into_iter()
        .flat_map(|c| (grid.rows.start..=grid.plate_row - 1 + c).map(move |j| (c, j)))
    {
        assert_eq!(filtered[component].row(j)[grid.x.middle()], 0.0);
    }
}

#[test]
fn rigid_rotation_has_uniform_vorticity() {
    let (grid, frame) = (
        Grid::attached(&settings(8, 4.0, 1.0)),
        Frame {
            along: 0.3,
            across: -0.2,
            spin: 1.5,
        },
    );
    let w = fill(&grid, |component, x, y| {
        if component == U {
            frame.u_at(y)
        } else {
            frame.v_at(x)
        }
    });
    assert!(
        snapshot::vorticity(&grid, &w, frame)
            .iter()
            .all(|value| (value - 3.0).abs() < 1e-10)
    );
}
