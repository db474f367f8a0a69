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
