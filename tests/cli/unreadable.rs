//! Restarts on a file system whose reads fail, as `strace` makes them. No work may be lost to that.

use std::fs;
use std::process::Command;

use crate::support::{BINARY, Finished, Sandbox, TINY_CASE, can_trace, launcher};

const CASE: &str = "case.in run.model=inviscid output.probes=(1,1) checkpoint.interval=0.05";
const EXTEND: &str = "run.end_time=0.11 checkpoint.keep=9 --restart --out run";

/// Each kind of call by which a file is read, with a way in which it may fail.
const FAULTS: [(&str, &str); 5] = [
    ("openat", "EACCES"),
    ("read", "EIO"),
    ("pread64", "ESTALE"),
    ("getdents64", "EIO"),
    ("%%stat", "ESTALE"),
];

/// A run of two checkpoints in `earlier`, and the path of the newer one once it is copied to `run`.
fn earlier_run() -> Option<(Sandbox, String)> {
    let sandbox = Sandbox::with_case(TINY_CASE);
    let first = sandbox.run(&format!("{CASE} run.end_time=0.1 --out earlier"));
    first.succeeds();
    let newest = sandbox.checkpoints("earlier/inviscid")[1].replace("earlier", "run");
    copy_earlier_run(&sandbox);
    can_trace(&sandbox).then_some((sandbox, newest))
}

fn copy_earlier_run(sandbox: &Sandbox) {
    fs::remove_dir_all(sandbox.path("run")).ok();
    for name in sandbox.files("earlier").keys() {
        let bytes = fs::read(sandbox.path(&format!("earlier/{name}")));
        sandbox.write(&format!("run/{name}"), bytes.unwrap());
    }
}

/// The words that extend `run` while `calls` on `paths` fail, at the times that `when` counts.
fn faulty_restart(paths: &[&str], (calls, error): (&str, &str), when: &str) -> Vec<String> {
    let paths = String::from_iter(paths.iter().map(|path| format!("-P {path} ")));
    let strace = format!(
        "strace --quiet=all --seccomp-bpf -f -o trace {paths} -e trace={calls} \
         -e inject={calls}:error={error}:when={when}"
    );
    let words = strace.split_whitespace().chain([BINARY]);
    let words = words.chain(CASE.split(' ')).chain(EXTEND.split(' '));
    words.map(String::from).collect()
}

fn run(sandbox: &Sandbox, words: &[String]) -> Finished {
    let mut command = Command::new(&words[0]);
    command.args(&words[1..]);
    sandbox.start(command).wait()
}

#[test]
fn a_failure_of_any_one_read_loses_nothing() {
    let Some((sandbox, newest)) = earlier_run() else {
        return;
    };
    sandbox.run(&format!("{CASE} {EXTEND}")).succeeds();
    fs::rename(sandbox.path("run"), sandbox.path("whole")).unwrap();
    let paths = [&newest, "run/inviscid", "run/case.in", "run/summary.json"];
    for fault in FAULTS {
        for nth in 1.. {
            copy_earlier_run(&sandbox);
            let mut job = run(&sandbox, &faulty_restart(&paths, fault, &nth.to_string()));
            if !sandbox.read("trace").contains("INJECTED") {
                assert!(nth > 1, "no {fault:?} from {}", job.transcript());
                break;
            }
            let harm = job.count("damaged") + job.count("from t = 0") + job.count("bug");
            assert_eq!(harm, 0, "{}", job.transcript());
            assert!(sandbox.path(&newest).exists(), "{}", job.transcript());
            if job.status != Some(0) {
                assert!(job.count("error: cannot") > 0, "{}", job.transcript());
                job = sandbox.run(&format!("{CASE} {EXTEND}")).succeeds();
            }
            assert_eq!(job.count("from t = 0"), 0, "{}", job.transcript());
            let tables = ["forces", "pressure_jump", "probes"];
            sandbox.assert_same_tables(["whole", "run"], "inviscid", &tables);
        }
    }
}

#[test]
fn a_checkpoint_that_stays_unreadable_to_one_rank_is_named_and_left_alone() {
    let Some((sandbox, newest)) = earlier_run() else {
        return;
    };
    let before = sandbox.files("run");
    let mut words = vec![launcher(), "-n".into(), "1".into(), BINARY.into()];
    words.extend(
        format!("{CASE} {EXTEND} : -n 1")
            .split(' ')
            .map(String::from),
    );
    words.extend(faulty_restart(&[&newest], ("pread64", "EIO"), "1+"));
    run(&sandbox, &words)
        .exits(1)
        .says_once(&format!("error: cannot read {newest} on "))
        .says("Input/output error");
    assert_eq!(sandbox.files("run"), before);
}

/// Its seal does not match, so only HDF5 can say that it is newer and not damaged.
#[test]
fn a_newer_format_that_hdf5_cannot_read_is_not_taken_for_damage() {
    let Some((sandbox, newest)) = earlier_run() else {
        return;
    };
    let file = hdf5::File::open_rw(sandbox.path(&newest)).unwrap();
    let version = file.attr("format_version").unwrap();
    version.write_scalar(&99).unwrap();
    drop((version, file));
    for nth in 1.. {
        let words = faulty_restart(&[&newest], ("pread64", "EIO"), &nth.to_string());
        run(&sandbox, &words).exits(2).says("from a newer platesim");
        if !sandbox.read("trace").contains("INJECTED") {
            assert!(nth > 2);
            break;
        }
    }
}
