//! Measurements for `benches/viscous.rs`, printed as lines of name, value and unit.

use std::hint::black_box;
use std::time::Instant;

use faer::Mat;

use super::linear::{multiply, vectorised};
use super::{Viscous, estimate};
use crate::case::Resolution;
use crate::model::{Model, Towed};
use crate::motion::{Kinematics, Motion};
use crate::parallel::{Tally, Tape, Team, with_world};

/// A plate that moves and turns.
fn start(team: &Team, resolution: &str) -> Towed<Viscous> {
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
    Towed::new(flow, motion, settings.clock())
}

fn seconds_for(steps: u64, flow: &mut Towed<Viscous>) -> f64 {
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

/// The busiest rank's own work in a step and its messages, beside a step on one rank. The ranks
/// are timed one after another, so the job may have far more of them than there are cores.
pub fn shares(resolution: &str) {
    const STEPS: usize = 24;
    const REPEATS: usize = 3;
    let own_seconds = |team: &Team, tape: &Tape| -> [(f64, Tally); STEPS] {
        let mut flow = start(team, resolution);
        tape.take_tally();
        std::array::from_fn(|_| {
            let (seconds, tally) = (seconds_for(1, &mut flow), tape.take_tally());
            (seconds - tally.seconds, tally)
        })
    };
    // The first steps fill the cache. Of the rest, one in eight measures the residual.
    let timed = 8..STEPS;
    with_world(|team| {
        let tape = Tape::default();
        let recorded = own_seconds(&tape.record(team), &tape);
        let mut least = [[f64::INFINITY; STEPS]; 2];
        for turn in (0..team.size()).cycle().take(REPEATS * team.size()) {
            if team.rank() == turn {
                let alone = (turn == 0).then(Team::solo);
                for (team, least) in [Some(tape.replay(team)), alone]
                    .iter()
                    .flatten()
                    .zip(&mut least)
                {
                    for (least, (seconds, _)) in least.iter_mut().zip(own_seconds(team, &tape)) {
                        *least = least.min(seconds);
                    }
                }
            }
            team.wait_for_all();
        }
        let mean = |value: &dyn Fn(usize) -> f64| {
            timed.clone().map(value).sum::<f64>() / timed.len() as f64
        };
        let [busiest, messages, hops, bytes] = team.max([
            mean(&|step| least[0][step]),
            mean(&|step| recorded[step].1.messages),
            mean(&|step| recorded[step].1.hops),
            mean(&|step| recorded[step].1.bytes),
        ]);
        if team.is_root() {
            println!("one rank\t{:.1}\tµs", 1e6 * mean(&|step| least[1][step]));
            println!("busiest rank\t{:.1}\tµs", 1e6 * busiest);
            println!("messages\t{messages:.1}\tper step\nhops\t{hops:.1}\tper step");
            println!("bytes\t{bytes:.0}\tper step");
        }
    });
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
