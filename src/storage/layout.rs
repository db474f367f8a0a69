//! The names of a run's and a sweep's files, and so which files are platesim's to remove.

use std::fs;
use std::path::{Path, PathBuf};

use super::{figures, files};
use crate::case::ModelKind;
use crate::error::{Context, Result};

pub const REPORT: &str = "report.html";
pub const SWEEP_TABLE: &str = "sweep.csv";
/// The runs that a restart left out of a sweep's table, which `--overwrite` must still find.
pub const DROPPED_RUNS: &str = ".dropped-runs.csv";
/// The folders of a convergence study's runs.
pub const LEVELS: [&str; 3] = ["coarse", "medium", "fine"];
/// The family, in a sweep's figures, of the case files that have one run each.
pub const SINGLE_RUNS: &str = "cases";

/// What `platesim plot` writes in a run's directory.
const FIGURES: [&str; 9] = [
    "cycle.png",
    "shape.png",
    "coordinates.png",
    "pressure_jump.png",
    "forces.png",
    "vorticity.png",
    "vorticity.gif",
    "motion.png",
    REPORT,
];

/// The CSV files of a plate. The forces mark the rest as platesim's, so they are removed last.
pub const TABLES: [&str; 7] = [
    "cycles",
    "probes",
    "shape",
    "curvature",
    "forces_si",
    "pressure_jump",
    "forces",
];

const PLATES: &str = "plates";
const DAMAGED: &str = ".h5.damaged";

#[derive(Clone, Debug)]
pub struct RunDirectory(PathBuf);

