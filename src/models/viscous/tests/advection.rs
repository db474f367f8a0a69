//! What fifth-order advection is for.

use super::*;
use crate::models::viscous::frame::Frame;
use crate::models::viscous::momentum::fifth_order::{FifthOrder, SCALE};
use crate::models::viscous::seven_points::SevenPoints;
use crate::models::viscous::snapshot::vorticity;
use crate::simd::Instructions;

#[test]
fn corrected_central_differences_are_of_fifth_order_in_either_direction() {
    for courant in [0.05, -0.05] {
        let error = |h: f64| {
            let simd = pulp::Scalar128b;
            let points = SevenPoints(
                [-3.0, -2.0, -1.0, 0.0, 1.0, 2.0, 3.0].map(|i: f64| simd.splat((h * i).exp())),
            );
            let central = points.rise(1) * (-0.5 * courant);
            let change = FifthOrder::new(1.0).add(central, points, simd.splat(SCALE * courant));
            change.lane(0) / h + courant
        };
        let order = (error(0.1) / error(0.05)).log2();
        assert!((4.9..5.1).contains(&order), "{order}");
    }
}

#[test]
fn fifth_order_takes_the_ripples_out_of_a_heaving_plates_wake() {
    let motion = Motion::heave(0.2, 1.0);
    let defaults = Resolution::Standard.settings(Advection::Fifth, 1000.0, 64, &motion, 3.0);
    // Cells whose vorticity shows in a picture, with the other sign on both sides.
    let ripples = |advection| {
        let settings = ViscousSettings {
            advection,
            ..defaults
        };
        let flow = Attached::new(
            Grid::attached(&defaults),
            &settings,
            motion.at(0.0),
            Team::solo(),
        );
        let mut run = PrescribedDriver::new(flow, motion.clone(), settings.clock());
        run_until(&mut run, 1.0);
        let signs = vorticity(
            &run.flow.grid,
            &run.flow.current,
            Frame::new(run.course.plate()),
        )
        .mapv(|value| value.signum() * f64::from(value.abs() > 1.0 / 16.0));
        let threes = signs.windows((1, 3)).into_iter();
        threes
            .filter(|s| s[(0, 0)] * s[(0, 1)] < 0.0 && s[(0, 1)] * s[(0, 2)] < 0.0)
            .count()
    };
    let [second, fifth] = [Advection::Second, Advection::Fifth].map(ripples);
    assert!(10 * fifth < second, "{fifth} against {second}");
}

#[test]
fn cells_stay_small_throughout_the_wake() {
    for wake in [1.0, 6.0] {
        let grid = Grid::attached(&ViscousSettings {
            wake,
            ..settings(64, 100.0, 1e-3)
        });
        for (axis, edge) in [(&grid.x.centres, 0.5), (&grid.y.centres, 0.0)] {
            let width_at = |distance: f64| {
                axis.extent[axis.position.partition_point(|&at| at < edge + distance)]
            };
            assert!(width_at(0.9 * wake) < 2.4 / 64.0 && width_at(wake + 2.0) > 4.0 / 64.0);
        }
    }
}

#[test]
fn each_scheme_keeps_the_grids_that_its_checkpoints_were_written_on() {
    for (advection, resolution, cells, size) in [
        (Advection::Second, Resolution::Draft, 32, [178, 140]),
        (Advection::Second, Resolution::Standard, 64, [352, 276]),
        (Advection::Second, Resolution::Fine, 128, [698, 548]),
        (Advection::Fifth, Resolution::Draft, 32, [124, 102]),
        (Advection::Fifth, Resolution::Standard, 64, [300, 200]),
        (Advection::Fifth, Resolution::Fine, 128, [670, 454]),
    ] {
        let grid = Grid::attached(&resolution.settings(advection, 1000.0, cells, &at_rest(), 1.0));
        assert_eq!([grid.columns(), grid.rows.len()], size);
    }
}
