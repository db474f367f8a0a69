//! Checksums of arrays that do not depend on how the rows are split among ranks.

use ndarray::ArrayViewD;
use xxhash_rust::xxh3::xxh3_64_with_seed;

use crate::error::Result;
use crate::parallel::Team;
use crate::storage::h5::{FileReader, flatten};

pub const ATTRIBUTE: &str = "checksum";

/// The exclusive or of each row's hash, seeded with the row's index so that order matters.
pub fn of_rows(rows: &ArrayViewD<'_, f64>, first_row: usize) -> u64 {
    let mut bytes = Vec::new();
    let hashes = rows.outer_iter().zip(first_row..).map(|(row, index)| {
        bytes.clear();
        flatten(&row, f64::to_le_bytes, &mut bytes);
        xxh3_64_with_seed(bytes.as_flattened(), index as u64)
    });
    hashes.fold(0, |sum, hash| sum ^ hash)
}

/// Reads a stored array, a share on each rank, and compares it with its checksum.
pub fn verify(reader: &FileReader, array: &str, team: &Team) -> Result<()> {
    let read = || {
        let mine = team.share(reader.shape(array)?.first().copied().unwrap_or(0));
        let mut found = 0;
        for piece in reader.pieces(array, mine)? {
            found ^= piece.map(|(first, rows)| of_rows(&rows.view(), first))?;
        }
        Ok((found, reader.number_on::<u64>(array, ATTRIBUTE)?))
    };
    let (found, expected) = team.agree(read())?;
    if team.xor(found) == expected {
        return Ok(());
    }
    reader.check(array, Err("its values do not match their checksum"))
}
