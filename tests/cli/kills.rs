//! `kill -9` at random moments. `PLATESIM_TEST_KILLS` says how many; scripts/test-kills.sh sets it.

use std::thread::sleep;
use std::time::Duration;

use crate::support::{MODELS, Sandbox, TINY_CASE};

const SETTINGS: &str = "checkpoint.interval=0.1 output.snapshots=4";

#[test]
fn viscous_survives_kills() {
    survives_kills("viscous", &MODELS[..1], 1);
}

#[test]
fn inviscid_survives_kills() {
    survives_kills("inviscid", &MODELS[1..], 2);
}

#[test]
fn both_survive_kills() {
    survives_kills("both", &MODELS, 3);
}

/// Kills and restarts one run until it finishes, then starts on another.
fn survives_kills(setting: &str, models: &[&str], seed: u64) {
    let wanted = std::env::var("PLATESIM_TEST_KILLS").map_or(4, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(seed);
    let sandbox = Sandbox::with_case(TINY_CASE);
    let case = format!("case.in run.model={setting} {SETTINGS}");
    sandbox.mpirun(2, &format!("{case} --out whole")).succeeds();

    let (mut kills, mut in_checkpoints, mut runs) = (0, 0, 0);
    while kills < wanted || in_checkpoints == 0 {
        runs += 1;
        let run = format!("run{runs}");
        let arguments = format!("{case} --out {run} --restart");
        while kills < wanted || in_checkpoints == 0 {
            if !kill_at_random(&sandbox, &arguments, &run, &mut random) {
                break;
            }
            kills += 1;
            in_checkpoints += usize::from(sandbox.files(&run).keys().any(|name| is_draft(name)));
        }
        sandbox.mpirun(2, &arguments).succeeds();

        for model in models {
            sandbox.assert_same_tables(["whole", &run], model, &["forces", "pressure_jump"]);
            let index = |run| sandbox.read(&format!("{run}/{model}/fields.xdmf"));
            assert_eq!(index("whole"), index(&run));
        }
        assert_eq!(names(&sandbox, "whole"), names(&sandbox, &run));
        assert_eq!(
            sandbox.json(&format!("{run}/summary.json"))["status"],
            "done"
        );
    }
    println!("{setting}: {kills} kills in {runs} runs, {in_checkpoints} during a checkpoint");
}

/// Says whether the job was killed before it finished. The moment is counted in changes to its
/// list of files, so that it falls within the job's work however fast the machine is.
fn kill_at_random(
    sandbox: &Sandbox,
    arguments: &str,
    run: &str,
    random: &mut fastrand::Rng,
) -> bool {
    let (mut changes_left, in_checkpoint) = (random.u32(1..40), random.u32(0..3) == 0);
    let mut files = names(sandbox, run);
    let mut job = sandbox.start(sandbox.command(Some(2), arguments));
    let is_time = job.wait_until(|| {
        let before = std::mem::replace(&mut files, names(sandbox, run));
        changes_left = changes_left.saturating_sub((before != files).into());
        changes_left == 0 && (!in_checkpoint || files.iter().any(|name| is_draft(name)))
    });
    if is_time {
        sleep(Duration::from_micros(random.u64(0..3000)));
        job.kill();
    } else {
        assert_eq!(job.wait().succeeds().count("damaged"), 0);
    }
    is_time
}

fn names(sandbox: &Sandbox, run: &str) -> Vec<String> {
    sandbox.files(run).into_keys().collect()
}

fn is_draft(name: &str) -> bool {
    name.contains("checkpoint-") && name.ends_with(".partial")
}
