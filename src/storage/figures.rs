//! Tells the files of `platesim plot` from a user's own of the same name, by a mark inside them.

use std::fs;
use std::path::Path;

use super::files;
use crate::error::Result;

pub const MARK: &str = "Drawn by platesim plot";
/// The mark lies within this many bytes of one end of a file.
const REACH: usize = 256;

/// Adds a comment block before the last byte, which is the trailer.
pub fn mark_gif(mut gif: Vec<u8>) -> Vec<u8> {
    let comment = [&[0x21, 0xfe, MARK.len() as u8][..], MARK.as_bytes(), &[0]].concat();
    let trailer = gif.len() - 1;
    gif.splice(trailer..trailer, comment);
    gif
}

/// Whether there is something at `path` that platesim did not draw.
pub fn is_foreign(path: &Path) -> bool {
    let has_mark = |part: &[u8]| part.windows(MARK.len()).any(|run| run == MARK.as_bytes());
    let is_marked = |bytes: Vec<u8>| {
        let reach = REACH.min(bytes.len());
        has_mark(&bytes[..reach]) || has_mark(&bytes[bytes.len() - reach..])
    };
    path.exists() && !fs::read(path).is_ok_and(is_marked)
}

/// Removes a figure or a report, and any half-written one, but not a user's own file.
pub fn remove(path: &Path) -> Result<()> {
    files::remove(&files::partial(path))?;
    match is_foreign(path) {
        true => Ok(()),
        false => files::remove(path),
    }
}
