//! A table that can be gone through more than once, wherever it is kept.

use crate::error::Result;

pub type RowIter<'a> = Box<dyn Iterator<Item = Result<Vec<f64>>> + 'a>;

pub trait Rows {
    fn names(&self) -> Vec<&str>;
    fn rows(&self) -> Result<RowIter<'_>>;

    fn for_each(&self, visit: &mut dyn FnMut(&[f64])) -> Result<()> {
        self.rows()?.try_for_each(|row| row.map(|row| visit(&row)))
    }
}

/// Names, and the values of one row after another.
impl Rows for (Vec<&str>, &[f64]) {
    fn names(&self) -> Vec<&str> {
        self.0.clone()
    }

    fn rows(&self) -> Result<RowIter<'_>> {
        let rows = self.1.chunks_exact(self.0.len());
        Ok(Box::new(rows.map(|row| Ok(row.to_vec()))))
    }
}
