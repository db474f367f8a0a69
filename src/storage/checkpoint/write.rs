//! Writes a checkpoint so that a file with a checkpoint's name is always whole.

use ndarray::ArrayView2;

use super::{
    CASE, Checkpoint, FORMAT, PROBES, STATE, SUMMARY, TABLES, checksum, file_hash, motion_table,
};
use crate::case::{ModelKind, ResolvedCase};
use crate::error::{Context, Error, Result};
use crate::models::{Sink, Slab};
use crate::parallel::Team;
use crate::storage::files;
use crate::storage::growing::GrowingTable;
use crate::storage::h5::FileWriter;
use crate::storage::layout::ModelDirectory;
use crate::storage::summary::ModelSummary;

/// What a checkpoint holds beside the model's state.
pub struct CheckpointContents<'a> {
    pub model: ModelKind,
    pub case: &'a ResolvedCase,
    pub summary: &'a ModelSummary,
    /// The points of the probes' table. Only rank 0 has them.
    pub probes: &'a [[f64; 2]],
    /// By name, and stored. Only rank 0 has them.
    pub tables: &'a [(String, &'a GrowingTable)],
}

/// Writes under a temporary name, closes, reads back, hashes, syncs, and only then renames.
pub fn write(
    directory: &ModelDirectory,
    contents: &CheckpointContents<'_>,
    save_state: impl FnOnce(&mut dyn Sink) -> Result<()>,
    team: &Team,
) -> Result<()> {
    let path = directory.checkpoint(contents.summary.steps);
    let mut arrays = Arrays {
        writer: FileWriter::with_user_block(&path, FORMAT, file_hash::LENGTH, team)?,
        time: contents.summary.time,
        team,
    };
    describe(&mut arrays.writer, contents)?;
    let probes = team.on_root(|| Ok(serde_json::json!(contents.probes).to_string()))?;
    (arrays.writer).document(PROBES, "the points of tables/probes, as JSON", &probes)?;
    arrays.tables(contents.tables)?;
    save_state(&mut arrays)?;
    let pending = arrays.writer.close()?;

    let copy = Checkpoint::read(&pending.path(), team);
    let matches = copy.map(|copy| copy.case == *contents.case && copy.summary == *contents.summary);
    if !team.agree(matches.context(|| files::cannot_write(&path)))? {
        return Err("it reads back differently").context(|| files::cannot_write(&path));
    }
    file_hash::write(&pending.path(), team)?;
    pending.publish()?;
    team.on_root(|| files::sync_directory(directory.path()))
}

fn describe(writer: &mut FileWriter, contents: &CheckpointContents<'_>) -> Result<()> {
    writer.text("version", env!("CARGO_PKG_VERSION"))?;
    writer.text("model", contents.model.name())?;
    writer.number("step", contents.summary.steps)?;
    writer.number("time", contents.summary.time)?;
    writer.document(CASE, "the resolved case file", &contents.case.case)?;
    for (file, table) in contents.case.tables() {
        writer.document(&motion_table(&file), "a motion table, as CSV", table)?;
    }
    let summary = serde_json::to_string(contents.summary).expect("a summary is plain data");
    writer.document(SUMMARY, "the model's part of summary.json", &summary)
}

/// Adds arrays with their checksums.
struct Arrays<'a> {
    writer: FileWriter,
    time: f64,
    team: &'a Team,
}

impl Arrays<'_> {
    fn add(&mut self, slab: Slab<'_>) -> Result<()> {
        let name = slab.name;
        let sum = self.team.xor(checksum::of_rows(&slab.rows, slab.first_row));
        self.writer.array::<f64>(slab)?;
        self.writer.number_on(name, checksum::ATTRIBUTE, sum)
    }

    fn tables(&mut self, tables: &[(String, &GrowingTable)]) -> Result<()> {
        let outlines = tables.iter().map(|(name, table)| {
            // An attribute has little room, and only the probes' columns, which the case gives, are many.
            let header: String = table.header.chars().take(1000).collect();
            (
                format!("{TABLES}/{name}"),
                header,
                [table.rows(), table.width],
            )
        });
        let outlines: Vec<_> = self.team.broadcast_from(0, Some(outlines.collect()));
        for (index, (name, header, shape)) in outlines.into_iter().enumerate() {
            let (mut sum, mut first) = (0, 0);
            let pieces = tables
                .get(index)
                .into_iter()
                .flat_map(|(_, table)| table.pieces(0));
            let pieces = pieces.inspect(|piece| {
                let values = piece.as_deref().unwrap_or_default();
                let rows = ArrayView2::from_shape((values.len() / shape[1], shape[1]), values);
                sum ^= checksum::of_rows(&rows.expect("a piece has whole rows").into_dyn(), first);
                first += values.len() / shape[1];
            });
            self.writer.table(&name, &header, shape, pieces)?;
            self.writer
                .number_on(&name, checksum::ATTRIBUTE, self.team.xor(sum))?;
        }
        Ok(())
    }
}

impl Sink for Arrays<'_> {
    fn put(&mut self, slab: Slab<'_>) -> Result<()> {
        let finite = slab.rows.fold(true, |all, value| all & value.is_finite());
        self.team.agree(finite.then_some(()).ok_or_else(|| {
            Error::Failure(format!(
                "the run diverged by t = {}: `{}` is not finite, so it was not saved. Run it again \
                 with a smaller dt",
                self.time, slab.name
            ))
        }))?;
        self.add(Slab {
            name: &format!("{STATE}/{}", slab.name),
            rows: slab.rows.view(),
            ..slab
        })
    }
}
