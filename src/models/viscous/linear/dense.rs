//! Dense products and eigenvectors, from `faer`.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par, Side};

/// `product` = `left` · `right`.
pub fn multiply(product: MatMut<'_, f64>, left: MatRef<'_, f64>, right: MatRef<'_, f64>) {
    matmul(product, Accum::Replace, left, right, 1.0, Par::Seq);
}

/// A symmetric matrix's eigenvalues, rising, and its orthonormal eigenvectors as columns.
pub fn eigenpairs(matrix: &Mat<f64>) -> (Vec<f64>, Mat<f64>) {
    let pairs = matrix
        .self_adjoint_eigen(Side::Lower)
        .expect("the matrix is finite");
    (
        pairs.S().column_vector().iter().copied().collect(),
        pairs.U().to_owned(),
    )
}

/// A fixed left factor, cut into panels of rows that each lie in one piece of memory.
///
/// A product with few columns spends its time fetching the factor, which this makes a single stream.
pub struct PackedMatrix(Vec<Mat<f64>>);

impl PackedMatrix {
    /// A multiple of the product kernels' heights.
    const ROWS: usize = 24;

    pub fn new(matrix: MatRef<'_, f64>) -> Self {
        let panel = |first| {
            matrix
                .subrows(first, Self::ROWS.min(matrix.nrows() - first))
                .to_owned()
        };
        Self((0..matrix.nrows()).step_by(Self::ROWS).map(panel).collect())
    }

    /// `product` = this · `right`.
    pub fn multiply(&self, mut product: MatMut<'_, f64>, right: MatRef<'_, f64>) {
        for (k, panel) in self.0.iter().enumerate() {
            multiply(
                product.as_mut().subrows_mut(k * Self::ROWS, panel.nrows()),
                panel.as_ref(),
                right,
            );
        }
    }

    pub fn get(&self, row: usize, column: usize) -> f64 {
        self.0[row / Self::ROWS][(row % Self::ROWS, column)]
    }
}
