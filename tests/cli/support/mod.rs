//! Runs the binary in a scratch directory, and reads what it wrote.
//!
//! `MPIRUN` names the launcher, if it is not `mpirun`. Open MPI's and MPICH's both work.

mod job;
pub mod pixels;

use std::collections::BTreeMap;
use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::SystemTime;

pub use job::{Finished, Running};

pub const BINARY: &str = env!("CARGO_BIN_EXE_platesim");
pub const MODELS: [&str; 2] = ["viscous", "inviscid"];

/// Both models on a coarse grid for 100 steps: a fraction of a second.
pub const TINY_CASE: &str = "\
[run]
end_time = 0.5
[motion]
kind = heave_pitch
strouhal = 0.2
kc = 1
phase = 90
[viscous]
reynolds = 100
resolution = draft
plate_cells = 8
domain = 6
dt = 0.005
[inviscid]
plate_nodes = 20
[output]
snapshots = 0
";

/// An override that keeps a tiny case going until a test stops it.
pub const ENDLESS: &str = "run.end_time=400";

/// A file of the repository.
pub fn repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// A scratch directory, in which commands run and to which paths are relative.
pub struct Sandbox {
    directory: tempfile::TempDir,
    jobs: AtomicUsize,
}

impl Sandbox {
    pub fn new() -> Self {
        Self {
            directory: tempfile::tempdir().unwrap(),
            jobs: AtomicUsize::new(0),
        }
    }

    /// One that holds `text` as case.in.
    pub fn with_case(text: &str) -> Self {
        let sandbox = Self::new();
        sandbox.write("case.in", text);
        sandbox
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.directory.path().join(path)
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), contents).unwrap();
    }

    #[track_caller]
    pub fn read(&self, path: &str) -> String {
        match fs::read_to_string(self.path(path)) {
            Ok(text) => text,
            Err(error) => panic!("{path}: {error}"),
        }
    }

    pub fn json(&self, path: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(path)).unwrap()
    }

    /// A column of numbers from a CSV file.
    pub fn column(&self, path: &str, name: &str) -> Vec<f64> {
        let text = self.read(path);
        let mut table = csv::Reader::from_reader(text.as_bytes());
        let index = table
            .headers()
            .unwrap()
            .iter()
            .position(|other| other == name);
        let index = index.unwrap_or_else(|| panic!("{path} has no column {name}"));
        let cell = |row: csv::Result<csv::StringRecord>| row.unwrap()[index].parse().unwrap();
        table.records().map(cell).collect()
    }

    /// Every file under a directory, by its path from there, with the time of its last change.
    pub fn files(&self, directory: &str) -> BTreeMap<String, SystemTime> {
        let mut files = BTreeMap::new();
        for entry in fs::read_dir(self.path(directory))
            .into_iter()
            .flatten()
            .flatten()
        {
            let name = entry.file_name().into_string().unwrap();
            match entry.metadata() {
                Ok(metadata) if metadata.is_dir() => {
                    let inner = self.files(&format!("{directory}/{name}")).into_iter();
                    files.extend(inner.map(|(path, time)| (format!("{name}/{path}"), time)));
                }
                Ok(metadata) => drop(files.insert(name, metadata.modified().unwrap())),
                // A job in progress has just renamed it.
                Err(_) => {}
            }
        }
        files
    }

    /// The paths of the checkpoints in a model's folder, oldest first.
    pub fn checkpoints(&self, folder: &str) -> Vec<String> {
        let names = self.files(folder).into_keys();
        let names = names.filter(|name| name.starts_with("checkpoint-") && name.ends_with(".h5"));
        names.map(|name| format!("{folder}/{name}")).collect()
    }

    /// Deletes the checkpoints of a run's `models`, as a user does to save space.
    pub fn prune(&self, run: &str, models: &[&str]) {
        for model in models {
            for path in self.checkpoints(&format!("{run}/{model}")) {
                fs::remove_file(self.path(&path)).unwrap();
            }
        }
    }

    /// Asserts that two runs have the same tables for a model, byte for byte.
    #[track_caller]
    pub fn assert_same_tables(&self, runs: [&str; 2], model: &str, tables: &[&str]) {
        for table in tables {
            let paths = runs.map(|run| format!("{run}/{model}/{table}.csv"));
            let [a, b] = [&paths[0], &paths[1]].map(|path| self.read(path));
            let first = a.lines().zip(b.lines()).find(|(a, b)| a != b);
            assert!(a == b, "{paths:?} differ, in length or first at {first:?}");
            assert!(a.lines().count() > 1, "{paths:?} have no rows");
        }
    }

    /// Asserts that two runs have the same forces.csv for each model, byte for byte.
    #[track_caller]
    pub fn assert_same_forces(&self, a: &str, b: &str) {
        for model in MODELS {
            self.assert_same_tables([a, b], model, &["forces"]);
        }
    }

    /// Runs `platesim` with no launcher. `arguments` is split at spaces.
    pub fn run(&self, arguments: &str) -> Finished {
        self.start(self.command(None, arguments)).wait()
    }

    /// Runs `mpirun -n ranks platesim`. `arguments` is split at spaces.
    pub fn mpirun(&self, ranks: usize, arguments: &str) -> Finished {
        self.start(self.command(Some(ranks), arguments)).wait()
    }

    /// The command, for a test that must add to it before [`Sandbox::start`].
    pub fn command(&self, ranks: Option<usize>, arguments: &str) -> Command {
        let mut command = match ranks {
            None => Command::new(BINARY),
            Some(ranks) => {
                let mut command = Command::new(launcher());
                command.args(["-n", &ranks.to_string(), BINARY]);
                command
            }
        };
        command.args(arguments.split_whitespace());
        command
    }

    pub fn start(&self, mut command: Command) -> Running {
        let job = self.jobs.fetch_add(1, Ordering::Relaxed);
        let [stdout, stderr] = ["out", "err"].map(|name| self.path(&format!(".job{job}.{name}")));
        for name in ["RUST_LOG", "SLURM_JOB_END_TIME"] {
            if command.get_envs().all(|(set, _)| set != name) {
                command.env_remove(name);
            }
        }
        for (name, value) in OPEN_MPI_SETTINGS {
            if command.get_envs().all(|(set, _)| set != name) {
                command.env(name, value);
            }
        }
        command
            .current_dir(self.directory.path())
            // Launchers that start together race to make a shared session directory.
            .env(
                "OMPI_MCA_orte_tmpdir_base",
                self.path(&format!(".job{job}")),
            )
            // A killed job leaves its shared memory behind.
            .env(
                "OMPI_MCA_btl_vader_backing_directory",
                self.directory.path(),
            )
            .stdin(Stdio::null());
        Running::start(command, stdout, stderr)
    }
}

