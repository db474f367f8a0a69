//! Uncertainties, the digits that they support, and when a run has settled.

use std::f64::consts::PI;

use super::*;
use crate::results::uncertain::Uncertain;

#[test]
fn scatter_gives_students_interval() {
    for (degrees, tabulated) in [
        (1, 12.706),
        (4, 2.776),
        (5, 2.571),
        (10, 2.228),
        (60, 2.000),
    ] {
        assert!((uncertainty::student(degrees) - tabulated).abs() < 1e-3);
    }
    // The second and third cycles have means of 1 and −1, so the standard error is 1.
    let means = cycles(HEAVE, 6.0, |t| [-0.5 * PI * (0.5 * PI * t).sin(), 0.0, 0.0]).means;
    assert!((means.unwrap().get("thrust_uncertainty").unwrap() - 12.706).abs() < 1e-3);
}

#[test]
fn the_uncertainty_covers_a_slow_drift_which_is_never_called_settled() {
    for end in [4.0, 6.0, 12.0, 24.0] {
        let means = cycles(HEAVE, end, |t| [1.0 + 5.0 / (1.0 + t), 0.0, 1.0])
            .means
            .unwrap();
        let error = means.get("thrust").unwrap() - 1.0;
        let uncertainty = means.get("thrust_uncertainty").unwrap();
        assert!(
            error < uncertainty && uncertainty < 12.0 * error,
            "{uncertainty} for {error}"
        );
        assert!(!means.settled && means.note.unwrap().contains("not settled"));
    }
    let growing = |t: f64| [0.0, (0.05 * t).exp() * (PI * t).sin(), 0.0];
    assert!(!cycles(HEAVE, 20.0, growing).means.unwrap().settled);
}

#[test]
fn a_value_has_only_the_digits_that_its_uncertainty_supports() {
    for (value, uncertainty, text) in [
        (-8.651e-3, Some(9.6e-3), "-0.009 ± 0.010"),
        (0.20314, Some(0.0041), "0.203 ± 0.004"),
        (0.5523, Some(0.127), "0.55 ± 0.13"),
        (-0.0002, Some(0.3), "0.0 ± 0.3"),
        (1234.5, Some(56.0), "1230 ± 60"),
        (1.234e-6, Some(3e-7), "(1.2 ± 0.3)e-6"),
        (0.199_612_3, Some(4e-17), "0.19961"),
        (0.199_612_3, None, "0.200"),
        (1e-17, Some(3e-17), "0"),
        (0.0, Some(0.0), "0"),
    ] {
        assert_eq!(Uncertain { value, uncertainty }.to_string(), text);
    }
}

/// When `run.settle` would end a run whose thrust tends to 1.
fn settling_time(motion: &str, settle: f64) -> Option<f64> {
    let whole = case_of(&format!("{motion}\nrun.settle = {settle}"), 60.0);
    let settling = Settling::new(&whole, ModelKind::Viscous);
    let loads = |t: f64| [1.0 + (-0.5 * t).exp(), (PI * t).sin(), 1.0];
    let times = (1..600).map(|step| 0.1 * f64::from(step));
    times
        .filter(|&t| settling.is_due(t - 0.1..t))
        .find(|&time| {
            let mut case = whole.clone();
            case.end_time = time;
            let table = MadeUp {
                case: &case,
                plate: 0,
                loads: &loads,
            };
            settling.has_settled(&whole, time, &[&table]).unwrap()
        })
}

#[test]
fn a_run_ends_later_for_a_finer_fraction_and_waits_for_a_gust() {
    let [coarse, fine] = [0.02, 0.001].map(|settle| settling_time(HEAVE, settle).unwrap());
    assert!(
        coarse < fine && (-0.25 * fine).exp() < 0.001,
        "{coarse} {fine}"
    );
    assert_eq!(settling_time(HEAVE, 0.0), None);
    let gust = format!("{HEAVE} + 0.5 * exp(-((t - 55)/0.05)^2)");
    assert!(settling_time(&gust, 0.02).is_none_or(|time| time > 55.0));
}
