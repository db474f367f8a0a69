//! How a model hands named arrays to storage, and takes them back, without knowing of files.

use std::collections::BTreeMap;

use bytemuck::Pod;
use ndarray::{ArrayD, ArrayViewD, ArrayViewMutD, Axis, aview_mut1, aview1};

use crate::error::{Error, Result};
use crate::parallel::Team;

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

impl<'a> Slab<'a> {
    /// This rank's share of an array that every rank holds.
    pub fn of_whole(
        name: &'a str,
        description: &'a str,
        mut array: ArrayViewD<'a, f64>,
        team: &Team,
    ) -> Self {
        let total_rows = array.shape()[0];
        let own = team.share(total_rows);
        array.slice_axis_inplace(Axis(0), own.clone().into());
        Self {
            name,
            description,
            total_rows,
            first_row: own.start,
            rows: array,
        }
    }

    /// Likewise, of a struct of floats.
    pub fn of_record(name: &'a str, about: &'a str, record: &'a impl Pod, team: &Team) -> Self {
        let values = bytemuck::cast_slice(std::slice::from_ref(record));
        Self::of_whole(name, about, aview1(values).into_dyn(), team)
    }
}

/// Takes arrays. Every rank puts the same names in the same order.
pub trait Sink {
    fn put(&mut self, slab: Slab<'_>) -> Result<()>;
}

/// Gives arrays back. Every rank asks for the same names in the same order, and for any rows.
pub trait Source {
    /// The length of an array's first axis.
    fn length(&self, name: &str) -> Result<usize>;

    /// Fills `rows` from `first_row` on. It is an error if the stored array lacks those rows.
    fn get(&self, name: &str, first_row: usize, rows: ArrayViewMutD<'_, f64>) -> Result<()>;
}

impl dyn Sink + '_ {
    /// Values that every rank holds. They are borrowed as for `get_values`, so that one list gives
    /// their order both ways.
    pub fn put_values<'a>(
        &mut self,
        name: &str,
        about: &str,
        values: impl Iterator<Item = &'a mut f64>,
        team: &Team,
    ) -> Result<()> {
        let values = Vec::from_iter(values.map(|value| *value));
        self.put(Slab::of_whole(
            name,
            about,
            aview1(&values).into_dyn(),
            team,
        ))
    }
}

impl dyn Source + '_ {
    pub fn get_values<'a>(
        &self,
        name: &str,
        into: impl Iterator<Item = &'a mut f64>,
    ) -> Result<()> {
        let into = Vec::from_iter(into);
        let mut values = vec![0.0; into.len()];
        self.get(name, 0, aview_mut1(&mut values).into_dyn())?;
        into.into_iter()
            .zip(values)
            .for_each(|(place, value)| *place = value);
        Ok(())
    }

    /// A struct of floats.
    pub fn record<T: Pod>(&self, name: &str) -> Result<T> {
        let mut record = [T::zeroed()];
        self.get(
            name,
            0,
            aview_mut1(bytemuck::cast_slice_mut(&mut record)).into_dyn(),
        )?;
        Ok(record[0])
    }
}

/// Arrays in memory, from a team of one.
#[derive(Clone, Default)]
pub struct Memory(pub BTreeMap<String, ArrayD<f64>>);

impl Memory {
    fn array(&self, name: &str) -> Result<&ArrayD<f64>> {
        let missing = || Error::Input(format!("the saved state lacks `{name}`"));
        self.0
            .get(name)
            .filter(|array| array.ndim() > 0)
            .ok_or_else(missing)
    }
}

impl Sink for Memory {
    fn put(&mut self, slab: Slab<'_>) -> Result<()> {
        assert_eq!(slab.rows.shape()[0], slab.total_rows);
        self.0.insert(slab.name.into(), slab.rows.to_owned());
        Ok(())
    }
}

impl Source for Memory {
    fn length(&self, name: &str) -> Result<usize> {
        Ok(self.array(name)?.shape()[0])
    }

    fn get(&self, name: &str, first: usize, mut rows: ArrayViewMutD<'_, f64>) -> Result<()> {
        let (array, wanted) = (self.array(name)?, first..first + rows.shape()[0]);
        if wanted.end > array.shape()[0] || array.shape()[1..] != rows.shape()[1..] {
            return Err(Error::Input(format!(
                "the saved `{name}` has the wrong shape"
            )));
        }
        rows.assign(&array.slice_axis(Axis(0), wanted.into()));
        Ok(())
    }
}

/// The arrays of an older format, with those that a migration has `made` in front of them.
pub struct Migrated<'a> {
    pub stored: &'a dyn Source,
    /// Whole, on every rank.
    pub made: Memory,
}

impl Migrated<'_> {
    fn holder(&self, name: &str) -> &dyn Source {
        match self.made.0.contains_key(name) {
            true => &self.made,
            false => self.stored,
        }
    }
}

impl Source for Migrated<'_> {
    fn length(&self, name: &str) -> Result<usize> {
        self.holder(name).length(name)
    }

    fn get(&self, name: &str, first_row: usize, rows: ArrayViewMutD<'_, f64>) -> Result<()> {
        self.holder(name).get(name, first_row, rows)
    }
}
