//! `kill -9` at random moments. `PLATESIM_TEST_KILLS` says how many; scripts/test-kills.sh sets it.

use std::collections::BTreeMap;
use std::thread::sleep;
use std::time::Duration;

use rustix::process::{Signal, kill_process};

use crate::support::{Sandbox, TINY_CASE};

const SETTINGS: &str = "checkpoint.interval=0.05 output.snapshots=4 output.probes=(1,1)";

/// Who is killed, each in turn. When it is one rank, the launcher must end the other.
const VICTIMS: [(&str, &[usize]); 3] = [("all", &[0, 1]), ("rank 0", &[0]), ("rank 1", &[1])];

#[test]
fn viscous_survives_kills() {
    survives_kills("run.model=viscous", 1);
}

#[test]
fn inviscid_survives_kills() {
    survives_kills("run.model=inviscid", 2);
}

#[test]
fn both_survive_kills() {
    survives_kills("run.model=both", 3);
}

#[test]
fn a_free_plate_survives_kills() {
    survives_kills("body.free=y+angle body.mass=2 body.stiffness_y=20", 4);
}

/// Kills and restarts one run until it finishes, then starts on another.
fn survives_kills(settings: &str, seed: u64) {
    let wanted = std::env::var("PLATESIM_TEST_KILLS").map_or(3, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = format!("case.in {settings} {SETTINGS}");
    sandbox.mpirun(2, &format!("{case} --out whole")).succeeds();

    let (mut kills, mut in_checkpoints, mut runs) = (0, 0, 0);
    let mut tally = BTreeMap::new();
    while kills < wanted || in_checkpoints == 0 {
        runs += 1;
        let run = format!("run{runs}");
        let arguments = format!("{case} --out {run} --restart");
        loop {
            if kills >= wanted && in_checkpoints > 0 {
                sandbox.mpirun(2, &arguments).succeeds();
                break;
            }
            let (who, victims) = VICTIMS[kills % VICTIMS.len()];
            if !kill_at_random(&sandbox, &arguments, &run, victims, &mut random) {
                break;
            }
            kills += 1;
            *tally.entry(who).or_insert(0) += 1;
            in_checkpoints += usize::from(sandbox.files(&run).keys().any(|name| is_draft(name)));
        }
        assert_same_results(&sandbox, &run);
    }
    println!(
        "{settings}: {kills} kills {tally:?} in {runs} runs, {in_checkpoints} in a checkpoint"
    );
}

fn assert_same_results(sandbox: &Sandbox, run: &str) {
    let files = names(sandbox, "whole");
    assert_eq!(files, names(sandbox, run));
    assert!(files.iter().any(|name| name.ends_with("/forces.csv")));
    for name in files
        .iter()
        .filter(|name| name.ends_with(".csv") || name.ends_with(".xdmf"))
    {
        let [whole, broken] = ["whole", run].map(|run| sandbox.read(&format!("{run}/{name}")));
        assert!(whole == broken, "{run}/{name} is not the unbroken run's");
    }
    let summary = sandbox.json(&format!("{run}/summary.json"));
    assert_eq!(summary["status"], "done");
}

/// Says whether the job was killed before it finished. The moment is counted in changes to its
/// list of files, so that it falls within the job's work however fast the machine is.
fn kill_at_random(
    sandbox: &Sandbox,
    arguments: &str,
    run: &str,
    victims: &[usize],
    random: &mut fastrand::Rng,
) -> bool {
    let (mut changes_left, in_checkpoint) = (random.u32(0..16), random.u32(0..3) == 0);
    let delay = Duration::from_micros(random.u64(0..3000));
    let mut files = names(sandbox, run);
    let mut job = sandbox.start(sandbox.command(Some(2), arguments));
    let mut has_changed = || {
        let before = std::mem::replace(&mut files, names(sandbox, run));
        (before != files, files.iter().any(|name| is_draft(name)))
    };
    job.wait_until(|| has_changed().0);
    let ranks = job.ranks();
    let is_time = job.wait_until(|| {
        let (changed, has_draft) = has_changed();
        changes_left = changes_left.saturating_sub(changed.into());
        changes_left == 0 && (!in_checkpoint || has_draft)
    });
    if is_time && ranks.len() == 2 {
        sleep(delay);
        for &victim in victims {
            kill_process(ranks[victim], Signal::KILL).ok();
        }
        if victims.len() == ranks.len() {
            job.kill();
        }
    }
    let job = job.wait();
    assert_eq!(job.count("damaged"), 0, "{}", job.transcript());
    if !is_time {
        job.succeeds();
        return false;
    }
    // A job that had ended by itself gives a status of its own.
    assert!(
        ![Some(1), Some(2)].contains(&job.status),
        "{}",
        job.transcript()
    );
    job.status != Some(0)
}

fn names(sandbox: &Sandbox, run: &str) -> Vec<String> {
    sandbox.files(run).into_keys().collect()
}

fn is_draft(name: &str) -> bool {
    name.contains("checkpoint-") && name.ends_with(".partial")
}