pub fn launcher() -> String {
    std::env::var("MPIRUN").unwrap_or_else(|_| "mpirun".into())
}

/// For a test of its settings, which is skipped under any other MPI.
pub fn is_open_mpi() -> bool {
    let version = Sandbox::new().run("--version").succeeds();
    version.count("Open MPI") > 0 || skip("it is about Open MPI")
}

/// For a test that needs `strace`, which some containers forbid.
pub fn can_trace(sandbox: &Sandbox) -> bool {
    let mut probe = Command::new("sh");
    probe.args([
        "-c",
        "strace --quiet=all --seccomp-bpf -f -e trace=read true",
    ]);
    let probe = sandbox.start(probe).wait();
    probe.status == Some(0) || skip(&format!("strace does not work here: {}", probe.stderr))
}

/// Says why a test cannot go on, and gives false.
pub fn skip(cause: &str) -> bool {
    // The test harness would hide what `eprintln!` says in a test that passes.
    let test = std::thread::current();
    let name = test.name().unwrap_or_default();
    writeln!(io::stderr(), "SKIPPED {name}, as {cause}").ok();
    false
}

/// As variables rather than flags, so that MPICH's launcher ignores them.
const OPEN_MPI_SETTINGS: [(&str, &str); 8] = [
    ("OMPI_ALLOW_RUN_AS_ROOT", "1"),
    ("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1"),
    ("OMPI_MCA_rmaps_base_oversubscribe", "1"),
    ("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe"),
    ("OMPI_MCA_hwloc_base_binding_policy", "none"),
    ("OMPI_MCA_mpi_yield_when_idle", "1"),
    // One machine: skip the search for a network, and the grace period after a non-zero exit.
    ("OMPI_MCA_pml", "ob1"),
    ("OMPI_MCA_odls_base_sigkill_timeout", "0"),
];

/// Σ|values − reference| / Σ|reference|, for histories at the same times.
#[track_caller]
pub fn relative_l1(values: &[f64], reference: &[f64]) -> f64 {
    assert_eq!(values.len(), reference.len());
    let difference = values.iter().zip(reference).map(|(a, b)| (a - b).abs());
    difference.sum::<f64>() / reference.iter().map(|b| b.abs()).sum::<f64>()
}

/// The largest absolute difference between histories at the same times; NaN if either has one.
#[track_caller]
pub fn largest_difference(values: &[f64], reference: &[f64]) -> f64 {
    assert_eq!(values.len(), reference.len());
    let difference = values.iter().zip(reference).map(|(a, b)| (a - b).abs());
    difference.max_by(f64::total_cmp).expect("there are rows")
}

/// A finished run of both models in `run`.
pub fn with_run(overrides: &str) -> Sandbox {
    let sandbox = Sandbox::with_case(TINY_CASE);
    sandbox
        .run(&format!("case.in {overrides} --out run"))
        .succeeds();
    sandbox
}
