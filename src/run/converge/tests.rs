use super::histories::compare;
use super::richardson::Steps;
use crate::results::history::Series;

/// Uneven ratios, as whole numbers of cells give.
const STEPS: [f64; 3] = [1.0 / 42.0, 1.0 / 64.0, 1.0 / 96.0];

fn estimate(value: impl Fn(f64) -> f64) -> (Option<f64>, [f64; 3]) {
    let [a, b, c] = STEPS.map(value);
    let estimate = Steps::new(STEPS).estimate([a - b, b - c]);
    (estimate.order, estimate.errors)
}

fn histories(load: impl Fn(f64, f64) -> f64) -> [Series; 3] {
    let times: Vec<f64> = (0..=2000).map(|i| f64::from(i) / 200.0).collect();
    STEPS.map(|h| {
        Series::new(
            &times,
            &times.iter().map(|&t| load(t, h)).collect::<Vec<_>>(),
        )
    })
}

#[test]
fn a_power_law_gives_its_order_and_errors() {
    for power in [0.7, 1.0, 1.9] {
        let (order, errors) = estimate(|h| 3.0 - 5.0 * h.powf(power));
        assert!((order.unwrap() - power).abs() < 1e-6);
        for (error, h) in errors.iter().zip(STEPS) {
            assert!((error / (5.0 * h.powf(power)) - 1.0).abs() < 1e-6);
        }
    }
}

#[test]
fn an_order_above_the_formal_one_is_not_counted_on() {
    let (order, errors) = estimate(|h| h.powi(3));
    assert!((order.unwrap() - 3.0).abs() < 1e-6);
    assert!(errors[2] > 2.0 * STEPS[2].powi(3));
}

#[test]
fn an_immersed_plates_error_of_first_order_is_covered_when_one_of_second_order_hides_it() {
    for second in [-25.0, 200.0] {
        let errors = STEPS.map(|h| h + second * h * h);
        let differences = [errors[0] - errors[1], errors[1] - errors[2]];
        assert!(Steps::new(STEPS).estimate(differences).errors[2] < errors[2]);
        assert!(Steps::immersed(STEPS).estimate(differences).errors[2] > errors[2]);
    }
}

#[test]
fn differences_that_alternate_grow_or_vanish_have_no_order() {
    for differences in [[2.0, -1.0], [1.0, 2.0], [1.0, 0.0], [0.0, 0.0]] {
        let estimate = Steps::new(STEPS).estimate(differences);
        assert_eq!(estimate.order, None);
        assert!(estimate.errors[2] >= f64::abs(differences[1]));
        assert!(estimate.errors[0] >= f64::abs(differences[0]));
    }
}

#[test]
fn histories_that_converge_do_not_part_however_far_apart() {
    let runs = histories(|t, h| (1.0 + 1000.0 * h * h) * (3.0 * t).sin());
    let found = compare(runs.each_ref(), Steps::new(STEPS)).unwrap();
    assert!(found.differences[1] > 0.1);
    assert!((found.estimate.order.unwrap() - 2.0).abs() < 1e-6);
    assert_eq!(found.parting_time, None);
}

#[test]
fn the_time_is_found_from_which_histories_part() {
    let chaos = |t: f64, h: f64| (8.0 * (t - 6.0)).exp().min(0.5) * (t / h / 5.0).sin();
    let runs = histories(|t, h| 1.0 + 10.0 * h * h + chaos(t, h));
    let found = compare(runs.each_ref(), Steps::new(STEPS)).unwrap();
    assert!((found.parting_time.unwrap() - 5.7).abs() < 0.2);
    assert!(found.errors_before.unwrap()[1] < 0.01);
    assert!((found.estimate.errors[1] / found.differences[1] - 1.0).abs() < 0.1);
}

#[test]
fn a_load_of_zero_has_no_relative_error() {
    assert!(compare(histories(|_, _| 0.0).each_ref(), Steps::new(STEPS)).is_none());
}
