//! A file under a temporary name, with disk space reserved ahead of the HDF5 library.
//!
//! The library does not survive a full disk: ranks whose writes fail leave its collective calls,
//! and the rest wait for ever. So rank 0 reserves the space first, and all agree on the answer.

use std::fmt::Display;
use std::fs::{self, File};
use std::io;
use std::os::fd::AsRawFd;
use std::path::{Path, PathBuf};

use rustix::fs::{FallocateFlags, fallocate, fstatvfs};
use rustix::io::Errno;

use crate::error::{Context, Result};
use crate::parallel::Team;
use crate::storage::files;

/// Dropping it before [`PendingFile::publish`] removes the file. Its methods are collective.
pub struct PendingFile {
    destination: PathBuf,
    /// On rank 0.
    file: Option<File>,
    reserved: u64,
    /// Held open while the library knows the file by way of it.
    folder: Option<File>,
    team: Team,
}

impl PendingFile {
    /// Has `create` make the file, with room for its first `bytes`.
    pub(super) fn create<T, E: Display>(
        destination: &Path,
        bytes: usize,
        team: &Team,
        create: impl FnOnce(&Path) -> std::result::Result<T, E>,
    ) -> Result<(Self, T)> {
        let mut pending = Self {
            destination: destination.into(),
            file: None,
            reserved: 0,
            folder: None,
            team: team.clone(),
        };
        let path = pending.path();
        let trial = team.is_root().then(|| check_room(&path, bytes as u64));
        pending.check(trial.transpose())?;
        let (name, folder) = pending.check(without_colon(&path))?;
        pending.folder = folder;
        let created = pending.check(create(&name))?;
        let file = team
            .is_root()
            .then(|| File::options().write(true).open(&path));
        pending.file = pending.check(file.transpose())?;
        pending.reserve(bytes)?;
        Ok((pending, created))
    }

    /// Where the file is for now.
    pub fn path(&self) -> PathBuf {
        files::partial(&self.destination)
    }

    /// Makes room for `bytes` more.
    pub(super) fn reserve(&mut self, bytes: usize) -> Result<()> {
        self.reserved += bytes as u64;
        let reserve = |file| allocate(file, self.reserved, bytes as u64);
        self.check(self.file.as_ref().map_or(Ok(()), reserve))
    }

    /// Gives the file its name.
    pub fn publish(mut self) -> Result<()> {
        let rename = |_| fs::rename(self.path(), &self.destination);
        self.check(self.file.as_ref().map_or(Ok(()), rename))?;
        self.file = None;
        Ok(())
    }

    /// Fails on every rank if `result` did on any.
    pub fn check<T>(&self, result: std::result::Result<T, impl Display>) -> Result<T> {
        let named = result.context(|| files::cannot_write(&self.destination));
        self.team.agree(named)
    }
}

impl Drop for PendingFile {
    fn drop(&mut self) {
        if self.file.is_some() {
            // The error that led here is the one to report; the next job clears what is left.
            fs::remove_file(self.path()).ok();
        }
    }
}

/// A name for `path` with no colon, as ROMIO takes what is before one for a kind of file system.
/// It holds for as long as the folder that comes with it is open.
fn without_colon(path: &Path) -> io::Result<(PathBuf, Option<File>)> {
    let handles = Path::new("/proc/self/fd");
    match path.parent().zip(path.file_name()) {
        Some((folder, name)) if folder.to_string_lossy().contains(':') && handles.is_dir() => {
            let folder = File::open(folder)?;
            let handle = handles.join(folder.as_raw_fd().to_string());
            Ok((handle.join(name), Some(folder)))
        }
        _ => Ok((path.into(), None)),
    }
}

/// Sees whether a file of `length` bytes can be made. It is not left for the library to empty, as
/// ext4 takes that for the rewriting of a file, and sends all of it to the disk when it is closed.
fn check_room(path: &Path, length: u64) -> io::Result<()> {
    let allocated = allocate(&File::create(path)?, length, length);
    allocated.and(fs::remove_file(path))
}

/// Makes sure of the file's first `length` bytes, of which the last `new` are not yet written.
fn allocate(file: &File, length: u64, new: u64) -> io::Result<()> {
    match rustix::io::retry_on_intr(|| fallocate(file, FallocateFlags::empty(), 0, length)) {
        // Some network file systems cannot promise space, but can still say how much there is.
        Err(Errno::OPNOTSUPP | Errno::NOSYS | Errno::INVAL) => match fstatvfs(file) {
            Ok(disk) if disk.f_blocks > 0 && disk.f_bavail.saturating_mul(disk.f_frsize) < new => {
                Err(Errno::NOSPC.into())
            }
            _ => Ok(()),
        },
        result => Ok(result?),
    }
}
