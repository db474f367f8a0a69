//! A simulation and its tables, behind a lock that any thread may take.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};
use platesim::python::{Recording, Table};
use platesim::{Coordinate, Error, PlateView};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::{bytes, caught, detached, exception, floats};

/// How long stepping goes on before Python is asked whether Ctrl-C was pressed.
const SLICE: Duration = Duration::from_millis(100);

/// A name, a shape and the values.
type Array = (String, Vec<usize>, Vec<u8>);
/// The columns and rows of cycles.csv, the means as JSON, and the warnings.
type Cycles = (Vec<&'static str>, Vec<u8>, String, Vec<String>);
/// The pivot's position and velocity, the angle and its rate, and the points.
type Plate = ([f64; 2], [f64; 2], f64, f64, Vec<u8>);

struct State {
    /// It keeps the rows on this side, so that none can be lost to an interrupt.
    recording: Recording,
    /// The simulation keeps its own errors, but not a panic that left it in the middle of a step.
    failure: Option<Error>,
}

impl State {
    fn sound(&self) -> Result<&Recording, Error> {
        self.failure.clone().map_or(Ok(&self.recording), Err)
    }

    fn step(&mut self) -> Result<(), Error> {
        self.sound()?;
        self.failure = caught(|| self.recording.step()).err();
        self.sound().map(drop)
    }

    /// Without a time, whether the case has come to its own end.
    fn has_reached(&self, time: Option<f64>) -> Result<bool, Error> {
        match time {
            Some(time) => Ok(self.recording.simulation.has_reached(time)),
            None => self.recording.is_finished(),
        }
    }

    fn plate(&self, number: usize) -> PlateView<'_> {
        let plate = self.recording.simulation.plates().nth(number);
        plate.expect("the package counts the plates")
    }
}

fn table_named(name: &str, plate: usize) -> Table {
    match name {
        "probes" => Table::Probes,
        "forces_si" => Table::ForcesInSi(plate),
        _ => Table::Forces(plate),
    }
}

#[pyclass(frozen, module = "platesim._core")]
pub struct Engine(Mutex<State>);

impl Engine {
    fn of(recording: Recording) -> Self {
        Self(Mutex::new(State {
            recording,
            failure: None,
        }))
    }

    /// For quick work: it keeps the GIL, unless it has to wait.
    fn lock(&self, py: Python) -> MutexGuard<'_, State> {
        self.0.lock_py_attached(py)
    }

    /// For slow work: other Python threads run meanwhile.
    fn with<T: Send>(
        &self,
        py: Python,
        work: impl FnOnce(&mut State) -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        detached(py, || work(&mut self.0.lock()))
    }
}

#[pymethods]
impl Engine {
    /// From the two parts that `save` gave.
    #[new]
    fn restore(py: Python, state: &[u8], tables: &[u8]) -> PyResult<Self> {
        detached(py, || Recording::restore(state, &floats(tables))).map(Self::of)
    }

    #[staticmethod]
    fn from_file(py: Python, path: PathBuf, settings: Vec<String>) -> PyResult<Self> {
        detached(py, || Recording::from_file(&path, &settings)).map(Self::of)
    }

    #[staticmethod]
    fn from_text(py: Python, text: &str, settings: Vec<String>) -> PyResult<Self> {
        detached(py, || Recording::from_text(text, &settings)).map(Self::of)
    }

    fn save(&self, py: Python) -> PyResult<(Vec<u8>, Vec<u8>)> {
        let (state, tables) = self.with(py, |state| state.sound()?.save())?;
        Ok((state, bytes(&tables)))
    }

    fn copy(&self, py: Python) -> PyResult<Self> {
        self.with(py, |state| state.sound()?.copy()).map(Self::of)
    }

    fn write(&self, py: Python, folder: PathBuf, overwrite: bool) -> PyResult<()> {
        self.with(py, |state| state.recording.write(&folder, overwrite))
    }

