//! How a model hands named arrays to storage, and takes them back, without knowing of files.

use ndarray::{ArrayViewD, ArrayViewMutD};

use crate::error::Result;

/// One rank's share of an array that is split along its first axis.
pub struct Slab<'a> {
    pub name: &'a str,
    /// What the values mean, for whoever opens the file.
    pub description: &'a str,
    /// The whole array's length along its first axis, which may be zero.
    pub total_rows: usize,
    pub first_row: usize,
    /// This rank's rows, which may be none. The ranks' rows tile the array in rank order.
    pub rows: ArrayViewD<'a, f64>,
}

/// Takes arrays. Every rank puts the same names in the same order.
pub trait Sink {
    fn put(&mut self, slab: Slab<'_>) -> Result<()>;
}

/// Gives arrays back. Every rank asks for the same names in the same order, and for any rows.
pub trait Source {
    /// Fills `rows` from `first_row` on. It is an error if the stored array lacks those rows.
    fn get(&mut self, name: &str, first_row: usize, rows: ArrayViewMutD<'_, f64>) -> Result<()>;
}

/// Storage in memory for tests on one rank.
#[cfg(test)]
#[derive(Default)]
pub struct Memory(pub std::collections::HashMap<String, ndarray::ArrayD<f64>>);

#[cfg(test)]
impl Sink for Memory {
    fn put(&mut self, slab: Slab<'_>) -> Result<()> {
        assert_eq!(slab.rows.shape()[0], slab.total_rows);
        self.0.insert(slab.name.into(), slab.rows.to_owned());
        Ok(())
    }
}

#[cfg(test)]
impl Source for Memory {
    fn get(&mut self, name: &str, first: usize, mut rows: ArrayViewMutD<'_, f64>) -> Result<()> {
        let wanted = first..first + rows.shape()[0];
        rows.assign(&self.0[name].slice_axis(ndarray::Axis(0), wanted.into()));
        Ok(())
    }
}
