//! Direct solution of a five-point system on a small square of nodes.

use crate::simd::dispatch;

/// A node's equation: the weights of its neighbours and itself, and the right-hand side.
#[derive(Clone, Copy, Debug, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct FivePoint {
    pub south: f64,
    pub west: f64,
    pub centre: f64,
    pub east: f64,
    pub north: f64,
    pub source: f64,
}

pub struct Banded {
    side: usize,
    /// Row k holds the matrix's columns k − side to k + side.
    band: Vec<f64>,
}

impl Banded {
    pub fn new(side: usize) -> Self {
        Self {
            side,
            band: vec![0.0; side * side * (2 * side + 1)],
        }
    }

    /// Solves `equations`, given row by row, with zero outside the square. Gaussian elimination
    /// needs no pivoting here, because the operator's symmetric part is positive definite.
    pub fn solve(&mut self, equations: &[FivePoint], solution: &mut [f64]) {
        let (side, width, count) = (self.side, 2 * self.side + 1, equations.len());
        self.band.fill(0.0);
        for (k, (row, node)) in self.band.chunks_mut(width).zip(equations).enumerate() {
            (row[0], row[side], row[2 * side], solution[k]) =
                (node.south, node.centre, node.north, node.source);
            row[side - 1] = if k % side > 0 { node.west } else { 0.0 };
            row[side + 1] = if k % side + 1 < side { node.east } else { 0.0 };
        }
        dispatch!(|_simd| for k in 0..count {
            let (pivot_row, later) = self.band[k * width + side..].split_at_mut(side + 1);
            let inverse_pivot = 1.0 / pivot_row[0];
            for (down, row) in (1..=side).zip(later.chunks_exact_mut(width)) {
                let factor = row[side - down] * inverse_pivot;
                subtract(&mut row[side - down + 1..], factor, &pivot_row[1..]);
                solution[k + down] -= factor * solution[k];
            }
        });
        for (k, row) in self.band.chunks(width).enumerate().rev() {
            let known: f64 = row[side + 1..]
                .iter()
                .zip(&solution[k + 1..])
                .map(|(a, x)| a * x)
                .sum();
            solution[k] = (solution[k] - known) / row[side];
        }
    }
}

/// `row` −= `factor` · `pivot_row`, whose length is a multiple of four.
#[inline(always)]
fn subtract(row: &mut [f64], factor: f64, pivot_row: &[f64]) {
    for (row, pivot) in row
        .as_chunks_mut::<4>()
        .0
        .iter_mut()
        .zip(pivot_row.as_chunks::<4>().0)
    {
        *row = [0, 1, 2, 3].map(|l| row[l] - factor * pivot[l]);
    }
}
