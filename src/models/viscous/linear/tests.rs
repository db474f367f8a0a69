use std::f64::consts::PI;

use super::{PackedMatrix, SymmetricTridiagonal};
use crate::simd::with_each;

#[test]
fn second_differences_have_sines_for_eigenvectors() {
    for size in [1, 2, 37] {
        let matrix = SymmetricTridiagonal {
            diagonal: vec![2.0; size],
            off_diagonal: vec![-1.0; size - 1],
        };
        let (pairs, intervals) = (matrix.eigenpairs(), (size + 1) as f64);
        assert_eq!(pairs.len(), size);
        for (k, pair) in (1..).zip(pairs) {
            let angle = f64::from(k) * PI / intervals;
            assert!((pair.value - (2.0 - 2.0 * angle.cos())).abs() < 1e-14);
            let scale = (2.0 / intervals).sqrt().copysign(pair.vector[0]);
            for (i, entry) in (1..).zip(&pair.vector) {
                assert!((entry - scale * (f64::from(i) * angle).sin()).abs() < 1e-12);
            }
        }
    }
}

#[test]
fn a_packed_product_is_exact_whatever_columns_its_panels_leave_out() {
    // A band, and below it a whole panel of zeros.
    let entry = |row: usize, column: usize| match row < 16 && row.abs_diff(column) < 3 {
        true => (1 + row * column % 7) as f64,
        false => 0.0,
    };
    let (rows, columns, count) = (21, 19, 11);
    let vectors = Vec::from_iter((0..count * columns).map(|i| (i * i % 11) as f64));
    let exact = Vec::from_iter((0..count * 24).map(|i| {
        let term = |column| entry(i % 24, column) * vectors[i / 24 * columns + column];
        (0..columns).map(term).sum::<f64>()
    }));
    let (plain, others) = with_each(|| {
        let mut products = vec![f64::NAN; count * 24];
        let matrix = PackedMatrix::from_fn(rows, columns, entry);
        matrix.multiply(count, (&vectors, columns), (&mut products, 24));
        products
    });
    assert_eq!(plain, exact);
    for (name, products) in others {
        assert_eq!(products, exact, "{name}");
    }
}
