use super::colour::{Colour, WHITE, diverging};
use super::*;

/// CIE L*, a measure of lightness that owes nothing to Oklab.
fn lightness(colour: Colour) -> f64 {
    let [r, g, b] = colour.map(|c| ((f64::from(c) / 255.0 + 0.055) / 1.055).powf(2.4));
    116.0 * (0.2126 * r + 0.7152 * g + 0.0722 * b).cbrt() - 16.0
}

#[test]
fn the_diverging_map_darkens_evenly_and_alike_on_both_sides() {
    assert_eq!(diverging(0.0), WHITE);
    for step in 1..=14 {
        let at = |step: i32| lightness(diverging(f64::from(step) / 14.0));
        for fall in [at(step - 1) - at(step), at(1 - step) - at(-step)] {
            assert!((5.5..7.2).contains(&fall), "step {step} falls by {fall}");
        }
        assert!((at(step) - at(-step)).abs() < 3.5, "step {step}");
    }
}

#[test]
fn ticks_are_round_at_any_scale() {
    let labels = |low, high| {
        let labels = ticks(Interval::new(low, high), 5.0)
            .into_iter()
            .map(|tick| tick.1);
        labels.collect::<Vec<_>>().join(" ")
    };
    assert_eq!(labels(0.0, 10.0), "0 2 4 6 8 10");
    assert_eq!(labels(-0.31, 0.6), "−0.2 0.0 0.2 0.4 0.6");
    assert_eq!(labels(-1.2e-16, 3.1e-16), "−1e−16 0 1e−16 2e−16 3e−16");
    assert_eq!(labels(1.0, 1.0), "");
}

#[test]
fn a_thinned_line_keeps_each_column_s_extremes_and_a_sparse_line_whole() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut points = Vec::from_iter((0..100_000).map(|i| [f64::from(i) / 1e3, random.f64()]));
    (points[31_415][1], points[31_416][1]) = (7.0, -7.0);
    let kept = Vec::from_iter(canvas::thinned(&points, f64::floor));
    assert!(kept.len() <= 400 && kept.is_sorted_by(|a, b| a[0] < b[0]));
    assert!(
        [0, 31_415, 31_416, 99_999]
            .iter()
            .all(|&i| kept.contains(&points[i]))
    );
    let sparse = [[0.5, 0.0], [3.5, 1.0], [1.5, 2.0], [0.5, 0.0]];
    assert!(canvas::thinned(&sparse, f64::floor).eq(sparse));
}
