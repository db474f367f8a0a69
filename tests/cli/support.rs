//! Runs the binary in a scratch directory, and reads what it wrote.
//!
//! `MPIRUN` names the launcher, if it is not `mpirun`. Open MPI's and MPICH's both work.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

pub const BINARY: &str = env!("CARGO_BIN_EXE_platesim");
/// Far beyond what any test needs: reaching it means a hang.
const TIME_LIMIT: Duration = Duration::from_secs(180);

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
        let mut rows = text.lines().map(|line| line.split(','));
        let index = rows.next().unwrap().position(|other| other == name);
        let index = index.unwrap_or_else(|| panic!("{path} has no column {name}"));
        rows.map(|mut row| row.nth(index).unwrap().parse().unwrap())
            .collect()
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
        command
            .current_dir(self.directory.path())
            .envs(OPEN_MPI_SETTINGS)
            // Launchers that start together race to make a shared session directory.
            .env(
                "OMPI_MCA_orte_tmpdir_base",
                self.path(&format!(".job{job}")),
            )
            .stdin(Stdio::null())
            .stdout(fs::File::create(&stdout).unwrap())
            .stderr(fs::File::create(&stderr).unwrap());
        Running {
            child: command.spawn().unwrap(),
            command: format!("{command:?}"),
            stdout,
            stderr,
        }
    }
}

pub fn launcher() -> String {
    std::env::var("MPIRUN").unwrap_or_else(|_| "mpirun".into())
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

/// A job in progress. Dropping it ends it.
pub struct Running {
    child: Child,
    command: String,
    stdout: PathBuf,
    stderr: PathBuf,
}

impl Running {
    pub fn wait(mut self) -> Finished {
        self.wait_until(|| false);
        Finished {
            status: self.child.wait().unwrap().code(),
            stdout: fs::read_to_string(&self.stdout).unwrap(),
            stderr: fs::read_to_string(&self.stderr).unwrap(),
            command: self.command.clone(),
        }
    }

    /// Waits for `condition`, and says whether it came before the job's end.
    pub fn wait_until(&mut self, mut condition: impl FnMut() -> bool) -> bool {
        let start = Instant::now();
        while self.child.try_wait().unwrap().is_none() {
            if condition() {
                return true;
            }
            assert!(start.elapsed() < TIME_LIMIT, "{} hangs", self.command);
            sleep(Duration::from_millis(1));
        }
        false
    }

    /// Signals the launcher, or the program if there is none.
    pub fn signal(&self, signal: Signal) {
        kill_process(Pid::from_child(&self.child), signal).unwrap();
    }

    /// `kill -9` for the launcher and every rank. They are all dead when it returns.
    pub fn kill(&mut self) {
        if self.child.try_wait().unwrap().is_some() {
            return;
        }
        let family = freeze_family(Pid::from_child(&self.child));
        for &process in &family {
            kill_process(process, Signal::KILL).ok();
        }
        self.child.wait().unwrap();
        // A dead process holds no files, whether or not it has been reaped.
        let has_files = |process: &Pid| {
            fs::read_dir(format!("/proc/{}/fd", process.as_raw_pid()))
                .is_ok_and(|mut files| files.next().is_some())
        };
        while family.iter().any(has_files) {
            sleep(Duration::from_millis(1));
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.kill();
    }
}

/// Stops a process and its descendants, so that none can start another, and lists them.
fn freeze_family(process: Pid) -> Vec<Pid> {
    kill_process(process, Signal::STOP).ok();
    let parent = format!("PPid:\t{}\n", process.as_raw_pid());
    let children = fs::read_dir("/proc")
        .unwrap()
        .flatten()
        .filter_map(|entry| {
            let other = Pid::from_raw(entry.file_name().to_str()?.parse().ok()?)?;
            let status = fs::read_to_string(entry.path().join("status")).ok()?;
            status.contains(&parent).then_some(other)
        });
    children.flat_map(freeze_family).chain([process]).collect()
}

#[derive(Debug)]
pub struct Finished {
    /// None if a signal ended it.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
    command: String,
}

impl Finished {
    #[track_caller]
    pub fn succeeds(self) -> Self {
        self.exits(0)
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, Some(status), "{}", self.transcript());
        self
    }

    /// Asserts that `text` is on standard output or standard error.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.count(text) > 0,
            "no {text:?} from {}",
            self.transcript()
        );
        self
    }

    /// Asserts that `text` appears once, rather than once a rank.
    #[track_caller]
    pub fn says_once(self, text: &str) -> Self {
        assert_eq!(self.count(text), 1, "{text:?} from {}", self.transcript());
        self
    }

    pub fn count(&self, text: &str) -> usize {
        self.stdout.matches(text).count() + self.stderr.matches(text).count()
    }

    pub fn transcript(&self) -> String {
        format!("{}\n{}{}", self.command, self.stdout, self.stderr)
    }
}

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
