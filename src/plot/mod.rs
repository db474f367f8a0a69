//! Results on disk → figures and a report page.
//!
//! `draw` is the drawing kit. `results` reads a run. `histories`, `cycle` and `pressure_jump` make
//! line figures of it, which `panels` lays out; `flow` and `strobe` make pictures. `report` and
//! `sweep` put them on a `page`, with the table of `means`.

mod cycle;
mod draw;
mod flow;
mod histories;
mod means;
mod page;
mod panels;
mod pressure_jump;
mod report;
mod results;
mod strobe;
mod style;
mod sweep;
#[cfg(test)]
mod tests;
mod trajectory;

use std::path::{Path, PathBuf};

use crate::error::{Error, Result};
use crate::results::comparison::Comparison;
use crate::storage::files;
use crate::storage::layout::{self, RunDirectory, SWEEP_TABLE};

/// Draws the run, the sweep or the convergence study in `path`, and says where its reports are.
/// `maps` are columns of a sweep to draw over its parameters.
pub fn directory(path: &Path, maps: &[String]) -> Result<Vec<PathBuf>> {
    let levels = layout::levels_in(path);
    if path.join(SWEEP_TABLE).is_file() {
        Ok(vec![sweep::report(path, maps)?])
    } else if !maps.is_empty() {
        let path = path.display();
        Err(Error::Input(format!(
            "--map is for a sweep, and {path} has no {SWEEP_TABLE}"
        )))
    } else if levels.is_empty() || RunDirectory::new(path).case_file().is_file() {
        Ok(vec![report::of_run(path)?])
    } else {
        levels.iter().map(|level| report::of_run(level)).collect()
    }
}

/// Draws the histories at `first` that were compared with each other, or with those at `second`.
pub fn comparisons(
    figure: &Path,
    comparisons: &[Comparison],
    first: &Path,
    second: Option<&Path>,
) -> Result<()> {
    let names = second.map(|second| {
        let (short, full) = ([first, second].map(short_name), [first, second]);
        if short[0] == short[1] {
            full.map(|path| path.display().to_string())
        } else {
            short
        }
    });
    let drawn = histories::compared(comparisons, names.as_ref());
    drawn.map_or(Ok(()), |drawn| files::replace(figure, drawn.png()?))
}

/// The last part of a path, even of one like `.`.
fn short_name(path: &Path) -> String {
    let path = path.canonicalize().unwrap_or_else(|_| path.into());
    path.file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy()
        .into()
}
