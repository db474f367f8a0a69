//! A simulation and its force history, behind a lock that any thread may take.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use parking_lot::{Mutex, MutexGuard};
use platesim::{Coordinate, Error, Simulation, python};
use pyo3::prelude::*;
use pyo3::sync::MutexExt;

use crate::{bytes, caught, detached, exception, floats};

/// How long stepping goes on before Python is asked whether Ctrl-C was pressed.
const SLICE: Duration = Duration::from_millis(100);

/// A name, a shape and the values.
type Array = (String, Vec<usize>, Vec<u8>);
/// The columns and rows of cycles.csv, the means as JSON, and the warnings.
type Cycles = (Vec<&'static str>, Vec<u8>, String, Vec<String>);

struct State {
    simulation: Simulation,
    /// Every row of the force table. Kept here, none can be lost to an interrupt.
    rows: Vec<f64>,
    /// The simulation keeps its own errors, but not a panic that left it in the middle of a step.
    failure: Option<Error>,
}

impl State {
    fn sound(&self) -> Result<&Simulation, Error> {
        self.failure.clone().map_or(Ok(&self.simulation), Err)
    }

    fn step(&mut self) -> Result<(), Error> {
        self.sound()?;
        self.failure = caught(|| self.simulation.step()).err();
        // Adding zero turns −0 into 0, as in forces.csv.
        let row = self.failure.is_none().then(|| self.simulation.row());
        (self.rows).extend(row.into_iter().flatten().map(|value| value + 0.0));
        self.sound().map(drop)
    }
}

#[pyclass(frozen, module = "platesim._core")]
pub struct Engine(Mutex<State>);

impl Engine {
    fn of(simulation: Simulation, rows: Vec<f64>) -> Self {
        Self(Mutex::new(State {
            simulation,
            rows,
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
    fn restore(py: Python, state: &[u8], rows: &[u8]) -> PyResult<Self> {
        detached(py, || {
            Ok(Self::of(Simulation::restore(state)?, floats(rows)))
        })
    }

    #[staticmethod]
    fn from_file(py: Python, path: PathBuf, settings: Vec<String>) -> PyResult<Self> {
        let simulation = detached(py, || python::from_file(&path, &settings))?;
        Ok(Self::of(simulation, Vec::new()))
    }

    #[staticmethod]
    fn from_text(py: Python, text: &str, settings: Vec<String>) -> PyResult<Self> {
        let simulation = detached(py, || python::from_text(text, &settings))?;
        Ok(Self::of(simulation, Vec::new()))
    }

    fn save(&self, py: Python) -> PyResult<(Vec<u8>, Vec<u8>)> {
        self.with(py, |state| Ok((state.sound()?.save()?, bytes(&state.rows))))
    }

    fn copy(&self, py: Python) -> PyResult<Self> {
        self.with(py, |state| {
            Ok(Self::of(state.sound()?.copy()?, state.rows.clone()))
        })
    }

    /// Steps until it reaches the time `until`, or has taken `steps` steps.
    fn advance(&self, py: Python, until: f64, mut steps: u64) -> PyResult<()> {
        let mut slice = || {
            let (mut state, start) = (self.0.lock(), Instant::now());
            while steps > 0 && !state.simulation.has_reached(until) {
                if start.elapsed() > SLICE {
                    return Ok(false);
                }
                state.step()?;
                steps -= 1;
                // Lets in any thread that waits to read or to steer.
                MutexGuard::bump(&mut state);
            }
            Ok(true)
        };
        while !detached(py, &mut slice)? {
            py.check_signals()?;
        }
        Ok(())
    }

    /// `coordinate` counts x, y and the angle from 0.
    fn steer(&self, py: Python, coordinate: usize, command: f64, is_push: bool) -> PyResult<()> {
        let coordinate = [Coordinate::X, Coordinate::Y, Coordinate::Angle][coordinate];
        let simulation = &mut self.lock(py).simulation;
        let outcome = match is_push {
            true => simulation.push(coordinate, command),
            false => simulation.accelerate(coordinate, command),
        };
        outcome.map_err(exception)
    }

    /// The model's name, the resolved case, its end time and the force table's columns.
    fn describe(&self, py: Python) -> (&'static str, String, f64, Vec<&'static str>) {
        let simulation = &self.lock(py).simulation;
        let (model, case) = python::describe(simulation);
        (model, case, simulation.end_time(), simulation.columns())
    }

    fn time(&self, py: Python) -> f64 {
        self.lock(py).simulation.time()
    }

    /// The force table's values, but for the first `known`.
    fn rows_after(&self, py: Python, known: usize) -> Vec<u8> {
        bytes(self.lock(py).rows.get(known..).unwrap_or_default())
    }

    fn plate(&self, py: Python) -> ([f64; 2], [f64; 2], f64, f64) {
        let plate = self.lock(py).simulation.plate();
        (
            plate.position,
            plate.velocity,
            plate.angle,
            plate.angular_velocity,
        )
    }

    fn stream(&self, py: Python) -> [[f64; 2]; 2] {
        python::stream(&self.lock(py).simulation)
    }

    fn warnings(&self, py: Python) -> Vec<String> {
        python::warnings(&self.lock(py).simulation)
    }

    fn flow_at(&self, py: Python, points: &[u8]) -> PyResult<Vec<u8>> {
        self.with(py, |state| {
            let flow = state.simulation.flow_at(floats(points).as_chunks().0);
            Ok(bytes(flow.as_flattened()))
        })
    }

    fn pressure_jump(&self, py: Python) -> PyResult<Vec<u8>> {
        self.with(py, |state| {
            Ok(bytes(
                python::pressure_jump(&state.simulation).as_flattened(),
            ))
        })
    }

    fn fields(&self, py: Python) -> PyResult<Vec<Array>> {
        self.with(py, |state| {
            let arrays = state.simulation.fields().into_iter().map(|(name, array)| {
                let values = Vec::from_iter(array.iter().copied());
                (name, array.shape().to_vec(), bytes(&values))
            });
            Ok(arrays.collect())
        })
    }

    fn cycles(&self, py: Python) -> PyResult<Cycles> {
        self.with(py, |state| {
            let cycles = state.simulation.cycles(&state.rows)?;
            let rows = bytes(&Vec::from_iter(cycles.rows().flatten()));
            let means = serde_json::to_string(&cycles.means).expect("the means are plain data");
            Ok((cycles.columns(), rows, means, cycles.warnings))
        })
    }
}
