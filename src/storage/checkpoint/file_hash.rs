//! A hash of a whole checkpoint, kept as a text header in the block that HDF5 leaves free at its start.
//!
//! It is checked with plain reads, so no array is parsed from a damaged file.

use std::fs::File;
use std::io::{self, Read};
use std::os::unix::fs::FileExt;
use std::path::Path;

use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::error::{Context, Result};
use crate::parallel::{Team, host_name};
use crate::storage::files;

pub const LENGTH: usize = 512;
const FIRST_LINE: &str = "platesim checkpoint (HDF5)\n";
const HDF5_SIGNATURE: &[u8] = b"\x89HDF\r\n\x1a\n";
/// Ranks hash whole blocks of this size, so the result does not depend on their number.
const BLOCK: u64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum HashState {
    Intact,
    /// A checkpoint that has changed since it was hashed.
    Broken,
    /// An HDF5 file that never had the header.
    Absent,
    Empty,
    Unrecognised,
}

/// Writes the header of a closed file, and waits until every rank's part of it is on the disk.
pub fn write(path: &Path, team: &Team) -> Result<()> {
    let doing = || files::cannot_write(path);
    let file = team.agree(
        File::options()
            .read(true)
            .write(true)
            .open(path)
            .context(doing),
    )?;
    let header = compute(&file, path, team)?;
    let written = team.is_root().then(|| file.write_all_at(&header, 0));
    let synced = written.unwrap_or(Ok(())).and_then(|()| file.sync_all());
    team.agree(synced.context(doing))
}

pub fn inspect(path: &Path, team: &Team) -> Result<HashState> {
    let (file, start) = team.agree(open(path).context(|| cannot_read(path, team)))?;
    let expected = compute(&file, path, team)?;
    team.on_root(|| Ok(classify(&start, &expected)))
}

/// Names the host too, unless it is rank 0's, as the file may be out of reach only there.
fn cannot_read(path: &Path, team: &Team) -> String {
    match team.is_root() {
        true => files::cannot_read(path),
        false => format!("{} on {}", files::cannot_read(path), host_name()),
    }
}

fn classify(start: &[u8], expected: &[u8]) -> HashState {
    let is_hdf5_from = |offset| {
        start
            .get(offset..)
            .is_some_and(|rest: &[u8]| rest.starts_with(HDF5_SIGNATURE))
    };
    let same_first_line = start.iter().zip(FIRST_LINE.bytes()).all(|(a, b)| *a == b);
    if start.is_empty() {
        HashState::Empty
    } else if start.starts_with(expected) {
        HashState::Intact
    } else if same_first_line || is_hdf5_from(LENGTH) {
        HashState::Broken
    } else if is_hdf5_from(0) {
        HashState::Absent
    } else {
        HashState::Unrecognised
    }
}

/// The file, and its first bytes.
fn open(path: &Path) -> io::Result<(File, Vec<u8>)> {
    let file = File::open(path)?;
    let mut start = Vec::new();
    let wanted = LENGTH + HDF5_SIGNATURE.len();
    (&file).take(wanted as u64).read_to_end(&mut start)?;
    Ok((file, start))
}

/// The header that the file's contents call for.
fn compute(file: &File, path: &Path, team: &Team) -> Result<Vec<u8>> {
    let (length, hash) = team.agree(hash_share(file, team).context(|| cannot_read(path, team)))?;
    let hash = team.xor(hash);
    let mut header = format!("{FIRST_LINE}bytes {length}\nxxh3 {hash:016x}\n").into_bytes();
    header.resize(LENGTH, 0);
    Ok(header)
}

/// The file's length, and the hash of this rank's blocks.
fn hash_share(file: &File, team: &Team) -> io::Result<(u64, u64)> {
    let length = file.metadata()?.len();
    let blocks = length.saturating_sub(LENGTH as u64).div_ceil(BLOCK);
    let mut buffer = Vec::new();
    let mut hash = 0;
    for block in team.share(blocks as usize) {
        let offset = LENGTH as u64 + block as u64 * BLOCK;
        buffer.resize(BLOCK.min(length - offset) as usize, 0);
        file.read_exact_at(&mut buffer, offset)?;
        hash ^= xxh3_64_with_seed(&buffer, offset);
    }
    Ok((length, hash))
}
