//! The small dense systems of the bodies. Their mass makes them safe without pivoting.

use ndarray::Array2;

/// Replaces equation `i` by xᵢ = its right side.
pub fn hold(matrix: &mut Array2<f64>, i: usize) {
    matrix.row_mut(i).fill(0.0);
    matrix.column_mut(i).fill(0.0);
    matrix[[i, i]] = 1.0;
}

/// Overwrites `matrix` with its LU factors.
pub fn factor(matrix: &mut Array2<f64>) {
    let size = matrix.nrows();
    let entries = matrix.as_slice_mut().expect("rows are contiguous");
    for k in 0..size {
        let (above, below) = entries.split_at_mut((k + 1) * size);
        let pivot_row = &above[k * size + k..];
        for row in below.chunks_exact_mut(size).filter(|row| row[k] != 0.0) {
            let multiple = row[k] / pivot_row[0];
            (row[k..].iter_mut().zip(pivot_row)).for_each(|(a, b)| *a -= multiple * b);
            row[k] = multiple;
        }
    }
}

/// Overwrites the right side `x` with the solution.
pub fn solve(factors: &Array2<f64>, x: &mut [f64]) {
    for i in 0..x.len() {
        x[i] -= (0..i).map(|k| factors[[i, k]] * x[k]).sum::<f64>();
    }
    for i in (0..x.len()).rev() {
        let known: f64 = (i + 1..x.len()).map(|k| factors[[i, k]] * x[k]).sum();
        x[i] = (x[i] - known) / factors[[i, i]];
    }
}
