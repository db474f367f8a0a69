//! Who does which run, settled through the file system.
//!
//! A group claims a run by creating a file, which only one can do. A counter on one rank would need
//! that rank to answer in mid-run, or to do no runs itself.

use std::fs::{self, File};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::state::RunState;
use crate::error::{Context, Result};
use crate::storage::files;

const REPORT: &str = ".json";

pub struct Queue(PathBuf);

impl Queue {
    pub fn new(sweep: &Path) -> Self {
        Self(sweep.join(".queue"))
    }

    /// Makes it empty, whatever a killed job left.
    pub fn create(&self) -> Result<()> {
        self.remove()?;
        files::create_directory(&self.0)
    }

    pub fn remove(&self) -> Result<()> {
        let removed = files::exists(&self.0)?.then(|| fs::remove_dir_all(&self.0));
        (removed.unwrap_or(Ok(()))).context(|| format!("cannot remove {}", self.0.display()))
    }

    /// Takes the first of the `runs` that no other group has.
    pub fn claim_first(&self, runs: impl Iterator<Item = usize>) -> Result<Option<usize>> {
        for run in runs {
            let path = self.0.join(run.to_string());
            match File::create_new(&path) {
                Ok(_) => return Ok(Some(run)),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                Err(error) => return Err(error).context(|| files::cannot_write(&path)),
            }
        }
        Ok(None)
    }

    /// Tells the monitor how a run ended. If this fails, it hears at the end of the sweep.
    pub fn report(&self, run: usize, state: &RunState) {
        if let Ok(text) = serde_json::to_vec(state) {
            files::replace(&self.0.join(format!("{run}{REPORT}")), text).ok();
        }
    }

    pub fn claimed(&self) -> Vec<usize> {
        let entries = fs::read_dir(&self.0).into_iter().flatten().flatten();
        entries
            .filter_map(|entry| entry.file_name().to_str()?.parse().ok())
            .collect()
    }

    pub fn read_report(&self, run: usize) -> Option<RunState> {
        serde_json::from_slice(&fs::read(self.0.join(format!("{run}{REPORT}"))).ok()?).ok()
    }
}
