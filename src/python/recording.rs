//! A simulation with its tables in memory, where the command would write them to files.

use std::collections::BTreeMap;
use std::hint::black_box;
use std::path::Path;
use std::sync::Arc;

use crate::case::{self, Case, advice};
use crate::error::{Error, Result};
use crate::output::{self, Recorder, TableId, TableKind};
use crate::parallel::Team;
use crate::results::columns;
use crate::simulation::{self, Saved, Simulation};

/// A simulation, and every row that its steps have given.
pub struct Recording {
    /// Step it only through [`Recording::step`].
    pub simulation: Simulation,
    /// Each table's values, row after row.
    rows: BTreeMap<TableId, Vec<f64>>,
    recorder: Recorder,
}

/// The tables that a script may read as they grow. A number is a plate's.
#[derive(Clone, Copy)]
pub enum Table {
    /// forces.csv.
    Forces(usize),
    /// forces_si.csv.
    ForcesInSi(usize),
    /// probes.csv.
    Probes,
}

/// The columns and values of cycles.csv, the means as JSON, and the warnings about them.
pub type Means = (Vec<&'static str>, Vec<f64>, String, Vec<String>);

impl Recording {
    /// Starts the first model of the case in a file.
    pub fn from_file(path: &Path, settings: &[String]) -> Result<Self> {
        Self::start(settings, |settings| case::load(path, settings))
    }

    /// Likewise, from the text of a case file.
    pub fn from_text(text: &str, settings: &[String]) -> Result<Self> {
        Self::start(settings, |settings| case::parse(text, settings))
    }

    fn start(settings: &[String], read: impl Fn(&[String]) -> Result<Case>) -> Result<Self> {
        let mut case = read(settings)?;
        let kind = case.models[0];
        if case.models.len() > 1 {
            // Only the model that is run is warned of.
            case = read(&[settings, &[format!("run.model={}", kind.name())]].concat())?;
        }
        try_to_allocate(simulation::estimate(kind, &case).bytes)?;
        Simulation::start(Arc::new(case), kind, &Team::solo()).map(Self::without_rows)
    }

    fn without_rows(simulation: Simulation) -> Self {
        let tables = Recorder::tables(&simulation).into_iter();
        Self {
            rows: tables.map(|(id, _)| (id, Vec::new())).collect(),
            recorder: Recorder::new(&simulation),
            simulation,
        }
    }

    /// Takes a step and keeps its rows.
    pub fn step(&mut self) -> Result<()> {
        let simulation = &mut self.simulation;
        let (before, was_at_end) = (
            simulation.time(),
            simulation.has_reached(simulation.end_time()),
        );
        simulation.step()?;
        let mut keep = |id, row: &[f64]| {
            // Adding zero turns −0 into 0, as in the files.
            (self.rows.entry(id).or_default()).extend(row.iter().map(|value| value + 0.0));
        };
        self.recorder.step(simulation, &mut keep);
        if !was_at_end && output::is_snapshot_due(&simulation.case, &(before..simulation.time())) {
            Recorder::profiles(simulation, keep);
        }
        Ok(())
    }

    /// Whether the command would end the run here: at its end time, or by `run.settle`.
    pub fn is_finished(&self) -> Result<bool> {
        let simulation = &self.simulation;
        Ok(simulation.has_reached(simulation.end_time())
            || simulation.has_settled(&self.forces())?)
    }

    /// A table's columns; none if the case does not have it.
    pub fn columns(&self, table: Table) -> Vec<String> {
        let mut tables = Recorder::tables(&self.simulation).into_iter();
        let found = tables.find(|(id, _)| *id == table.id());
        match (table, found) {
            (Table::ForcesInSi(plate), _) if self.si_scales(plate).is_none() => Vec::new(),
            (_, found) => found.map(|(_, columns)| columns).unwrap_or_default(),
        }
    }

    /// Its values, but for the `known` ones of its first rows.
    pub fn values_after(&self, table: Table, known: usize) -> Vec<f64> {
        let values = self.rows.get(&table.id()).and_then(|all| all.get(known..));
        let mut values = values.unwrap_or_default().to_vec();
        if let Table::ForcesInSi(plate) = table {
            let scales = self.si_scales(plate).unwrap_or_default();
            (values.iter_mut().zip(scales.iter().cycle())).for_each(|(value, by)| *value *= by);
        }
        values
    }

    fn si_scales(&self, plate: usize) -> Option<Vec<f64>> {
        let simulation = &self.simulation;
        columns::si_scales(&simulation.case.units, &simulation.view(plate).columns())
    }

    fn forces(&self) -> Vec<&[f64]> {
        let of_forces = (self.rows.iter()).filter(|(id, _)| id.kind == TableKind::Forces);
        of_forces.map(|(_, values)| &values[..]).collect()
    }

    /// The means of one plate, or of all together.
    pub fn means(&self, plate: Option<usize>) -> Result<Means> {
        let analysis = self.simulation.analysis(&self.forces())?;
        let total = analysis.total.as_ref().filter(|_| plate.is_none());
        let cycles = total.unwrap_or(&analysis.plates[plate.unwrap_or(0)]);
        let json = serde_json::to_string(&cycles.averages()).expect("the means are plain data");
        let values = cycles.rows().flatten().collect();
        Ok((cycles.columns(), values, json, cycles.warnings.clone()))
    }

    /// Writes a results folder.
    pub fn write(&self, folder: &Path, overwrite: bool) -> Result<()> {
        output::export(&self.simulation, &self.rows, folder, overwrite)
    }

    /// One that goes on exactly as this one would.
    pub fn copy(&self) -> Result<Self> {
        let mut copy = Self::without_rows(self.simulation.copy()?);
        copy.rows.clone_from(&self.rows);
        Ok(copy)
    }

    /// The simulation's saved state, and then each table's count of values followed by those values.
    pub fn save(&self) -> Result<(Vec<u8>, Vec<f64>)> {
        let mut tables = Vec::new();
        for values in self.rows.values() {
            tables.push(values.len() as f64);
            tables.extend(values);
        }
        Ok((self.simulation.save()?, tables))
    }

    /// From what [`Recording::save`] gave, in this format or an earlier one.
    pub fn restore(state: &[u8], mut tables: &[f64]) -> Result<Self> {
        let (simulation, format) = Simulation::restore_with_format(state)?;
        let mut recording = Self::without_rows(simulation);
        if format == 2 {
            // It had one plate, and kept only the rows of its forces.
            let forces = up_to_date(&recording.simulation, format, tables);
            recording.rows.insert(TableKind::Forces.of(0), forces);
            return Ok(recording);
        }
        for values in recording.rows.values_mut() {
            let split = (tables.split_first())
                .and_then(|(count, rest)| rest.split_at_checked(*count as usize));
            let (own, rest) = split.ok_or_else(|| Error::Input("the pickle is damaged".into()))?;
            (*values, tables) = (own.to_vec(), rest);
        }
        Ok(recording)
    }

    /// The model's name.
    pub fn model(&self) -> &'static str {
        self.simulation.kind.name()
    }

    /// The case with every default filled in, and with its tables.
    pub fn case(&self) -> String {
        self.simulation.case.resolved().with_tables()
    }

    /// How many steps have been taken.
    pub fn steps(&self) -> u64 {
        self.simulation.history.step()
    }

    /// The length of the latest step, or before any of the first.
    pub fn dt(&self) -> f64 {
        match self.steps() {
            0 => self.simulation.next_step().1,
            _ => self.simulation.history.lengths[0],
        }
    }

    /// The radius of the sheet's blobs.
    pub fn delta(&self) -> f64 {
        self.simulation.case.inviscid.delta
    }

    /// How far the stream has carried the fluid, and its velocity.
    pub fn stream(&self) -> [[f64; 2]; 2] {
        let [x, y] = self.simulation.case.stream.carried(self.simulation.time());
        [[x.re, y.re], [x.eps, y.eps]]
    }

    /// Pairs of position along a plate, and the pressure below less that above.
    pub fn pressure_jump(&self, plate: usize) -> Vec<[f64; 2]> {
        self.simulation.model.pressure_jump(plate)
    }

    /// A script may steer a plate that its case leaves at rest, so only its steps can show that it is.
    pub fn warnings(&self) -> Vec<String> {
        let has_rested = self.steps() > 0 && self.simulation.top_speed() == 0.0;
        let mut warnings = self.simulation.warnings();
        warnings.retain(|warning| has_rested || warning != advice::AT_REST);
        warnings
    }
}

