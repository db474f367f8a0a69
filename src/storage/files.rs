//! File operations that leave nothing half-done, with errors that name the file.

use std::fs;
use std::io::{self, BufReader, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use crate::error::{Context, Error, Result};

/// Ends the name of a file that is still being written.
pub const PARTIAL: &str = ".partial";

/// Where `path` is written before it takes its name.
pub fn partial(path: &Path) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(PARTIAL);
    name.into()
}

pub fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

pub fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}

/// The error for a file whose contents cannot be used.
pub fn unreadable(path: &Path, cause: impl std::fmt::Display) -> Error {
    Error::Input(format!("{}: {cause}", cannot_read(path)))
}

/// What was read at `path`, or none if nothing is there. A failure to read is never taken for that.
pub fn if_present<T>(path: &Path, read: io::Result<T>) -> Result<Option<T>> {
    match read {
        Err(error) if [ErrorKind::NotFound, ErrorKind::NotADirectory].contains(&error.kind()) => {
            Ok(None)
        }
        read => read.map(Some).context(|| cannot_read(path)),
    }
}

pub fn exists(path: &Path) -> Result<bool> {
    Ok(if_present(path, fs::metadata(path))?.is_some())
}

/// A file's text, if there is such a file.
pub fn read(path: &Path) -> Result<Option<String>> {
    let bytes = if_present(path, fs::read(path))?;
    Ok(bytes.map(|bytes| String::from_utf8_lossy(&bytes).into_owned()))
}

/// Writes a whole file, so that a reader sees either the old one or the new. One that already
/// has these contents is left alone.
pub fn replace(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    replace_with(path, |mut file| file.write_all(contents.as_ref()))
}

/// Likewise for contents too long to hold, which `write` puts in a new file.
pub fn replace_with<T>(path: &Path, write: impl FnOnce(fs::File) -> io::Result<T>) -> Result<T> {
    let bytes = |path: &Path| {
        fs::File::open(path).map(|file| BufReader::new(file).bytes().map(io::Result::ok))
    };
    let new = partial(path);
    let written = fs::File::create(&new).and_then(write).and_then(|value| {
        let is_same = bytes(path).is_ok_and(|old| bytes(&new).is_ok_and(|new| new.eq(old)));
        if !is_same {
            fs::rename(&new, path)?;
        }
        Ok(value)
    });
    fs::remove_file(&new).ok();
    written.context(|| cannot_write(path))
}

/// Copies a file to the disk itself, unless the two paths name the same one.
pub fn copy(from: &Path, to: &Path) -> Result<()> {
    let source = fs::canonicalize(from).context(|| cannot_read(from))?;
    if fs::canonicalize(to).is_ok_and(|target| target == source) {
        return Ok(());
    }
    replace_with(to, |mut copy| {
        io::copy(&mut fs::File::open(from)?, &mut copy)?;
        copy.sync_all()
    })
}

/// Removes a file if it is there.
pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        result => result.context(|| format!("cannot remove {}", path.display())),
    }
}

pub fn create_directory(path: &Path) -> Result<()> {
    fs::create_dir_all(path).context(|| format!("cannot create the directory {}", path.display()))
}

/// Makes the renames in a directory survive a power cut, where the file system can.
pub fn sync_directory(path: &Path) -> Result<()> {
    match fs::File::open(path).and_then(|directory| directory.sync_all()) {
        Err(error)
            if matches!(
                error.kind(),
                ErrorKind::InvalidInput | ErrorKind::Unsupported
            ) =>
        {
            Ok(())
        }
        result => result.context(|| cannot_write(path)),
    }
}
