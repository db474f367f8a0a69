//! Many runs under one directory: a sweep over parameters, or one case at three resolutions.

use std::fs;
use std::path::Path;

use crate::case::ResolvedCase;
use crate::error::{Context, Error, Result};
use crate::run::{RunOptions, Start};
use crate::storage::files;
use crate::storage::layout::RunDirectory;
use crate::storage::lock::Lock;

/// The options of the run in `folder`. A STOP in the batch's directory stops it too.
pub(super) fn options_for(folder: &str, batch: &RunOptions) -> RunOptions {
    RunOptions {
        directory: batch.directory.join(folder),
        stop: batch
            .stop
            .on_file(RunDirectory::new(&batch.directory).stop_file()),
        ..batch.clone()
    }
}

/// Unless told what to do with earlier work, refuses a directory that holds any of the batch's
/// `contents`. The caller has locked it.
pub(super) fn claim<'a>(
    options: &RunOptions,
    what: &str,
    contents: impl IntoIterator<Item = &'a str>,
) -> Result<()> {
    let path = &options.directory;
    let refuse = |cause: &str| Err(Error::Input(format!("{} {cause}", path.display())));
    if ResolvedCase::read(&RunDirectory::new(path).case_file()).is_some() {
        return refuse("holds a single run; choose another --out");
    }
    let is_used = |name: &str| {
        path.join(name).is_file() || RunDirectory::new(path.join(name)).case_file().exists()
    };
    if options.start == Start::Fresh && contents.into_iter().any(is_used) {
        return refuse(&format!(
            "already holds {what}. Add --restart to continue it or --overwrite to replace it, \
             or choose another --out"
        ));
    }
    Ok(())
}

/// The case that a restart of the run in `folder` must keep to.
pub(super) fn case_to_resume(folder: &str, batch: &RunOptions) -> Option<ResolvedCase> {
    let run = RunDirectory::new(batch.directory.join(folder));
    (batch.start == Start::Restart).then(|| ResolvedCase::read(&run.case_file()))?
}

/// Removes what a run wrote in `path`, and the folder if that leaves it empty.
pub(super) fn remove_run(path: &Path) -> Result<()> {
    let run = RunDirectory::new(path);
    let Some(case) = ResolvedCase::read(&run.case_file()) else {
        return Ok(());
    };
    let lock = Lock::take(path)?;
    run.remove_results()?;
    files::remove(&run.case_file())?;
    for (name, _) in case.tables() {
        files::remove(&run.motion_table(&name))?;
    }
    drop(lock);
    fs::remove_dir(path).ok();
    Ok(())
}

/// A STOP that has had its effect would stop the next job at once. It becomes `.stopped`, which
/// tells jobs/common.sh not to requeue.
pub(super) fn remove_stop_file(batch: &RunOptions) -> Result<()> {
    let stop = RunDirectory::new(&batch.directory).stop_file();
    let mark = batch.directory.join(".stopped");
    files::remove(&mark)?;
    if files::exists(&stop)? {
        fs::rename(&stop, mark).context(|| format!("cannot remove {}", stop.display()))?;
    }
    Ok(())
}