impl Table {
    fn id(self) -> TableId {
        match self {
            Self::Forces(plate) | Self::ForcesInSi(plate) => TableKind::Forces.of(plate),
            Self::Probes => TableKind::Probes.of(0),
        }
    }
}

/// An allocation that failed later would abort the interpreter.
fn try_to_allocate(bytes: u64) -> Result<()> {
    let mut trial = Vec::<u8>::new();
    let fits = usize::try_from(bytes).is_ok_and(|bytes| trial.try_reserve(bytes).is_ok());
    drop(black_box(trial));
    match fits {
        true => Ok(()),
        false => Err(Error::Failure(format!(
            "the case needs {:.1} GB of memory, which cannot be had",
            bytes as f64 / 1e9
        ))),
    }
}

/// The rows of a force table of an older `format`, with the present columns and conventions.
fn up_to_date(simulation: &Simulation, format: u32, values: &[f64]) -> Vec<f64> {
    let saved = Saved {
        format,
        case: &simulation.case,
        kind: simulation.kind,
        steps: simulation.history.step(),
    };
    let width = simulation.columns().len() - saved.new_columns().count();
    let complete = |row: &[f64]| {
        let mut row = row.to_vec();
        saved.complete_row(&mut row);
        row
    };
    values.chunks_exact(width).flat_map(complete).collect()
}
