//! The means of a simulation's rows, which its caller keeps.

use super::Simulation;
use crate::error::{Error, Result};
use crate::results::cycles::{Analysis, Cycles, Rows};

impl Simulation {
    /// The first plate's means, given every [`Simulation::row`] so far, one after another.
    pub fn cycles(&self, rows: &[f64]) -> Result<Cycles> {
        let table = (self.columns(), rows);
        let mut analysis = Analysis::of(&self.case, self.kind, self.time(), &[&table])?;
        Ok(analysis.plates.remove(0))
    }

    /// The means of each plate and of all together, given the `rows` of each, in their order.
    pub fn analysis(&self, rows: &[&[f64]]) -> Result<Analysis> {
        self.with_tables(rows, |tables| {
            Analysis::of(&self.case, self.kind, self.time(), tables)
        })
    }

    /// Whether `run.settle` ends the run at the latest step, as it would end the command's. `rows`
    /// is as for [`Simulation::analysis`]. Call it after every step: most calls cost nothing.
    pub fn has_settled(&self, rows: &[&[f64]]) -> Result<bool> {
        let time = self.time();
        Ok(self.settling.is_due(time - self.history.lengths[0]..time)
            && self.with_tables(rows, |tables| {
                self.settling.has_settled(&self.case, time, tables)
            })?)
    }

    fn with_tables<T>(
        &self,
        rows: &[&[f64]],
        apply: impl FnOnce(&[&dyn Rows]) -> Result<T>,
    ) -> Result<T> {
        let (given, plates) = (rows.len(), self.plates().len());
        if given != plates {
            return Err(Error::Input(format!(
                "expected a table of rows for each of {plates} plates, and not {given}"
            )));
        }
        let tables = Vec::from_iter(
            self.plates()
                .zip(rows)
                .map(|(plate, &rows)| (plate.columns(), rows)),
        );
        apply(&Vec::from_iter(
            tables.iter().map(|table| table as &dyn Rows),
        ))
    }
}
