//! Checks that every rank has the same directory. MPI would wait for ever on a file that some lack.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::time::{Duration, Instant, SystemTime};

use super::files;
use crate::error::{Context, Error, Result};
use crate::parallel::{Team, host_name};

/// How long a new file may take to show on another host.
const LAG: Duration = Duration::from_secs(3);

/// Rank 0, which has the lock, writes a token that every other rank must find. Collective.
pub fn verify(directory: &Path, team: &Team) -> Result<()> {
    let path = directory.join(".shared");
    if team.size() == 1 {
        // A killed job may have left one.
        return files::remove(&path);
    }
    let (first_host, token) = team.on_root(|| {
        let token = format!("{} {:?}", std::process::id(), SystemTime::now());
        fs::write(&path, &token).context(|| files::cannot_write(&path))?;
        Ok((host_name(), token))
    })?;
    let trouble = wait_for(&token, &path).err();
    team.wait_for_all();
    team.on_root(|| files::remove(&path))?;

    let mut hosts = team.collect(trouble.map(|cause| format!("{} ({cause})", host_name())));
    hosts.sort();
    hosts.dedup();
    if hosts.is_empty() {
        return Ok(());
    }
    Err(Error::Input(format!(
        "{} on {first_host} is not shared with {}. Choose an --out on a file system that every \
         node can write, not on a node's own disk",
        directory.display(),
        hosts.join(", ")
    )))
}

fn wait_for(token: &str, path: &Path) -> io::Result<()> {
    let start = Instant::now();
    loop {
        match look_for(token, path) {
            Err(_) if start.elapsed() < LAG => std::thread::sleep(Duration::from_millis(100)),
            found => return found,
        }
        // NFS remembers that a name was missing, until the folder that holds it is opened again.
        for folder in std::path::absolute(path)?.ancestors().skip(1) {
            fs::read_dir(folder).ok();
        }
    }
}

/// Opens the file to write as well, since every rank writes its part of a checkpoint.
fn look_for(token: &str, path: &Path) -> io::Result<()> {
    let file = File::options().read(true).write(true).open(path);
    match file.and_then(io::read_to_string) {
        Ok(found) if found == token => Ok(()),
        Err(cause) if cause.kind() != ErrorKind::NotFound => Err(cause),
        _ => Err(io::Error::other("it cannot see the files there")),
    }
}
