//! Times the step of any case, stage by stage. It prints lines of name, value and unit.
//!
//! ```text
//! cargo bench --features benchmarks --bench step -- [replay] MODEL CASE_FILE FIRST STEPS ROUNDS [section.key=value ...]
//! ```
//!
//! The case is run for its `FIRST` steps. Each round then times the next `STEPS`, and the quickest
//! round counts. Under `mpirun`, one rank and all the ranks take turns. With `replay`, the ranks are
//! timed one after another, so that there may be far more of them than there are cores.

mod replay;

use std::process::ExitCode;
use std::time::Instant;

use platesim::benchmarks::{Team, copy_to, elements, stages, with_world};
use platesim::{Error, ModelKind, Simulation};

use replay::{MessageLog, Traffic};

const USAGE: &str = "give [replay] MODEL CASE_FILE FIRST STEPS ROUNDS [section.key=value ...]";

/// Steps that fill the cache before a round.
const UNTIMED_STEPS: usize = 8;

struct Benchmark {
    /// The state that each round starts from.
    start: Simulation,
    steps: usize,
    rounds: usize,
}

/// Times for one step, in µs.
struct Timing {
    /// Without the messages, if they were logged.
    step: f64,
    stages: Vec<(&'static str, f64)>,
    traffic: Traffic,
}

fn main() -> ExitCode {
    let arguments = Vec::from_iter(std::env::args().skip(1).filter(|word| word != "--bench"));
    let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
    with_world(|team| {
        let outcome = match &arguments[..] {
            ["replay", rest @ ..] => Benchmark::new(rest, team).and_then(|it| it.replay(team)),
            all => Benchmark::new(all, team).and_then(|it| it.time(team)),
        };
        outcome.map_or_else(
            |error| {
                eprintln!("{error}");
                ExitCode::from(error.exit_status())
            },
            |()| ExitCode::SUCCESS,
        )
    })
}

impl Benchmark {
    fn new(arguments: &[&str], team: &Team) -> Result<Self, Error> {
        let usage = || Error::Input(USAGE.into());
        let count = |text: &str| text.parse::<usize>().map_err(|_| usage());
        let [model, path, first, steps, rounds, settings @ ..] = arguments else {
            return Err(usage());
        };
        let model = match *model {
            "viscous" => ModelKind::Viscous,
            "inviscid" => ModelKind::Inviscid,
            _ => return Err(usage()),
        };
        let mut saved = Vec::new();
        let length = team.on_root(|| {
            let mut simulation = Simulation::from_file(path, model, settings)?;
            (0..count(first)?).try_for_each(|_| simulation.step())?;
            saved = simulation.save()?;
            Ok(saved.len())
        })?;
        saved.resize(length, 0);
        team.broadcast(0, &mut saved);
        Ok(Self {
            start: Simulation::restore(&saved)?,
            steps: count(steps)?.max(1),
            rounds: count(rounds)?.max(1),
        })
    }

    /// One rank alone; then, if there are more, all together, and each on a whole copy at once.
    /// The last is the most that the cores can give, since they share caches and memory.
    fn time(&self, team: &Team) -> Result<(), Error> {
        let (solo, log) = (Team::solo(), MessageLog::default());
        let (mut alone, mut together, mut at_once) = (Vec::new(), Vec::new(), Vec::new());
        for _ in 0..self.rounds {
            if team.is_root() {
                alone.push(self.round(&solo, &log)?);
            }
            if team.size() > 1 {
                team.wait_for_all();
                together.push(self.round(team, &log)?);
                at_once.push(team.max([self.round(&solo, &log)?.step])[0]);
            }
        }
        if team.is_root() {
            println!("elements\t{}\t", elements(&self.start));
            for (name, rounds) in [("one rank", alone), ("all ranks", together)] {
                if let Some(best) = rounds.iter().min_by(|a, b| a.step.total_cmp(&b.step)) {
                    println!("{name}\t{:.1}\tµs", best.step);
                    for (stage, time) in &best.stages {
                        println!("{name}: {stage}\t{time:.1}\tµs");
                    }
                }
            }
            if let Some(best) = at_once.into_iter().reduce(f64::min) {
                println!("separate runs\t{best:.1}\tµs");
            }
        }
        Ok(())
    }

    /// The busiest rank's own work in a step and its messages, beside a step on one rank.
    fn replay(&self, team: &Team) -> Result<(), Error> {
        let log = MessageLog::default();
        let traffic = self.round(&log.record(team), &log)?.traffic;
        let (mut own, mut alone) = (f64::INFINITY, f64::INFINITY);
        for turn in (0..team.size()).cycle().take(self.rounds * team.size()) {
            if team.rank() == turn {
                own = own.min(self.round(&log.replay(team), &log)?.step);
                if team.is_root() {
                    alone = alone.min(self.round(&Team::solo(), &log)?.step);
                }
            }
            team.wait_for_all();
        }
        let counts = [traffic.messages, traffic.hops, traffic.bytes];
        let [messages, hops, bytes] = team.max(counts.map(|count| count / self.steps as f64));
        let [busiest] = team.max([own]);
        if team.is_root() {
            println!("one rank\t{alone:.1}\tµs\nbusiest rank\t{busiest:.1}\tµs");
            println!("messages\t{messages:.1}\tper step\nhops\t{hops:.1}\tper step");
            println!("bytes\t{bytes:.0}\tper step");
        }
        Ok(())
    }

    fn round(&self, team: &Team, log: &MessageLog) -> Result<Timing, Error> {
        let mut simulation = copy_to(team, &self.start)?;
        (0..UNTIMED_STEPS).try_for_each(|_| simulation.step())?;
        log.take_traffic();
        let (before, began) = (stages(&simulation), Instant::now());
        (0..self.steps).try_for_each(|_| simulation.step())?;
        let (seconds, traffic) = (began.elapsed().as_secs_f64(), log.take_traffic());
        let per_step = 1e6 / self.steps as f64;
        let mut stages = stages(&simulation);
        for (index, (_, time)) in stages.iter_mut().enumerate() {
            *time = per_step * (*time - before.get(index).map_or(0.0, |stage| stage.1));
        }
        Ok(Timing {
            step: per_step * (seconds - traffic.seconds),
            stages,
            traffic,
        })
    }
}
