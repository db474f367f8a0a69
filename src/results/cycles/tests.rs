//! Cycle means of made-up histories, whose answers are known.

use std::f64::consts::{PI, TAU};

use super::*;
use crate::case;

/// The thrust, lift and input power of a plate that follows its case, at uneven times.
struct MadeUp<F>(Case, F);

impl<F: Fn(f64) -> [f64; 3]> Rows for MadeUp<F> {
    fn names(&self) -> Vec<&str> {
        vec!["time", "x", "y", "angle", "thrust", "lift", "input_power"]
    }

    fn rows(&self) -> Result<RowIter<'_>> {
        let steps = 1..=(self.0.end_time / 0.002).ceil() as u32 + 1;
        Ok(Box::new(steps.map(|step| {
            let time = 0.002 * (f64::from(step) + 0.3 * f64::from(step).sin());
            let (plate, [thrust, lift, power]) = (self.0.motion(0).at(time), self.1(time));
            let ([x, y], angle) = (plate.position, plate.angle.to_degrees());
            Ok(vec![time, x, y, angle, thrust, lift, power])
        })))
    }
}

fn cycles(motion: &str, end: f64, loads: impl Fn(f64) -> [f64; 3]) -> Cycles {
    let text = format!("[motion]\nkind = formula\n{motion}\nrun.end_time = {end}");
    let rows = MadeUp(case::parse(&text, &[]).unwrap(), loads);
    Cycles::of(&rows.0, ModelKind::Viscous, &rows).unwrap()
}

const HEAVE: &str = "y = 0.25 * sin(pi*t)\nstream = 2";

#[track_caller]
fn assert_mean(means: &CycleMeans, name: &str, expected: f64) {
    let found = means.get(name).unwrap();
    assert!(
        (found - expected).abs() < 1e-4,
        "{name} is {found}, not {expected}"
    );
}

#[test]
fn the_start_up_is_left_out_of_a_propulsors_means() {
    let loads = |t: f64| {
        [
            0.1 + (TAU * t).sin() - 5.0 * (-3.0 * t).exp(),
            (PI * t).cos(),
            0.5,
        ]
    };
    let cycles = cycles(HEAVE, 17.0, loads);
    assert_eq!(cycles.rows().count(), 8);
    let means = cycles.means.unwrap();
    assert_eq!(
        (means.period, means.first_cycle, means.cycles, means.settled),
        (2.0, 5, 4, true)
    );
    assert_mean(&means, "thrust", 0.1);
    assert_mean(&means, "efficiency", 0.4);
    assert_mean(&means, "lift_rms", 0.5f64.sqrt());
    assert_mean(&means, "thrust_peak", 1.1);
    assert_mean(&means, "strouhal", 0.125);
    assert_eq!(means.get("harvest_efficiency"), None);
}

#[test]
fn a_harvester_is_judged_on_the_height_that_its_edges_sweep() {
    let means = cycles(&format!("{HEAVE}\nangle = 30"), 8.0, |_| [-1.0, 0.0, -1.0])
        .means
        .unwrap();
    assert_mean(&means, "swept_height", 1.0);
    assert_mean(&means, "harvest_efficiency", 0.25);
    assert_eq!(means.get("efficiency"), None);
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
            0.8 * error < uncertainty && uncertainty < 8.0 * error,
            "{uncertainty} for {error}"
        );
        assert!(!means.settled && means.note.unwrap().contains("not settled"));
    }
    let growing = |t: f64| [0.0, (0.05 * t).exp() * (PI * t).sin(), 0.0];
    assert!(!cycles(HEAVE, 20.0, growing).means.unwrap().settled);
}

#[test]
fn a_formula_gives_its_common_period() {
    let period = |motion, end| {
        cycles(motion, end, |t| [t.sin(); 3])
            .means
            .map(|means| means.period)
    };
    assert_eq!(
        period("y = 0.1*sin(pi*t)\nangle = 5*sin(2*pi*t/3)", 13.0),
        Some(6.0)
    );
    assert_eq!(
        period("y = 0.1*sin(2*pi*t) + 0.001*sin(pi*t)", 5.0),
        Some(2.0)
    );
    assert_eq!(period("angle = 90*t", 4.0), Some(4.0));
    assert_eq!(period("y = 0.01*sin(20*pi*t)", 100.0), Some(0.1));
    let ramped = period("y = 0.2 * tanh(t) * sin(t/0.4)", 12.0).unwrap();
    assert!((ramped / (0.4 * TAU) - 1.0).abs() < 1e-6, "{ramped}");
    assert_eq!(
        period("y = 0.1*sin(2*pi*t) + 0.1*sin(2*pi*t/sqrt(2))", 20.0),
        None
    );
    assert_eq!(period("y = 0.1*sin(pi*t)", 1.9), None);
}

#[test]
fn a_fixed_plate_gets_its_period_from_the_force() {
    const FIXED: &str = "angle = 30\nstream = 1";
    let phase = |t: f64| TAU * t / 3.3;
    let shedding = |t: f64| {
        [
            0.3 * (2.0 * phase(t)).sin() - 1.0,
            0.1 * phase(t).sin() + (-t).exp(),
            0.0,
        ]
    };
    let means = cycles(FIXED, 40.0, shedding).means.unwrap();
    assert_eq!(means.period_from, "force");
    assert_mean(&means, "strouhal", 0.5 / 3.3);
    let alternating = |t: f64| [0.0, phase(t).sin() + 0.1 * (0.5 * phase(t)).sin(), 0.0];
    let means = cycles(FIXED, 40.0, alternating).means.unwrap();
    let error = (means.get("strouhal").unwrap() - 0.5 / 3.3).abs();
    assert!(error < means.get("strouhal_uncertainty").unwrap() && error < 0.002);
    assert!(
        cycles(FIXED, 40.0, |t| [1.0 / (1.0 + t), 1.0, 0.0])
            .means
            .is_none()
    );
    assert!(
        cycles(FIXED, 40.0, |t| [1.0, 1e-12 * t.sin(), 0.0])
            .means
            .is_none()
    );
}

#[test]
fn a_towed_plate_gets_advice_instead_of_an_efficiency() {
    let towed = cycles("x = -t\ny = 0.25 * sin(pi*t)", 8.0, |_| [0.1, 0.0, 0.5]);
    assert!(towed.warnings[0].contains("motion.stream"));
    assert_eq!(towed.means.unwrap().get("efficiency"), None);
}
