//! A force per unit mass that is zero at most nodes, such as that of immersed plates.

use std::ops::Range;

use crate::models::viscous::grid::{Grid, Velocity};

pub struct BodyForce {
    rows: Range<usize>,
    values: Velocity,
    /// For each row of the band and each component, the columns outside which the force is zero.
    columns: Vec<[Option<Range<usize>>; 2]>,
}

impl BodyForce {
    /// Zero on the whole band.
    pub fn new(grid: &Grid) -> Self {
        Self {
            rows: grid.rows.clone(),
            values: grid.velocity(),
            columns: vec![[None, None]; grid.rows.len()],
        }
    }

    pub fn clear(&mut self) {
        for (j, columns) in self.rows.clone().zip(&mut self.columns) {
            for (values, columns) in self.values.iter_mut().zip(columns) {
                if let Some(columns) = columns.take() {
                    values.row_mut(j)[columns].fill(0.0);
                }
            }
        }
    }

    /// Adds `values` to a component in row j, from column `first` on. Other bands' rows are ignored.
    #[inline(always)]
    pub fn add(&mut self, component: usize, j: usize, first: usize, values: &[f64]) {
        if !self.rows.contains(&j) {
            return;
        }
        let end = first + values.len();
        let columns = self.columns[j - self.rows.start][component].get_or_insert(first..end);
        *columns = columns.start.min(first)..columns.end.max(end);
        for (sum, value) in self.values[component].row_mut(j)[first..end]
            .iter_mut()
            .zip(values)
        {
            *sum += value;
        }
    }

    /// Adds `factor` times a component in row j to `row`.
    pub(super) fn add_to_row(&self, row: &mut [f64], factor: f64, component: usize, j: usize) {
        if let Some(columns) = self.columns[j - self.rows.start][component].clone() {
            let values = &self.values[component].row(j)[columns.clone()];
            for (sum, value) in row[columns].iter_mut().zip(values) {
                *sum += factor * value;
            }
        }
    }
}
