//! Measurements for `benches/viscous.rs`, printed as lines of name, value and unit.

use std::hint::black_box;
use std::time::Instant;

use faer::Mat;

use super::linear::{multiply, vectorised};
use super::{Viscous, estimate};
use crate::case::Resolution;
use crate::models::{Model, PrescribedDriver, report_shares};
use crate::motion::{Kinematics, Motion};
use crate::parallel::{Team, with_world};

/// A plate that moves and turns.
fn start(team: &Team, resolution: &str) -> PrescribedDriver<Viscous> {
    let resolution = match resolution {
        "draft" => Resolution::Draft,
        "fine" => Resolution::Fine,
        "study" => Resolution::Study,
        _ => Resolution::Standard,
    };
    let motion = Motion::new(|t| Kinematics {
        position: [-0.8 * t, 0.0],
        angle: 0.5 + 0.4 * t,
        velocity: [-0.8, 0.0],
        angular_velocity: 0.4,
    });
    let (advection, cells) = (resolution.advection(), resolution.plate_cells());
    let settings = resolution.settings(advection, 1000.0, cells, &motion, 1.0);
    let flow = Viscous::new(&settings, motion.at(0.0), team.clone());
    PrescribedDriver::new(flow, motion, settings.clock())
}

fn seconds_for(steps: u64, flow: &mut PrescribedDriver<Viscous>) -> f64 {
    let start = Instant::now();
    (0..steps).for_each(|_| flow.advance().expect("the step is short enough"));
    start.elapsed().as_secs_f64()
}

/// Times the step and each of its stages, on all the ranks of the job.
pub fn step(resolution: &str, steps: u64) {
    with_world(|team| {
        let mut flow = start(team, resolution);
        // The first steps after an impulsive start may need several passes, and are not typical.
        seconds_for(steps / 2, &mut flow);
        flow.profile = Default::default();
        let seconds = seconds_for(steps, &mut flow);
        if team.is_root() {
            let cells = estimate(&flow.settings, 1.0).elements as f64;
            let per_cell = 1e9 / (cells * steps as f64);
            println!("cells\t{cells}\tcells");
            for (stage, seconds) in [("step", seconds)]
                .into_iter()
                .chain(flow.profile().seconds())
            {
                println!("{stage}\t{:.2}\tns per cell and step", seconds * per_cell);
            }
        }
    });
}

/// How a step divides among the ranks.
pub fn shares(resolution: &str) {
    with_world(|team| report_shares(team, |team| start(team, resolution)));
}

/// What one core can do: the rate of a large matrix product, and the bandwidth of y ← x + ½y on
/// as much memory as the `standard` and `study` grids use.
pub fn limits() {
    let size = 768;
    let (left, mut product) = (
        Mat::from_fn(size, size, |i, j| (i + j) as f64),
        Mat::zeros(size, size),
    );
    let seconds = fastest(|| multiply(product.as_mut(), left.as_ref(), left.as_ref()));
    println!(
        "matrix product\t{:.1}\tGFlop/s",
        2e-9 * size.pow(3) as f64 / seconds
    );

    for megabytes in [6, 70] {
        let (x, mut y) = (vec![1.0; megabytes << 16], vec![1.0; megabytes << 16]);
        let seconds = fastest(|| {
            vectorised!(for (y, x) in black_box(&mut y).iter_mut().zip(&x) {
                *y = x + 0.5 * *y;
            });
        });
        println!(
            "bandwidth on {megabytes} MB\t{:.1}\tGB/s",
            24e-9 * x.len() as f64 / seconds
        );
    }
}

fn fastest(mut work: impl FnMut()) -> f64 {
    let timed = |_| {
        let start = Instant::now();
        work();
        start.elapsed().as_secs_f64()
    };
    (0..20).map(timed).fold(f64::INFINITY, f64::min)
}
