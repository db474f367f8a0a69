//! A file under a temporary name, with disk space claimed ahead of the HDF5 library.
//!
//! The library does not survive a full disk: ranks whose writes fail leave its collective calls,
//! and the rest wait for ever. So rank 0 claims the space first, and all agree on the answer.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use rustix::fs::{FallocateFlags, fallocate, fstatvfs};
use rustix::io::Errno;

use crate::error::{Context, Result};
use crate::parallel::Team;
use crate::store::files;

/// Dropping it before [`Draft::publish`] removes the file. Its methods are collective.
pub struct Draft {
    destination: PathBuf,
    /// On rank 0.
    file: Option<File>,
    claimed: u64,
    team: Team,
}

impl Draft {
    pub(super) fn create(destination: &Path, team: &Team) -> Result<Self> {
        let mut draft = Self {
            destination: destination.into(),
            file: None,
            claimed: 0,
            team: team.clone(),
        };
        let file = team.is_root().then(|| File::create(draft.path()));
        draft.file = draft.check(file.transpose())?;
        Ok(draft)
    }

    /// Where the file is for now.
    pub fn path(&self) -> PathBuf {
        files::partial(&self.destination)
    }

    /// Makes room for `bytes` more.
    pub(super) fn claim(&mut self, bytes: usize) -> Result<()> {
        self.claimed += bytes as u64;
        let claim = |file| allocate(file, self.claimed, bytes as u64);
        self.check(self.file.as_ref().map_or(Ok(()), claim))
    }

    /// Gives the file its name.
    pub fn publish(mut self) -> Result<()> {
        let rename = |_| fs::rename(self.path(), &self.destination);
        self.check(self.file.as_ref().map_or(Ok(()), rename))?;
        self.file = None;
        Ok(())
    }

    /// Fails on every rank if `result` did on any.
    pub fn check<T>(&self, result: std::result::Result<T, impl std::fmt::Display>) -> Result<T> {
        let named = result.context(|| files::cannot_write(&self.destination));
        self.team.agree(named)
    }
}

impl Drop for Draft {
    fn drop(&mut self) {
        if self.file.is_some() {
            // The error that led here is the one to report; the next job clears what is left.
            fs::remove_file(self.path()).ok();
        }
    }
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
