//! How a model's step divides among ranks, for the benchmarks.

use std::time::Instant;

use super::{Model, PrescribedDriver};
use crate::parallel::{Tally, Tape, Team};

/// The busiest rank's own work in a step and its messages, beside a step on one rank. The ranks
/// are timed one after another, so the job may have far more of them than there are cores.
pub fn report_shares<M: Model>(team: &Team, start: impl Fn(&Team) -> PrescribedDriver<M>) {
    const STEPS: usize = 24;
    const REPEATS: usize = 5;
    let own_seconds = |team: &Team, tape: &Tape| -> [(f64, Tally); STEPS] {
        let mut flow = start(team);
        tape.take_tally();
        std::array::from_fn(|_| {
            let began = Instant::now();
            flow.advance().expect("the step is short enough");
            let (seconds, tally) = (began.elapsed().as_secs_f64(), tape.take_tally());
            (seconds - tally.seconds, tally)
        })
    };
    // The first steps fill the cache. The rest hold whole rounds of what a model does now and then.
    let timed = 8..STEPS;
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
    let mean =
        |value: &dyn Fn(usize) -> f64| timed.clone().map(value).sum::<f64>() / timed.len() as f64;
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
}
