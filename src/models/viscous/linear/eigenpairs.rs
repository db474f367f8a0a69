//! The eigenvectors of a symmetric tridiagonal matrix, by the implicit QR algorithm with
//! Wilkinson's shift: Golub and Van Loan, Matrix Computations, section 8.3.

use crate::simd::vectorised;

pub struct SymmetricTridiagonal {
    pub diagonal: Vec<f64>,
    /// Entry i joins rows i and i + 1.
    pub off_diagonal: Vec<f64>,
}

pub struct Eigenpair {
    pub value: f64,
    /// Of unit length.
    pub vector: Vec<f64>,
}

impl SymmetricTridiagonal {
    /// By rising eigenvalue.
    pub fn eigenpairs(mut self) -> Vec<Eigenpair> {
        let size = self.diagonal.len();
        let unit = |i| Vec::from_iter((0..size).map(|k| f64::from(k == i)));
        let mut vectors = Vec::from_iter((0..size).map(unit));
        for last in (1..size).rev() {
            while !self.splits_after(last - 1) {
                let split = (0..last).rfind(|&i| self.splits_after(i));
                self.qr_step(split.map_or(0, |i| i + 1), last, &mut vectors);
            }
        }
        let pairs = self.diagonal.into_iter().zip(vectors);
        let mut pairs = Vec::from_iter(pairs.map(|(value, vector)| Eigenpair { value, vector }));
        pairs.sort_by(|a, b| a.value.total_cmp(&b.value));
        pairs
    }

    fn splits_after(&self, i: usize) -> bool {
        let scale = self.diagonal[i].abs() + self.diagonal[i + 1].abs();
        let size = self.off_diagonal[i].abs();
        size <= 0.5 * f64::EPSILON * scale || size.is_nan()
    }

    /// Chases a bulge from row `first` to row `last` by Givens rotations, which also turn the `vectors`.
    fn qr_step(&mut self, first: usize, last: usize, vectors: &mut [Vec<f64>]) {
        let (d, e) = (&mut self.diagonal, &mut self.off_diagonal);
        let (gap, square) = (0.5 * (d[last - 1] - d[last]), e[last - 1] * e[last - 1]);
        let shift = d[last] - square / (gap + (gap * gap + square).sqrt().copysign(gap));
        let (mut kept, mut bulge) = (d[first] - shift, e[first]);
        for i in first..last {
            let length = (kept * kept + bulge * bulge).sqrt();
            let (cos, sin) = (kept / length, bulge / length);
            if i > first {
                e[i - 1] = length;
            }
            let turn = sin * (d[i + 1] - d[i]) + 2.0 * cos * e[i];
            (d[i], d[i + 1]) = (d[i] + sin * turn, d[i + 1] - sin * turn);
            e[i] = cos * turn - e[i];
            if i + 1 < last {
                (kept, bulge) = (e[i], sin * e[i + 1]);
                e[i + 1] *= cos;
            }
            let (before, after) = vectors.split_at_mut(i + 1);
            rotate(&mut before[i], &mut after[0], cos, sin);
        }
    }
}

fn rotate(first: &mut [f64], second: &mut [f64], cos: f64, sin: f64) {
    vectorised(
        #[inline(always)]
        move || {
            for (a, b) in first.iter_mut().zip(second) {
                (*a, *b) = (cos * *a + sin * *b, cos * *b - sin * *a);
            }
        },
    );
}