impl RunDirectory {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// The run that a checkpoint belongs to, if it is still in its model's folder.
    pub fn around(checkpoint: &Path) -> Option<Self> {
        let folder = std::path::absolute(checkpoint).ok()?.parent()?.to_owned();
        let is_a_models = ModelKind::ALL
            .iter()
            .any(|kind| folder.ends_with(kind.name()));
        is_a_models.then_some(Self::new(folder.parent()?))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The resolved case.
    pub fn case_file(&self) -> PathBuf {
        self.0.join("case.in")
    }

    pub fn motion_table(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn summary(&self) -> PathBuf {
        self.0.join("summary.json")
    }

    pub fn lock(&self) -> PathBuf {
        self.0.join(".lock")
    }

    pub fn stop_file(&self) -> PathBuf {
        self.0.join("STOP")
    }

    pub fn model(&self, kind: ModelKind) -> ModelDirectory {
        ModelDirectory(self.0.join(kind.name()))
    }

    /// The models that have a force table.
    pub fn models(&self) -> Vec<ModelKind> {
        let has_forces = |kind: &ModelKind| self.model(*kind).forces().is_file();
        ModelKind::ALL.into_iter().filter(has_forces).collect()
    }

    pub fn has_checkpoints(&self) -> Result<bool> {
        (ModelKind::ALL.iter()).try_fold(false, |any, &kind| {
            Ok(any || !self.model(kind).checkpoints()?.is_empty())
        })
    }

    /// Removes the summary, the figures and the models' files, and nothing else.
    pub fn remove_results(&self) -> Result<()> {
        remove_with_partials([self.summary()])?;
        (FIGURES.iter()).try_for_each(|name| figures::remove(&self.0.join(name)))?;
        (ModelKind::ALL.iter()).try_for_each(|&kind| self.model(kind).remove_results())
    }
}

/// A model's folder, or that of one of its plates.
#[derive(Clone, Debug)]
pub struct ModelDirectory(PathBuf);

impl ModelDirectory {
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    /// The folder of a plate's tables. The first plate's is the model's own.
    pub fn plate(&self, name: &str) -> Self {
        match name {
            "first" => self.clone(),
            _ => Self(self.0.join(PLATES).join(name)),
        }
    }

    /// The names of the other plates that have a force table, in alphabetical order.
    pub fn plates(&self) -> Vec<String> {
        let entries = fs::read_dir(self.0.join(PLATES))
            .into_iter()
            .flatten()
            .flatten();
        let names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let has_forces = |name: &String| name != "first" && self.plate(name).forces().is_file();
        let mut names = Vec::from_iter(names.filter(has_forces));
        names.sort();
        names
    }

    pub fn forces(&self) -> PathBuf {
        self.table("forces")
    }

    pub fn pressure_jump(&self) -> PathBuf {
        self.table("pressure_jump")
    }

    /// One of [`TABLES`].
    pub fn table(&self, name: &str) -> PathBuf {
        self.0.join(format!("{name}.csv"))
    }

    /// The index of the snapshots.
    pub fn index(&self) -> PathBuf {
        self.0.join("fields.xdmf")
    }

    pub fn checkpoint(&self, step: u64) -> PathBuf {
        self.0.join(format!("checkpoint-{step:08}.h5"))
    }

    pub fn snapshot(&self, step: u64) -> PathBuf {
        self.0.join(format!("snapshot-{step:08}.h5"))
    }

    /// The step and path of each checkpoint, oldest first.
    pub fn checkpoints(&self) -> Result<Vec<(u64, PathBuf)>> {
        self.numbered("checkpoint-", |suffix| suffix == ".h5")
    }

    /// The step and path of each snapshot, oldest first.
    pub fn snapshots(&self) -> Result<Vec<(u64, PathBuf)>> {
        self.numbered("snapshot-", |suffix| suffix == ".h5")
    }

    pub fn remove_old_checkpoints(&self, keep: usize) -> Result<()> {
        let checkpoints = self.checkpoints()?;
        let mut old = checkpoints.iter().rev().skip(keep);
        old.try_for_each(|(_, path)| files::remove(path))
    }

    /// Renames a damaged checkpoint, so that it is neither tried again nor counted among those kept.
    pub fn set_aside(checkpoint: &Path) -> Result<()> {
        fs::rename(checkpoint, checkpoint.with_extension(&DAMAGED[1..]))
            .context(|| format!("cannot rename {}", checkpoint.display()))
    }

    /// Removes the HDF5 files that a killed job left unfinished, and MPI's scratch files for them.
    pub fn remove_partial_files(&self) -> Result<()> {
        self.remove_numbered(|suffix| {
            suffix
                .strip_prefix(".h5")
                .is_some_and(|rest| rest.starts_with(files::PARTIAL))
        })
    }

    /// Removes the files that platesim writes, and the directory if that leaves it empty.
    fn remove_results(&self) -> Result<()> {
        (self.plates().iter()).try_for_each(|name| self.plate(name).remove_results())?;
        fs::remove_dir(self.0.join(PLATES)).ok();
        self.remove_partial_files()?;
        self.remove_numbered(|suffix| [".h5", DAMAGED].contains(&suffix))?;
        remove_with_partials(
            [self.index()]
                .into_iter()
                .chain(TABLES.map(|name| self.table(name))),
        )?;
        fs::remove_dir(&self.0).ok();
        Ok(())
    }

    fn remove_numbered(&self, suffix: fn(&str) -> bool) -> Result<()> {
        for prefix in ["checkpoint-", "snapshot-"] {
            (self.numbered(prefix, suffix)?.iter())
                .try_for_each(|(_, path)| files::remove(path))?;
        }
        Ok(())
    }

    fn numbered(&self, prefix: &str, suffix: fn(&str) -> bool) -> Result<Vec<(u64, PathBuf)>> {
        let listing = fs::read_dir(&self.0).and_then(Iterator::collect);
        let entries: Vec<fs::DirEntry> = files::if_present(&self.0, listing)?.unwrap_or_default();
        let mut found: Vec<_> = entries
            .iter()
            .filter_map(|entry| {
                let name = entry.file_name();
                let rest = name.to_str()?.strip_prefix(prefix)?;
                let (digits, ending) = rest.split_at(rest.find('.')?);
                suffix(ending).then_some((digits.parse().ok()?, entry.path()))
            })
            .collect();
        found.sort();
        Ok(found)
    }
}

/// The runs that a convergence study in `path` has begun. It begins with the coarsest.
pub fn levels_in(path: &Path) -> Vec<PathBuf> {
    let levels = LEVELS.iter().map(|name| path.join(name));
    levels
        .take_while(|level| RunDirectory::new(level).case_file().is_file())
        .collect()
}

/// The file names of the figures of one family of runs in a sweep.
pub struct SweepFigures {
    suffix: String,
}

impl SweepFigures {
    /// A sweep's only family goes unnamed.
    pub fn of(family: Option<&str>) -> Self {
        let suffix = family.map(|name| format!("-{}", name.replace('/', "_")));
        Self {
            suffix: suffix.unwrap_or_default(),
        }
    }

    pub fn error_map(&self) -> String {
        format!("error{}.png", self.suffix)
    }

    /// The map of a column of sweep.csv, whose name is a plain one.
    pub fn map(&self, column: &str) -> String {
        format!("map-{column}{}.png", self.suffix)
    }

    /// A long grid takes several sheets, which count from 1.
    pub fn force_grid(&self, sheet: usize) -> String {
        match sheet {
            1 => format!("forces{}.png", self.suffix),
            _ => format!("forces{}-{sheet}.png", self.suffix),
        }
    }

    pub fn remove(&self, sweep: &Path) -> Result<()> {
        let sheets = (1..).map(|sheet| sweep.join(self.force_grid(sheet)));
        sheets
            .take_while(|path| path.exists())
            .try_for_each(|path| figures::remove(&path))?;
        for entry in fs::read_dir(sweep).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            if name.starts_with("map-") && name.ends_with(".png") {
                figures::remove(&entry.path())?;
            }
        }
        figures::remove(&sweep.join(self.error_map()))
    }
}

fn remove_with_partials(paths: impl IntoIterator<Item = PathBuf>) -> Result<()> {
    let both = |path: PathBuf| [files::partial(&path), path];
    let mut paths = paths.into_iter().flat_map(both);
    paths.try_for_each(|path| files::remove(&path))
}