    /// Steps until it reaches the time `until` or else the case's end, or has taken `steps` steps.
    #[pyo3(signature = (until, steps))]
    fn advance(&self, py: Python, until: Option<f64>, mut steps: u64) -> PyResult<()> {
        let mut slice = || {
            let (mut state, start) = (self.0.lock(), Instant::now());
            while steps > 0 && !state.has_reached(until)? {
                state.step()?;
                steps -= 1;
                // Lets in any thread that waits to read or to steer.
                MutexGuard::bump(&mut state);
                if start.elapsed() > SLICE {
                    return Ok(false);
                }
            }
            Ok(true)
        };
        while !detached(py, &mut slice)? {
            py.check_signals()?;
        }
        Ok(())
    }

    /// `coordinate` counts x, y and the angle from 0.
    fn steer(
        &self,
        py: Python,
        plate: usize,
        coordinate: usize,
        command: f64,
        is_push: bool,
    ) -> PyResult<()> {
        let coordinate = [Coordinate::X, Coordinate::Y, Coordinate::Angle][coordinate];
        let mut state = self.lock(py);
        let name = state.plate(plate).name().to_owned();
        let simulation = &mut state.recording.simulation;
        let outcome = match is_push {
            true => simulation.push_plate(&name, coordinate, command),
            false => simulation.accelerate_plate(&name, coordinate, command),
        };
        outcome.map_err(exception)
    }

    fn model(&self, py: Python) -> &'static str {
        self.lock(py).recording.model()
    }

    fn case(&self, py: Python) -> String {
        self.lock(py).recording.case()
    }

    fn end_time(&self, py: Python) -> f64 {
        self.lock(py).recording.simulation.end_time()
    }

    fn plate_names(&self, py: Python) -> Vec<String> {
        let simulation = &self.lock(py).recording.simulation;
        Vec::from_iter(simulation.plates().map(|plate| plate.name().into()))
    }

    fn time(&self, py: Python) -> f64 {
        self.lock(py).recording.simulation.time()
    }

    fn steps(&self, py: Python) -> u64 {
        self.lock(py).recording.steps()
    }

    fn dt(&self, py: Python) -> f64 {
        self.lock(py).recording.dt()
    }

    fn delta(&self, py: Python) -> f64 {
        self.lock(py).recording.delta()
    }

    fn columns(&self, py: Python, table: &str, plate: usize) -> Vec<String> {
        self.lock(py).recording.columns(table_named(table, plate))
    }

    /// A table's values, but for the first `known`.
    fn rows_after(&self, py: Python, table: &str, plate: usize, known: usize) -> Vec<u8> {
        bytes(&(self.lock(py).recording).values_after(table_named(table, plate), known))
    }

    fn plate(&self, py: Python, plate: usize) -> Plate {
        let state = self.lock(py);
        let (pivot, points) = (state.plate(plate).plate(), state.plate(plate).points());
        (
            pivot.position,
            pivot.velocity,
            pivot.angle,
            pivot.angular_velocity,
            bytes(points.as_flattened()),
        )
    }

    fn stream(&self, py: Python) -> [[f64; 2]; 2] {
        self.lock(py).recording.stream()
    }

    fn warnings(&self, py: Python) -> Vec<String> {
        self.lock(py).recording.warnings()
    }

    fn flow_at(&self, py: Python, points: &[u8]) -> PyResult<Vec<u8>> {
        self.with(py, |state| {
            let flow = (state.recording.simulation).flow_at(floats(points).as_chunks().0);
            Ok(bytes(flow.as_flattened()))
        })
    }

    fn pressure_jump(&self, py: Python, plate: usize) -> PyResult<Vec<u8>> {
        self.with(py, |state| {
            Ok(bytes(state.recording.pressure_jump(plate).as_flattened()))
        })
    }

    fn fields(&self, py: Python) -> PyResult<Vec<Array>> {
        self.with(py, |state| {
            let fields = state.recording.simulation.fields();
            let arrays = fields.into_iter().map(|(name, array)| {
                let values = Vec::from_iter(array.iter().copied());
                (name, array.shape().to_vec(), bytes(&values))
            });
            Ok(arrays.collect())
        })
    }

    /// Those of one plate, or of all together.
    #[pyo3(signature = (plate))]
    fn cycles(&self, py: Python, plate: Option<usize>) -> PyResult<Cycles> {
        let (columns, values, means, warnings) =
            self.with(py, |state| state.recording.means(plate))?;
        Ok((columns, bytes(&values), means, warnings))
    }
}
