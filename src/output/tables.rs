//! The tables that grow as one model runs. On ranks other than the first there are none.

use std::collections::BTreeMap;

use super::{Recorder, TableId, TableKind};
use crate::case::Case;
use crate::error::Result;
use crate::results::columns;
use crate::results::history::Trapezoid;
use crate::simulation::{PlateView, Simulation};
use crate::storage::files;
use crate::storage::growing::GrowingTable;
use crate::storage::layout::ModelDirectory;
use crate::storage::summary::{MeanLoads, ModelSummary, PlateSummary, Status};

/// Files of the same names stay as they are until the first [`Tables::flush`].
#[derive(Default)]
pub struct Tables {
    tables: BTreeMap<TableId, GrowingTable>,
    /// The points of probes.csv, whether or not they are still recorded.
    pub probes: Vec<[f64; 2]>,
    /// By plate.
    loads: BTreeMap<usize, LoadIntegrals>,
}

impl Tables {
    /// Those of a simulation, with no rows yet.
    pub fn create(simulation: &Simulation, directory: &ModelDirectory) -> Result<Self> {
        let mut tables = Self::default();
        tables.probes.clone_from(&simulation.case.probes);
        for (id, columns) in Recorder::tables(simulation) {
            tables.add_table(id, columns, &simulation.case, directory)?;
        }
        Ok(tables)
    }

    pub fn add_table(
        &mut self,
        id: TableId,
        columns: Vec<String>,
        case: &Case,
        directory: &ModelDirectory,
    ) -> Result<()> {
        let directory = directory.plate(&case.plates[id.plate].name);
        let names = Vec::from_iter(columns.iter().map(String::as_str));
        let mut table = GrowingTable::create(directory.table(id.kind.name()), &names)?;
        if id.kind == TableKind::Forces {
            let path = directory.table("forces_si");
            match columns::si_scales(&case.units, &names) {
                Some(scales) => table.add_scaled_copy(path, scales),
                None => files::remove(&path)?,
            }
        }
        self.tables.insert(id, table);
        Ok(())
    }

    /// Adds a row in memory, if this rank has its table.
    pub fn push(&mut self, id: TableId, row: &[f64]) {
        if let Some(table) = self.tables.get_mut(&id) {
            table.push(row);
            if id.kind == TableKind::Forces {
                self.loads.entry(id.plate).or_default().add(row);
            }
        }
    }

    /// Likewise for one of more rows than memory should hold.
    pub fn push_and_store(&mut self, id: TableId, row: &[f64]) -> Result<()> {
        self.push(id, row);
        (self.tables.get_mut(&id)).map_or(Ok(()), GrowingTable::store_if_full)
    }

    pub fn iter(&self) -> impl Iterator<Item = (TableId, &GrowingTable)> {
        self.tables.iter().map(|(&id, table)| (id, table))
    }

    /// Readies the rows for a checkpoint.
    pub fn store(&mut self) -> Result<()> {
        self.tables.values_mut().try_for_each(GrowingTable::store)
    }

    /// Brings the CSV files up to date.
    pub fn flush(&mut self) -> Result<()> {
        self.tables.values_mut().try_for_each(GrowingTable::flush)
    }

    /// The model's summary so far, without its timings or its means over cycles.
    pub fn summary(&self, simulation: &Simulation, status: Status) -> ModelSummary {
        let of_plate = |plate: PlateView| {
            let (mean_loads, averages) = (self.mean_loads(plate.index), Default::default());
            (
                plate.name().into(),
                PlateSummary {
                    mean_loads,
                    averages,
                },
            )
        };
        ModelSummary {
            status,
            ranks: simulation.team.size(),
            steps: simulation.history.step(),
            time: simulation.time(),
            settled_to: None,
            seconds: 0.0,
            stages: BTreeMap::new(),
            mean_loads: self.mean_loads(0),
            averages: Default::default(),
            plates: simulation.plates().skip(1).map(of_plate).collect(),
            total: None,
            warnings: simulation.step_warnings(),
        }
    }

    fn mean_loads(&self, plate: usize) -> MeanLoads {
        (self.loads.get(&plate).map(LoadIntegrals::means)).unwrap_or_default()
    }
}

/// Of the six loads that follow the time in a row of forces.csv.
#[derive(Default)]
struct LoadIntegrals {
    first_row: Option<[f64; 7]>,
    duration: f64,
    loads: Trapezoid<6>,
}

impl LoadIntegrals {
    fn add(&mut self, row: &[f64]) {
        let row @ [time, loads @ ..]: [f64; 7] = std::array::from_fn(|i| row[i]);
        self.duration = time - self.first_row.get_or_insert(row)[0];
        self.loads.add(time, loads);
    }

    fn means(&self) -> MeanLoads {
        let [_, only_row @ ..] = self.first_row.unwrap_or_default();
        let means = (self.loads.integrals).map(|integral| integral / self.duration);
        let means = if self.duration > 0.0 { means } else { only_row };
        MeanLoads {
            normal_force: means[0],
            tangential_force: means[1],
            moment: means[2],
            force_x: means[3],
            force_y: means[4],
            power: means[5],
        }
    }
}
