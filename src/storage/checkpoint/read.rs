//! Opens a checkpoint, having made sure that it is sound.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ndarray::ArrayViewMutD;

use super::file_hash::{self, HashState};
use super::{CASE, FORMAT, PROBES, STATE, SUMMARY, TABLES, checksum, motion_table};
use crate::case::{ModelKind, ResolvedCase};
use crate::error::{Error, Result};
use crate::models::Source;
use crate::parallel::Team;
use crate::storage::files;
use crate::storage::h5::FileReader;
use crate::storage::summary::ModelSummary;

/// The pauses before each new try at a file that could not be read.
const PAUSES: [Duration; 3] = [
    Duration::ZERO,
    Duration::from_millis(500),
    Duration::from_secs(2),
];

/// What is wrong with a file whose every byte was read. An older checkpoint can stand in for it.
pub struct Damage(pub String);

pub struct Checkpoint {
    pub path: PathBuf,
    pub format: u32,
    pub model: ModelKind,
    pub case: ResolvedCase,
    pub summary: ModelSummary,
    /// The points of its probes' table, which the case may since have switched off.
    pub probes: Vec<[f64; 2]>,
    reader: FileReader,
}

impl Checkpoint {
    /// Collective. As [`Checkpoint::examine`], where no other file will do.
    pub fn open(path: &Path, team: &Team) -> Result<Self> {
        Self::examine(path, team)?.map_err(|Damage(how)| Error::Failure(how))
    }

    /// Collective. A file that cannot be read is an [`Error::Failure`], and may well be sound.
    /// Another program's HDF5 file, or a newer platesim's, is an [`Error::Input`].
    pub fn examine(path: &Path, team: &Team) -> Result<std::result::Result<Self, Damage>> {
        let mut pauses = PAUSES.into_iter();
        loop {
            match (Self::examine_once(path, team), pauses.next()) {
                (Err(Error::Failure(_)), Some(pause)) => std::thread::sleep(pause),
                (Err(Error::Failure(cause)), None) => {
                    return Err(Error::Failure(format!(
                        "{cause}. The checkpoint may well be sound, and is left as it is: try \
                         again, or move it away to use an older one"
                    )));
                }
                (found, _) => return found,
            }
        }
    }

    fn examine_once(path: &Path, team: &Team) -> Result<std::result::Result<Self, Damage>> {
        let how = match file_hash::inspect(path, team)? {
            // These bytes were read back before they were hashed, so any failure is in the reading.
            HashState::Intact => return Self::read(path, team).map(Ok),
            HashState::Empty => "is empty",
            HashState::Unrecognised => "is not a platesim checkpoint, or is damaged",
            HashState::Absent => {
                team.on_root(|| FileReader::refuse_foreign(path, FORMAT))?;
                "has been rewritten by another program, so it cannot be verified"
            }
            HashState::Broken => {
                // A newer format may be hashed differently. Damage cannot pass for one, as HDF5
                // has its own checksum on the attribute.
                team.on_root(|| FileReader::refuse_newer(path, FORMAT))?;
                "is damaged: its length or checksum is wrong"
            }
        };
        // One host may have had a stale view of its share, so rank 0 reads it all again.
        if team.on_root(|| file_hash::inspect(path, &Team::solo()))? == HashState::Intact {
            let doing = files::cannot_read(path);
            return Err(Error::Failure(format!("{doing}: two readings differ")));
        }
        Ok(Err(Damage(format!("{} {how}", path.display()))))
    }

    /// Collective. Whether the file is anything like a checkpoint, sound or not.
    pub fn is_recognisable(path: &Path, team: &Team) -> Result<bool> {
        Ok(file_hash::inspect(path, team)? != HashState::Unrecognised)
    }

    /// Checks the arrays but not the file's hash.
    pub(super) fn read(path: &Path, team: &Team) -> Result<Self> {
        let checkpoint = team.agree(Self::read_description(path))?;
        for group in [STATE, TABLES] {
            for array in team.agree(checkpoint.reader.members(group))? {
                checksum::verify(&checkpoint.reader, &array, team)?;
            }
        }
        Ok(checkpoint)
    }

    fn read_description(path: &Path) -> Result<Self> {
        let reader = FileReader::open(path, FORMAT)?;
        let name = reader.text("model")?;
        let model = ModelKind::ALL.into_iter().find(|kind| kind.name() == name);
        let case = ResolvedCase::new(reader.document(CASE)?, |file| {
            reader.document(&motion_table(file))
        })?;
        let probes = match reader.has(PROBES)? {
            true => reader.check(PROBES, serde_json::from_str(&reader.document(PROBES)?))?,
            // Before format 3, only the probes of the case had a table.
            false => case.open(&[])?.probes,
        };
        Ok(Self {
            path: path.into(),
            format: reader.number("format_version")?,
            model: reader.check("model", model.ok_or("no such model"))?,
            case,
            probes,
            summary: reader.check(SUMMARY, serde_json::from_str(&reader.document(SUMMARY)?))?,
            reader,
        })
    }

    /// The columns of a table, if it has that one.
    pub fn columns(&self, table: &str) -> Result<Option<Vec<String>>> {
        let name = format!("{TABLES}/{table}");
        let header = self
            .reader
            .has(&name)?
            .then(|| self.reader.description(&name));
        Ok(header
            .transpose()?
            .map(|header| header.split(',').map(String::from).collect()))
    }

    /// Goes through the rows of a table, if it has that one.
    pub fn replay(&self, table: &str, mut visit: impl FnMut(&[f64]) -> Result<()>) -> Result<()> {
        let name = format!("{TABLES}/{table}");
        if !self.reader.has(&name)? {
            return Ok(());
        }
        let [rows, width] = self.reader.check(
            &name,
            self.reader
                .shape(&name)?
                .try_into()
                .or(Err("it is not a table")),
        )?;
        for piece in self.reader.pieces(&name, 0..rows)? {
            let (values, _) = piece?.1.into_raw_vec_and_offset();
            values.chunks_exact(width).try_for_each(&mut visit)?;
        }
        Ok(())
    }
}

impl Source for Checkpoint {
    fn length(&self, name: &str) -> Result<usize> {
        let shape = self.reader.shape(&format!("{STATE}/{name}"))?;
        Ok(shape.first().copied().unwrap_or(0))
    }

    fn get(&self, name: &str, first: usize, mut rows: ArrayViewMutD<'_, f64>) -> Result<()> {
        let name = format!("{STATE}/{name}");
        let stored = self.reader.rows(&name, first..first + rows.shape()[0])?;
        if stored.shape() != rows.shape() {
            let (found, wanted) = (stored.shape(), rows.shape());
            let cause = format!("it gives shape {found:?} where this version needs {wanted:?}");
            return self.reader.check(&name, Err(cause));
        }
        rows.assign(&stored);
        Ok(())
    }
}
