use std::f64::consts::{PI, TAU};

use super::*;

type Column<'a> = (&'a str, &'a dyn Fn(f64) -> f64);

/// `steps` even steps over 0 ≤ t ≤ 10.
fn history(steps: usize, columns: &[Column]) -> History {
    let times: Vec<f64> = (0..=steps)
        .map(|i| 10.0 * i as f64 / steps as f64)
        .collect();
    let mut table = vec![("time", times.clone())];
    table.extend((columns.iter()).map(|(name, f)| (*name, times.iter().map(|&t| f(t)).collect())));
    table.into_iter().collect()
}

fn error(a: &History, b: &History) -> Option<f64> {
    Agreement::between(a, b, "normal_force", Span::ALL).error()
}

/// A plate that turns at unit rate, with its centre on a circle of `radius`.
fn turning(radius: f64, force: &dyn Fn(f64) -> f64) -> History {
    let columns: [Column; 5] = [
        ("normal_force", force),
        ("moment", &|_| -0.1),
        ("x", &|t| radius * t.cos()),
        ("y", &|t| radius * t.sin()),
        ("angle", &f64::to_degrees),
    ];
    history(1000, &columns)
}

#[test]
fn means_weigh_samples_by_time() {
    let series = Series::new(&[0.0, 0.1, 0.2, 4.0], &[1.0, 1.2, 1.4, 9.0]);
    assert!((series.mean(Span::ALL).unwrap() - 5.0).abs() < 1e-14);
    assert!((series.mean(Span { from: 1.0, to: 2.0 }).unwrap() - 4.0).abs() < 1e-14);
    assert_eq!(series.mean(Span { from: 4.0, to: 5.0 }), None);
    assert_eq!(Series::default().mean(Span::ALL), None);
}

#[test]
fn a_phase_shift_has_its_exact_error_on_unequal_steps() {
    let shift = PI / 10.0;
    let a = history(2000, &[("normal_force", &|t| (TAU * t).sin())]);
    let b = history(3700, &[("normal_force", &|t| (TAU * t + shift).sin())]);
    assert!((error(&a, &b).unwrap() - 2.0 * (shift / 2.0).sin()).abs() < 1e-4);
    assert_eq!(error(&a, &b), error(&b, &a));
    assert_eq!(error(&a, &a), Some(0.0));
}

#[test]
fn only_the_window_is_compared() {
    let a = history(10, &[("normal_force", &|_| 1.0)]);
    let b = history(
        10,
        &[("normal_force", &|t| if t < 5.0 { 9.0 } else { 3.0 })],
    );
    let from = |from| Agreement::between(&a, &b, "normal_force", Span { from, to: 20.0 });
    assert_eq!(from(5.5).to_string(), "1.0000 over t = 5.5 to 10");
    assert_eq!(from(10.0), Agreement::Disjoint);
}

#[test]
fn amplified_round_off_has_no_error() {
    let a = turning(0.0, &|t| 1e-16 * (3.5 * t).exp());
    let b = turning(0.0, &|t| -1e-9 * t.sin());
    assert!(matches!(
        Agreement::between(&a, &b, "normal_force", Span::ALL),
        Agreement::Noise { .. }
    ));
    let still = history(10, &[("normal_force", &|_| 0.0)]);
    assert_eq!(error(&still, &still), None);
}

#[test]
fn sliding_edgewise_has_no_error() {
    let sliding = |direction: f64, force: f64| {
        let (sin, cos) = direction.to_radians().sin_cos();
        let columns: [Column; 5] = [
            ("normal_force", &|_| force),
            ("tangential_force", &|_| 0.1),
            ("x", &|t| t * cos),
            ("y", &|t| t * sin),
            ("angle", &|_| 0.0),
        ];
        history(10, &columns)
    };
    assert_eq!(error(&sliding(180.0, 1e-9), &sliding(180.0, 3e-9)), None);
    assert!(error(&sliding(1e-7, 1e-9), &sliding(1e-7, 3e-9)).is_some());
}

#[test]
fn small_real_forces_have_an_error() {
    let off_centre = error(&turning(1e-8, &|_| 1e-8), &turning(1e-8, &|_| 3e-8));
    assert!((off_centre.unwrap() - 1.0).abs() < 1e-12);
    let one_edge_sheds = error(&turning(0.0, &|_| 0.05), &turning(0.0, &|_| 1e-16));
    assert!((one_edge_sheds.unwrap() - 2.0).abs() < 1e-12);
}

#[test]
fn a_bent_plate_has_a_load_however_it_moves() {
    let flag = |force: f64| {
        let columns: [Column; 5] = [
            ("normal_force", &|_| force),
            ("x", &|t| -t),
            ("y", &|_| 0.0),
            ("angle", &|_| 0.0),
            ("left_x", &|_| 0.0),
        ];
        history(10, &columns)
    };
    assert_eq!(error(&flag(1.0), &flag(3.0)), Some(1.0));
}
