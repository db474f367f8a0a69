//! Restarts from files that have come to harm.

use std::fs;

use crate::support::{MODELS, Sandbox, TINY_CASE};

const CASE: &str = "case.in checkpoint.interval=0.2 output.snapshots=5";

/// A finished run in `run`, with two checkpoints of each model.
fn finished_run() -> Sandbox {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox.run(&format!("{CASE} --out run")).succeeds();
    sandbox
}

fn edit(sandbox: &Sandbox, path: &str, change: impl Fn(&mut Vec<u8>)) {
    let mut bytes = fs::read(sandbox.path(path)).unwrap();
    change(&mut bytes);
    sandbox.write(path, bytes);
}

fn flip_a_bit(bytes: &mut [u8]) {
    bytes[bytes.len() / 2] ^= 4;
}

#[test]
fn a_damaged_newest_checkpoint_is_named_and_the_one_before_is_used() {
    let sandbox = Sandbox::with_case(TINY_CASE);
    for run in ["whole", "run"] {
        sandbox.mpirun(2, &format!("{CASE} --out {run}")).succeeds();
    }
    let harms: [fn(&mut Vec<u8>); 4] = [
        |bytes| bytes.truncate(bytes.len() / 2),
        |bytes| flip_a_bit(bytes),
        |bytes| bytes.clear(),
        |bytes| bytes[..4096].fill(0),
    ];
    for harm in harms {
        let checkpoints = MODELS.map(|model| sandbox.checkpoints(&format!("run/{model}")));
        checkpoints
            .iter()
            .for_each(|paths| edit(&sandbox, &paths[1], harm));
        let mut restart = sandbox
            .mpirun(2, &format!("{CASE} --out run --restart"))
            .succeeds();
        for (model, paths) in MODELS.iter().zip(checkpoints) {
            restart = restart.says_once(&format!("warning: {}", paths[1]));
            restart = restart.says(&format!("resuming from {}", paths[0]));
            assert!(sandbox.read("run/summary.json").contains(&paths[1]));
            sandbox.assert_same_tables(["whole", "run"], model, &["forces", "pressure_jump"]);
        }
    }
}

#[test]
fn with_no_sound_checkpoint_nothing_is_changed() {
    for model in MODELS {
        let sandbox = finished_run();
        let checkpoints = sandbox.checkpoints(&format!("run/{model}"));
        checkpoints
            .iter()
            .for_each(|path| edit(&sandbox, path, |bytes| flip_a_bit(bytes)));
        let before = sandbox.files("run");
        let restart = sandbox
            .mpirun(2, "case.in --out run --restart run.end_time=1")
            .exits(1);
        restart
            .says(&checkpoints[0])
            .says(&checkpoints[1])
            .says_once("no checkpoint in");
        assert_eq!(sandbox.files("run"), before);
    }
}

#[test]
fn another_programs_file_or_a_newer_format_is_refused_by_name() {
    let sandbox = finished_run();
    let newest = &sandbox.checkpoints("run/viscous")[1];
    let is_refused = |because: &str| {
        let before = sandbox.files("run");
        let message = format!("{newest} {because}");
        sandbox
            .mpirun(2, "case.in --out run --restart")
            .exits(2)
            .says_once(&message);
        sandbox
            .run(&format!("--restart={newest} --out new"))
            .exits(2)
            .says(&message);
        assert_eq!(sandbox.files("run"), before);
    };

    let file = hdf5::File::open_rw(sandbox.path(newest)).unwrap();
    file.attr("format_version")
        .unwrap()
        .write_scalar(&99)
        .unwrap();
    file.close().unwrap();
    is_refused("is from a newer platesim");

    fs::remove_file(sandbox.path(newest)).unwrap();
    let file = hdf5::File::create(sandbox.path(newest)).unwrap();
    file.create_group("mesh").unwrap();
    file.close().unwrap();
    is_refused("is not a platesim checkpoint");
}

#[test]
fn a_lost_or_mangled_force_table_is_written_again() {
    let sandbox = finished_run();
    let paths = MODELS.map(|model| format!("run/{model}/forces.csv"));
    let sound = paths.clone().map(|path| sandbox.read(&path));
    fs::remove_file(sandbox.path(&paths[0])).unwrap();
    edit(&sandbox, &paths[1], |bytes| flip_a_bit(bytes));
    fs::remove_file(sandbox.path("run/summary.json")).unwrap();

    sandbox.run("case.in --out run --restart").succeeds();
    assert!(paths.map(|path| sandbox.read(&path)) == sound);
    assert!(sandbox.json("run/summary.json")["relative_l1_error"].is_number());
}
