//! Times the step of any case, stage by stage. It prints lines of name, value and unit.
//!
//! ```text
//! cargo bench --features benchmarks --bench step -- [replay] MODEL CASE_FILE FIRST STEPS ROUNDS [section.key=value ...]
//! ```
//!
//! The case is run for its `FIRST` steps. Each round then times the next `STEPS`, and each of those
//! counts at its quickest, which is when it was least disturbed. Under `mpirun`, one rank and all the
//! ranks take turns. With `replay`, the ranks are timed one after another, so that there may be far
//! more of them than there are cores.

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

/// One step's times, in µs.
struct Timing {
    /// Without the messages, if they were logged.
    step: f64,
    stages: Vec<(&'static str, f64)>,
    traffic: Traffic,
}

/// For each step of a round, its quickest so far.
#[derive(Default)]
struct Quickest(Vec<Timing>);

impl Quickest {
    fn include(&mut self, round: Vec<Timing>) {
        for (index, timing) in round.into_iter().enumerate() {
            match self.0.get_mut(index) {
                Some(best) if timing.step < best.step => *best = timing,
                Some(_) => {}
                None => self.0.push(timing),
            }
        }
    }

    fn mean(&self, figure: impl Fn(&Timing) -> f64) -> f64 {
        self.0.iter().map(figure).sum::<f64>() / self.0.len() as f64
    }

    fn print(&self, name: &str) {
        let Some(last) = self.0.last() else { return };
        println!("{name}\t{:.1}\tµs", self.mean(|timing| timing.step));
        for (index, (stage, _)) in last.stages.iter().enumerate() {
            let time = self.mean(|timing| timing.stages.get(index).map_or(0.0, |stage| stage.1));
            println!("{name}: {stage}\t{time:.1}\tµs");
        }
    }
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
        let [mut alone, mut together, mut at_once]: [Quickest; 3] = Default::default();
        for _ in 0..self.rounds {
            if team.is_root() {
                alone.include(self.round(&solo, &log)?);
            }
            if team.size() > 1 {
                team.wait_for_all();
                together.include(self.round(team, &log)?);
                at_once.include(self.round(&solo, &log)?);
            }
        }
        if team.is_root() {
            println!("elements\t{}\t", elements(&self.start));
            alone.print("one rank");
            together.print("all ranks");
            at_once.print("separate runs");
        }
        Ok(())
    }

    /// The busiest rank's own work in a step and its messages, beside a step on one rank.
    fn replay(&self, team: &Team) -> Result<(), Error> {
        let log = MessageLog::default();
        let recorded = Quickest(self.round(&log.record(team), &log)?);
        let [mut own, mut alone]: [Quickest; 2] = Default::default();
        for turn in (0..team.size()).cycle().take(self.rounds * team.size()) {
            if team.rank() == turn {
                own.include(self.round(&log.replay(team), &log)?);
                if team.is_root() {
                    alone.include(self.round(&Team::solo(), &log)?);
                }
            }
            team.wait_for_all();
        }
        let [busiest, messages, hops, bytes] = team.max([
            own.mean(|timing| timing.step),
            recorded.mean(|timing| timing.traffic.messages),
            recorded.mean(|timing| timing.traffic.hops),
            recorded.mean(|timing| timing.traffic.bytes),
        ]);
        if team.is_root() {
            alone.print("one rank");
            println!("busiest rank\t{busiest:.1}\tµs\nmessages\t{messages:.1}\tper step");
            println!("hops\t{hops:.1}\tper step\nbytes\t{bytes:.0}\tper step");
        }
        Ok(())
    }

    fn round(&self, team: &Team, log: &MessageLog) -> Result<Vec<Timing>, Error> {
        let mut simulation = copy_to(team, &self.start)?;
        (0..UNTIMED_STEPS).try_for_each(|_| simulation.step())?;
        log.take_traffic();
        let time_step = |_| {
            let (before, began) = (stages(&simulation), Instant::now());
            simulation.step()?;
            let (seconds, traffic) = (began.elapsed().as_secs_f64(), log.take_traffic());
            let mut stages = stages(&simulation);
            for (index, (_, time)) in stages.iter_mut().enumerate() {
                *time = 1e6 * (*time - before.get(index).map_or(0.0, |stage| stage.1));
            }
            Ok(Timing {
                step: 1e6 * (seconds - traffic.seconds),
                stages,
                traffic,
            })
        };
        (0..self.steps).map(time_step).collect()
    }
}
