//! Opens a checkpoint, having made sure that it is sound.

use std::path::{Path, PathBuf};

use ndarray::ArrayViewMutD;

use super::seal::{self, Condition};
use super::{CASE, FORMAT, MOTION_TABLE, STATE, SUMMARY, TABLES, checksum};
use crate::case::{Bundle, ModelKind};
use crate::error::{Error, Result};
use crate::model::Source;
use crate::parallel::Team;
use crate::store::h5::Reader;
use crate::store::summary::ModelSummary;

pub struct Checkpoint {
    pub path: PathBuf,
    pub format: u32,
    pub model: ModelKind,
    pub case: Bundle,
    pub summary: ModelSummary,
    reader: Reader,
}

impl Checkpoint {
    /// Collective. A damaged file is an [`Error::Failure`], for which an older one can stand in.
    /// Another program's HDF5 file, or a newer platesim's, is an [`Error::Input`].
    pub fn open(path: &Path, team: &Team) -> Result<Self> {
        let damaged = |how| Err(Error::Failure(format!("{} {how}", path.display())));
        match seal::inspect(path, team)? {
            Condition::Intact => Self::read(path, team),
            Condition::Empty => damaged("is empty"),
            Condition::Unrecognised => damaged("is not a platesim checkpoint, or is damaged"),
            Condition::Absent => {
                team.on_root(|| Reader::open(path, FORMAT).map(drop))?;
                damaged("has been rewritten by another program, so it cannot be verified")
            }
            Condition::Broken => {
                // A newer format may be sealed differently. Damage cannot pass for one, as HDF5
                // has its own checksum on the attribute.
                team.on_root(|| Reader::refuse_newer(path, FORMAT))?;
                damaged("is damaged: its length or checksum is wrong")
            }
        }
    }

    /// Collective. Whether the file is anything like a checkpoint, sound or not.
    pub fn is_recognisable(path: &Path, team: &Team) -> Result<bool> {
        Ok(seal::inspect(path, team)? != Condition::Unrecognised)
    }

    /// Checks the arrays but not the seal.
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
        let reader = Reader::open(path, FORMAT)?;
        let name = reader.text("model")?;
        let model = ModelKind::ALL.into_iter().find(|kind| kind.name() == name);
        let table = reader
            .has(MOTION_TABLE)
            .then(|| reader.document(MOTION_TABLE));
        Ok(Self {
            path: path.into(),
            format: reader.number("format_version")?,
            model: reader.check("model", model.ok_or("no such model"))?,
            case: Bundle {
                case: reader.document(CASE)?,
                table: table.transpose()?,
            },
            summary: reader.check(SUMMARY, serde_json::from_str(&reader.document(SUMMARY)?))?,
            reader,
        })
    }

    /// The columns of a table, if it has that one.
    pub fn columns(&self, table: &str) -> Result<Option<Vec<String>>> {
        let name = format!("{TABLES}/{table}");
        let header = self
            .reader
            .has(&name)
            .then(|| self.reader.description(&name));
        Ok(header
            .transpose()?
            .map(|header| header.split(',').map(String::from).collect()))
    }

    /// Goes through the rows of a table, if it has that one.
    pub fn replay(&self, table: &str, mut visit: impl FnMut(&[f64]) -> Result<()>) -> Result<()> {
        let name = format!("{TABLES}/{table}");
        if !self.reader.has(&name) {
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
