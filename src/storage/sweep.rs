//! sweep.csv as cells of text, with its format's version in a column.

use std::path::Path;

use super::files;
use crate::error::{Context, Error, Result};

pub const VERSION_COLUMN: &str = "format_version";
pub const FORMAT_VERSION: u32 = 1;

pub struct SweepTable {
    pub header: Vec<String>,
    /// Each is as long as the header, or says what is wrong with it.
    pub rows: Vec<Result<Vec<String>>>,
}

impl SweepTable {
    pub fn read(path: &Path) -> Result<Self> {
        let refuse = |cause: String| Error::Input(format!("{}: {cause}", files::cannot_read(path)));
        let malformed = |cause: csv::Error| refuse(cause.to_string());
        let cells = |row: &csv::StringRecord| row.iter().map(String::from).collect::<Vec<_>>();
        let mut reader = csv::Reader::from_path(path).map_err(malformed)?;
        let header = cells(reader.headers().map_err(malformed)?);
        let rows: Vec<_> = (reader.records())
            .map(|row| row.map(|row| cells(&row)).map_err(malformed))
            .collect();

        let column = header.iter().position(|name| name == VERSION_COLUMN);
        let version = |row: &Vec<String>| row[column?].parse::<u32>().ok();
        if rows
            .iter()
            .flatten()
            .any(|row| version(row) > Some(FORMAT_VERSION))
        {
            return Err(refuse("a newer platesim wrote it".into()));
        }
        Ok(Self { header, rows })
    }

    /// Tells a sweep's table from a user's own file of the same name.
    pub fn lists_runs(&self) -> bool {
        self.header.iter().take(2).eq(["run", "case"])
    }

    pub fn write(
        path: &Path,
        header: Vec<String>,
        rows: impl Iterator<Item = Vec<String>>,
    ) -> Result<()> {
        let doing = || files::cannot_write(path);
        let mut writer = csv::Writer::from_writer(Vec::new());
        writer.write_record(header).context(doing)?;
        for row in rows {
            writer.write_record(row).context(doing)?;
        }
        files::replace(path, writer.into_inner().context(doing)?)
    }
}
