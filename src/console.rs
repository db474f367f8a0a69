//! What the user sees: results and progress on standard output, trouble on standard error.

use std::cell::Cell;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::os::fd::AsFd;
use std::os::unix::fs::FileTypeExt;

use log::{Level, LevelFilter};
use rustix::fs::{Mode, OFlags};

use crate::error::{Context, Error, Result};

thread_local!(static IS_MUTED: Cell<bool> = const { Cell::new(false) });

/// Sets up `log`. Ranks other than the first keep their notes to themselves.
pub fn start(is_root: bool) {
    let environment = env_logger::Env::default().default_filter_or("info");
    env_logger::Builder::from_env(environment)
        .format(|out, record| match record.level() {
            _ if IS_MUTED.get() => Ok(()),
            Level::Error => writeln!(out, "error: {}", record.args()),
            Level::Warn => writeln!(out, "warning: {}", record.args()),
            _ => writeln!(out, "{}", record.args()),
        })
        .init();
    if !is_root {
        log::set_max_level(LevelFilter::Off);
    }
}

/// Does `work` with this thread's progress and warnings left out.
pub fn muted<T>(work: impl FnOnce() -> T) -> T {
    IS_MUTED.set(true);
    let result = work();
    IS_MUTED.set(false);
    result
}

/// False under `--quiet`, and on every rank but the first.
pub fn shows_progress() -> bool {
    log::log_enabled!(Level::Info) && !IS_MUTED.get()
}

/// Prints a line of a run's progress. The run goes on even if that fails.
pub fn say(line: &str) {
    if shows_progress() {
        print(&format!("{line}\n")).ok();
    }
}

/// Writes to standard output. A reader that has had enough, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    let mut out = io::stdout();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context(|| "cannot write to standard output".into()),
    }
}

/// Says why the program ends, whatever `RUST_LOG` is.
pub fn report(error: &Error) {
    // There is nowhere to report a closed standard error.
    writeln!(io::stderr(), "error: {error}").ok();
}

/// The width of the user's terminal, if standard output ends up on one.
///
/// Open MPI gives a rank a pseudo-terminal and MPICH gives it a pipe, wherever their own output
/// goes. So under a launcher it is the launcher's output that is looked at.
pub fn terminal_width() -> Option<usize> {
    let mut process = std::os::unix::process::parent_id();
    while let Some((name, parent)) = name_and_parent(process) {
        if ["mpirun", "mpiexec", "orterun", "prterun"]
            .iter()
            .any(|known| name.starts_with(known))
        {
            return width_of(open_device(&format!("/proc/{process}/fd/1"))?);
        }
        if ["orted", "prted"].contains(&name.as_str()) {
            // The launcher is on another machine.
            return None;
        }
        process = parent;
    }
    width_of(io::stdout())
}

fn name_and_parent(process: u32) -> Option<(String, u32)> {
    let status = fs::read_to_string(format!("/proc/{process}/status")).ok()?;
    let field = |key| {
        Some(
            status
                .lines()
                .find_map(|line| line.strip_prefix(key))?
                .trim(),
        )
    };
    Some((field("Name:")?.into(), field("PPid:")?.parse().ok()?))
}

fn open_device(path: &str) -> Option<File> {
    let is_device = fs::metadata(path).ok()?.file_type().is_char_device();
    let flags = OFlags::WRONLY | OFlags::NOCTTY | OFlags::NONBLOCK;
    let device = is_device.then(|| rustix::fs::open(path, flags, Mode::empty()));
    device?.ok().map(File::from)
}

fn width_of(output: impl AsFd) -> Option<usize> {
    match rustix::termios::tcgetwinsize(output).ok()?.ws_col {
        0 => Some(80),
        columns => Some(columns.into()),
    }
}

/// A length of time to two or three figures: "4.2 s", "12 min 05 s", "3 h 20 min".
pub fn duration(seconds: f64) -> String {
    match seconds.round() as u64 {
        0 => format!("{seconds:.2} s"),
        1..10 => format!("{seconds:.1} s"),
        whole @ 10..60 => format!("{whole} s"),
        whole @ 60..3600 => format!("{} min {:02} s", whole / 60, whole % 60),
        whole => format!("{} h {:02} min", whole / 3600, whole % 3600 / 60),
    }
}
