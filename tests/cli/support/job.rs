//! A job in progress, and what it said when it ended.

use std::fs;
use std::path::PathBuf;
use std::process::{Child, Command};
use std::thread::sleep;
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};

/// Far beyond what any test needs: reaching it means a hang.
const TIME_LIMIT: Duration = Duration::from_secs(180);

/// A job in progress. Dropping it ends it.
pub struct Running {
    child: Child,
    command: String,
    stdout: PathBuf,
    stderr: PathBuf,
}

impl Running {
    pub(super) fn start(mut command: Command, stdout: PathBuf, stderr: PathBuf) -> Self {
        command.stdout(fs::File::create(&stdout).unwrap());
        command.stderr(fs::File::create(&stderr).unwrap());
        Self {
            child: command.spawn().unwrap(),
            command: format!("{command:?}"),
            stdout,
            stderr,
        }
    }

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

    /// Waits for `condition`, and fails the test if the job ends first.
    #[track_caller]
    pub fn until(mut self, condition: impl FnMut() -> bool) -> Self {
        assert!(self.wait_until(condition), "{}", self.wait().transcript());
        self
    }

    /// The processes that run `platesim`, in the order of their ranks.
    pub fn ranks(&self) -> Vec<Pid> {
        let is_rank = |process: &Pid| {
            let name = fs::read_to_string(format!("/proc/{}/comm", process.as_raw_pid()));
            name.is_ok_and(|name| name == "platesim\n")
        };
        let family = family(Pid::from_child(&self.child), &|_| {});
        let mut ranks: Vec<_> = family.into_iter().filter(is_rank).collect();
        ranks.sort_by_cached_key(|process| {
            let settings = fs::read(format!("/proc/{}/environ", process.as_raw_pid())).ok()?;
            let settings = String::from_utf8_lossy(&settings).into_owned();
            settings.split('\0').find_map(|setting| {
                let rank = setting.strip_prefix("PMIX_RANK=");
                rank.or(setting.strip_prefix("PMI_RANK="))?
                    .parse::<u32>()
                    .ok()
            })
        });
        ranks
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
        // Stopped first, so that none can start another.
        let freeze = |process| kill_process(process, Signal::STOP).unwrap_or(());
        let family = family(Pid::from_child(&self.child), &freeze);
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

/// A process and its descendants. Each is visited before its children are looked for.
fn family(process: Pid, visit: &dyn Fn(Pid)) -> Vec<Pid> {
    visit(process);
    children(process)
        .into_iter()
        .flat_map(|child| family(child, visit))
        .chain([process])
        .collect()
}

/// From the kernel's list for each thread, or else by the slow way of asking every process.
fn children(process: Pid) -> Vec<Pid> {
    let entries = |folder: &str| fs::read_dir(folder).into_iter().flatten().flatten();
    let named = |text: &str| Pid::from_raw(text.parse().ok()?);
    if fs::metadata("/proc/thread-self/children").is_ok() {
        let threads = entries(&format!("/proc/{}/task", process.as_raw_pid()));
        let lists = threads.flat_map(|thread| fs::read_to_string(thread.path().join("children")));
        return String::from_iter(lists)
            .split(' ')
            .filter_map(named)
            .collect();
    }
    let parent = format!("PPid:\t{}\n", process.as_raw_pid());
    let child = |entry: fs::DirEntry| {
        let other = named(entry.file_name().to_str()?)?;
        let status = fs::read_to_string(entry.path().join("status")).ok()?;
        status.contains(&parent).then_some(other)
    };
    entries("/proc").filter_map(child).collect()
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
