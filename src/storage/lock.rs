//! Keeps a second job out of a directory.
//!
//! The lock is the operating system's, which lets go of it when its holder dies, however it dies.
//! The exception is NFSv3, whose server may keep the lock of a host that has crashed.

use std::fs::{self, File, TryLockError};
use std::io::{self, Write};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use super::layout::RunDirectory;
use super::{files, sharing};
use crate::error::{Context, Error, Result};
use crate::parallel::{Team, host_name};

/// How long ranks may outlive a launcher that was killed.
const ORPHAN_LIFE: Duration = Duration::from_secs(10);

/// Held by one rank for the whole job, until it is dropped.
pub struct Lock {
    path: PathBuf,
    file: File,
}

impl Lock {
    /// Gives rank 0 the lock, once every rank has shown that it shares `directory`. Collective.
    pub fn take_for(team: &Team, directory: &Path) -> Result<Option<Self>> {
        let lock = team.agree(team.is_root().then(|| Self::take(directory)).transpose())?;
        sharing::verify(directory, team).map(|()| lock)
    }

    /// Creates `directory` if need be.
    pub fn take(directory: &Path) -> Result<Self> {
        if directory.exists() && !directory.is_dir() {
            let path = directory.display();
            return Err(Error::Input(format!(
                "{path} is not a directory; choose another --out"
            )));
        }
        files::create_directory(directory)?;
        let path = RunDirectory::new(directory).lock();
        let start = Instant::now();
        loop {
            let attempt = try_lock(&path);
            let doing = || format!("cannot write in {}", directory.display());
            if let Some(file) = attempt.context(doing)? {
                return Ok(Self { path, file });
            }
            let holder = fs::read_to_string(&path).unwrap_or_default();
            if !is_orphan(&holder) || start.elapsed() > ORPHAN_LIFE {
                return Err(Error::Input(format!(
                    "{} is in use by another job ({}). Wait for it, stop it, or choose another \
                     --out. If its host has crashed, NFS may have kept its lock: make sure that \
                     the job is dead, and remove {}",
                    directory.display(),
                    holder.lines().next().unwrap_or("just starting"),
                    path.display(),
                )));
            }
            std::thread::sleep(Duration::from_millis(50));
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        // A file left behind is harmless. One that has taken this one's name is another job's.
        if is_named(&self.file, &self.path).unwrap_or(false) {
            fs::remove_file(&self.path).ok();
        }
    }
}

/// The locked file, or none if another process holds it.
fn try_lock(path: &Path) -> io::Result<Option<File>> {
    let mut file = File::options().create(true).append(true).open(path)?;
    match file.try_lock() {
        Ok(()) => {}
        Err(TryLockError::WouldBlock) => return Ok(None),
        Err(TryLockError::Error(cause)) => log::warn!(
            "cannot lock {} ({cause}): make sure that no other job uses its directory",
            path.display()
        ),
    }
    // The last holder may have removed the file between the open and the lock.
    if !is_named(&file, path)? {
        return try_lock(path);
    }
    file.set_len(0)?;
    let (process, parent) = (std::process::id(), std::os::unix::process::parent_id());
    let note = format!("process {process} on {}\n{parent}\n", host_name());
    file.write_all(note.as_bytes())?;
    Ok(Some(file))
}

fn is_named(file: &File, path: &Path) -> io::Result<bool> {
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        named => Ok(named?.ino() == file.metadata()?.ino()),
    }
}

/// Whether the note is that of a rank on this host whose launcher has died, and so will soon.
fn is_orphan(note: &str) -> bool {
    let words: Vec<&str> = note.split_whitespace().collect();
    let ["process", process, "on", its_host, parent] = words[..] else {
        return false;
    };
    let status = fs::read_to_string(format!("/proc/{process}/status"));
    its_host == host_name()
        && status.is_ok_and(|status| !status.contains(&format!("PPid:\t{parent}\n")))
}
