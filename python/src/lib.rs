//! `platesim._core`, on which the Python in `package/` is written. `_core.pyi` has its types.
//!
//! Arrays cross as the bytes of their floats, so the module does not depend on NumPy's ABI.

mod engine;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use platesim::{Error, python};
use pyo3::prelude::*;

pyo3::import_exception!(platesim._errors, InputError);
pyo3::import_exception!(platesim._errors, SimulationError);

/// Makes a panic an error. PyO3's own exception for one would slip past `except Exception`.
fn caught<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<String>().map(String::as_str);
        let text = text.or(panic.downcast_ref::<&str>().copied());
        let text = text.unwrap_or("no message");
        Err(Error::Failure(format!("a bug in platesim: {text}")))
    })
}

fn exception(error: Error) -> PyErr {
    match error {
        Error::Input(message) => InputError::new_err(message),
        Error::Failure(message) => SimulationError::new_err(message),
    }
}

/// Does `work` while other Python threads run.
fn detached<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    py.detach(|| caught(work)).map_err(exception)
}

fn bytes(values: &[f64]) -> Vec<u8> {
    bytemuck::cast_slice(values).to_vec()
}

fn floats(bytes: &[u8]) -> Vec<f64> {
    let (whole, _) = bytes.as_chunks();
    whole.iter().copied().map(f64::from_ne_bytes).collect()
}

#[pyfunction]
fn examples() -> Vec<(&'static str, &'static str)> {
    python::examples()
}

#[pyfunction]
fn example(name: &str) -> PyResult<&'static str> {
    python::example(name).map_err(exception)
}

#[pyfunction]
fn read_run(py: Python, path: PathBuf) -> PyResult<(String, Vec<String>, Vec<python::ModelFiles>)> {
    detached(py, || python::read_run(&path))
}

#[pyfunction]
fn read_case(py: Python, path: PathBuf) -> PyResult<String> {
    detached(py, || python::read_case(&path))
}

#[pyfunction]
fn read_table(py: Python, path: PathBuf) -> PyResult<(Vec<String>, Vec<u8>)> {
    let (names, values) = detached(py, || python::read_table(&path))?;
    Ok((names, bytes(&values)))
}

#[pyfunction]
fn read_sweep(py: Python, path: PathBuf) -> PyResult<(Vec<String>, Vec<Vec<String>>)> {
    detached(py, || python::read_sweep(&path))
}

#[pymodule]
mod _core {
    #[pymodule_export]
    use super::{engine::Engine, example, examples, read_case, read_run, read_sweep, read_table};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
