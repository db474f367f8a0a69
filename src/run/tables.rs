//! The tables that grow as one model runs. Only rank 0 has them.

use crate::case::{Case, ModelKind};
use crate::error::Result;
use crate::results::columns;
use crate::results::columns::OF_ANY_PLATE;
use crate::simulation::{self, Saved};
use crate::storage::checkpoint::Checkpoint;
use crate::storage::files;
use crate::storage::growing::GrowingTable;
use crate::storage::layout::ModelDirectory;
use crate::storage::summary::MeanLoads;

pub struct Tables {
    forces: GrowingTable,
    pub pressure_jump: GrowingTable,
    pub probes: Option<GrowingTable>,
    /// The forces again, and the SI size of each column's unit.
    in_si: Option<(GrowingTable, Vec<f64>)>,
    means: Means,
}

/// u and v, and the pressure if the model has one.
pub fn values_per_probe(kind: ModelKind) -> usize {
    match kind {
        ModelKind::Viscous => 3,
        ModelKind::Inviscid => 2,
    }
}

/// Roughly what the tables add to a checkpoint by the end of a run.
pub fn history_bytes(kind: ModelKind, case: &Case) -> u64 {
    let values = OF_ANY_PLATE.len()
        + 6
        + 6 * usize::from(case.plates[0].body.is_free())
        + values_per_probe(kind) * case.probes.len();
    8 * values as u64 * simulation::estimate(kind, case).steps
}

impl Tables {
    /// Tables with no rows, and not yet in place of any older ones.
    pub fn create(
        case: &Case,
        kind: ModelKind,
        columns: &[&str],
        directory: &ModelDirectory,
    ) -> Result<Self> {
        let numbers = 1..=case.probes.len();
        let velocities = numbers
            .clone()
            .flat_map(|n| [format!("u{n}"), format!("v{n}")]);
        let pressures = numbers
            .filter(|_| values_per_probe(kind) > 2)
            .map(|n| format!("p{n}"));
        let of_probes = Vec::from_iter(
            ["time".into()]
                .into_iter()
                .chain(velocities)
                .chain(pressures),
        );
        let probes = (!case.probes.is_empty())
            .then(|| GrowingTable::create(directory.table("probes"), &of_probes));
        let si_path = directory.table("forces_si");
        let in_si = match columns::si_scales(&case.units, columns) {
            Some(scales) => Some((GrowingTable::create(si_path, columns)?, scales)),
            None => files::remove(&si_path).map(|()| None)?,
        };
        Ok(Self {
            in_si,
            forces: GrowingTable::create(directory.forces(), columns)?,
            pressure_jump: GrowingTable::create(
                directory.pressure_jump(),
                &["time", "position", "pressure_jump"],
            )?,
            probes: probes.transpose()?,
            means: Means::default(),
        })
    }

    /// Likewise, with the rows of a checkpoint of any format.
    pub fn resume(
        case: &Case,
        checkpoint: &Checkpoint,
        directory: &ModelDirectory,
    ) -> Result<Self> {
        let (format, kind, steps) = (
            checkpoint.format,
            checkpoint.model,
            checkpoint.summary.steps,
        );
        let saved = Saved {
            format,
            case,
            kind,
            steps,
        };
        let stored = checkpoint.columns("forces")?.unwrap_or_default();
        let mut columns: Vec<&str> = saved.new_columns().collect();
        columns.splice(0..0, stored.iter().map(String::as_str));
        let (mut tables, mut row) = (Self::create(case, kind, &columns, directory)?, Vec::new());
        checkpoint.replay("forces", |stored| {
            stored.clone_into(&mut row);
            saved.complete_row(&mut row);
            tables.add_forces(&row);
            if tables.forces.is_full() {
                tables.flush()
            } else {
                Ok(())
            }
        })?;
        let others = [
            ("pressure_jump", Some(&mut tables.pressure_jump)),
            ("probes", tables.probes.as_mut()),
        ];
        for (name, table) in others
            .into_iter()
            .filter_map(|(name, table)| Some((name, table?)))
        {
            checkpoint.replay(name, |row| {
                table.push(row.iter().copied());
                if table.is_full() {
                    table.flush()
                } else {
                    Ok(())
                }
            })?;
        }
        Ok(tables)
    }

    pub fn add_forces(&mut self, row: &[f64]) {
        self.forces.push(row.iter().copied());
        if let Some((table, scales)) = &mut self.in_si {
            table.push(row.iter().zip(scales).map(|(value, scale)| value * *scale));
        }
        self.means.add(row);
    }

    /// Those that a checkpoint holds, by name.
    pub fn saved(&self) -> impl Iterator<Item = (&'static str, &GrowingTable)> {
        let always = [
            ("forces", &self.forces),
            ("pressure_jump", &self.pressure_jump),
        ];
        always
            .into_iter()
            .chain(self.probes.iter().map(|table| ("probes", table)))
    }

    fn each(&mut self) -> impl Iterator<Item = &mut GrowingTable> {
        [&mut self.forces, &mut self.pressure_jump]
            .into_iter()
            .chain(&mut self.probes)
            .chain(self.in_si.as_mut().map(|(table, _)| table))
    }

    /// Puts them in place of any older ones.
    pub fn publish(mut self) -> Result<Self> {
        self.each().try_for_each(GrowingTable::publish)?;
        Ok(self)
    }

    pub fn flush(&mut self) -> Result<()> {
        self.each().try_for_each(GrowingTable::flush)
    }

    pub fn mean_loads(&self) -> MeanLoads {
        let Means {
            start,
            latest,
            sums,
        } = self.means;
        let length = latest[0] - start.unwrap_or_default();
        let [
            _,
            normal_force,
            tangential_force,
            moment,
            force_x,
            force_y,
            power,
        ] = if length > 0.0 {
            sums.map(|sum| sum / length)
        } else {
            latest
        };
        MeanLoads {
            normal_force,
            tangential_force,
            moment,
            force_x,
            force_y,
            power,
        }
    }
}

/// Running integrals, by the trapezoid rule, of the force table's time and its first six loads.
#[derive(Clone, Copy, Default)]
struct Means {
    start: Option<f64>,
    latest: [f64; 7],
    sums: [f64; 7],
}

impl Means {
    fn add(&mut self, row: &[f64]) {
        let length = self.start.map_or(0.0, |_| row[0] - self.latest[0]);
        self.start.get_or_insert(row[0]);
        for ((sum, latest), value) in self.sums.iter_mut().zip(&mut self.latest).zip(row) {
            *sum += 0.5 * (std::mem::replace(latest, *value) + value) * length;
        }
    }
}
