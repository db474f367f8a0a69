use std::f64::consts::TAU;

use super::*;
use crate::motion::Ramp;

fn even(rows: usize, end: f64) -> Vec<f64> {
    (0..=rows).map(|i| end * i as f64 / rows as f64).collect()
}

fn fit(
    times: &[f64],
    function: impl FnMut(f64) -> f64,
    periodic: bool,
    smoothing: Smoothing,
) -> Curve {
    let values: Vec<f64> = times.iter().copied().map(function).collect();
    let samples = Samples {
        times,
        values: &values,
        order: 2,
        periodic,
        least_noise: 0.0,
    };
    Curve::fit(samples, smoothing)
}

/// The relative L1 error of a curve's acceleration from 0 to `end`.
fn acceleration_error(curve: &Curve, exact: impl Fn(f64) -> f64, end: f64) -> f64 {
    let sum = |f: &dyn Fn(f64) -> f64| even(1999, end).into_iter().map(|t| f(t).abs()).sum::<f64>();
    sum(&|t| curve.at(t)[2] - exact(t)) / sum(&exact)
}

#[test]
fn a_cubic_is_reproduced_through_uneven_times_and_beyond() {
    for times in [
        &[0.0, 0.1, 0.7, 1.0][..],
        &[0.0, 0.3, 0.35, 0.5, 0.9, 0.91, 1.0],
    ] {
        let curve = fit(times, |t| t * t * t - t * t + 2.0, false, Smoothing::Off);
        for t in even(11, 1.1) {
            let [_, rate, acceleration] = curve.at(t);
            assert!((rate - (3.0 * t * t - 2.0 * t)).abs() < 1e-11);
            assert!((acceleration - (6.0 * t - 2.0)).abs() < 1e-10);
            let integral = t.powi(4) / 4.0 - t.powi(3) / 3.0 + 2.0 * t;
            assert!((curve.integral(t) - integral).abs() < 1e-12);
        }
    }
}

#[test]
fn a_cycle_repeats_with_continuous_acceleration() {
    let stroke = |t: f64| (TAU * t + 1.0).sin() + 3.0 * t;
    for (rows, smoothing) in [(5, Smoothing::Off), (200, Smoothing::Cutoff(0.1))] {
        let curve = fit(&even(rows, 1.0), stroke, true, smoothing);
        let (before, after) = (curve.at(2.0 - 1e-12), curve.at(2.0 + 1e-12));
        for order in 0..3 {
            assert!(
                (before[order] - after[order]).abs() < 1e-3,
                "{before:?} {after:?}"
            );
        }
        assert!((curve.at(7.2)[0] - stroke(7.2)).abs() < 1e-5);
    }
}

#[test]
fn a_varying_stream_carries_the_plate_back_by_its_integral() {
    let speed = fit(
        &even(100, 1.0),
        |t| 1.0 + (TAU * t).cos(),
        true,
        Smoothing::Off,
    );
    let curves = Curves {
        speed: Some(speed),
        ..Curves::default()
    };
    let state = Motion::from_curves(curves, 1.0, 0.5, Stream::steady([0.5, 0.0])).at(2.25);
    assert!((state.position[0] + 1.5 * 2.25 + 1.0 / TAU).abs() < 1e-7);
    assert!((state.velocity[0] + 1.5).abs() < 1e-7);
}

#[test]
fn smoothing_halves_a_wave_of_the_cutoff_period() {
    for (period, gain) in [(0.25, 1.0 / 65.0), (0.5, 0.5), (1.0, 64.0 / 65.0)] {
        let wave = |t: f64| (TAU * t / period).cos();
        let curve = fit(&even(4000, 10.0), wave, false, Smoothing::Cutoff(0.5));
        assert!(
            (curve.at(5.0)[0] - gain).abs() < 5e-3,
            "{period}: {:?}",
            curve.at(5.0)
        );
    }
}

#[test]
fn automatic_smoothing_recovers_a_rounded_ramp_at_any_sampling_rate() {
    let ramp = Motion::pitch_up(Ramp::at_rate(0.4), 0.5);
    let rounded = |t| (ramp.at(t).angle.to_degrees() * 100.0).round().to_radians() / 100.0;
    let exact = |t: f64| (ramp.at(t + 1e-6).angular_velocity - ramp.at(t).angular_velocity) / 1e-6;
    for rows in [150, 300, 3000, 30_000] {
        let times = even(rows, 3.0);
        let error =
            |smoothing| acceleration_error(&fit(&times, rounded, false, smoothing), exact, 3.0);
        let (raw, smoothed) = (error(Smoothing::Off), error(Smoothing::Automatic));
        assert!(
            raw > 0.3 && smoothed < 0.08,
            "{rows} rows: {raw}, {smoothed}"
        );
    }
}

#[test]
fn automatic_smoothing_keeps_detail_that_stands_above_the_noise() {
    let mut random = fastrand::Rng::with_seed(1);
    let waves = [(1.0, TAU), (0.01, 12.0 * TAU)];
    let motion = |t: f64| waves.iter().map(|(a, w)| a * (w * t).sin()).sum::<f64>();
    let exact = |t: f64| {
        waves
            .iter()
            .map(|(a, w)| -a * w * w * (w * t).sin())
            .sum::<f64>()
    };
    for (noise, tolerance) in [(0.0, 0.01), (1e-3, 0.1)] {
        let noisy = |t| motion(t) + noise * (random.f64() - 0.5);
        let curve = fit(&even(2000, 2.0), noisy, false, Smoothing::Automatic);
        let error = acceleration_error(&curve, exact, 2.0);
        assert!(error < tolerance, "noise {noise}: {error}");
    }
}

#[test]
fn smoothing_bridges_a_long_gap() {
    let mut times = even(500, 1.0);
    times.extend([50.0, 100.0]);
    let curve = fit(&times, |t| t * t, false, Smoothing::Cutoff(0.02));
    assert!(
        (curve.at(75.0)[1] - 150.0).abs() < 1e-2,
        "{:?}",
        curve.at(75.0)
    );
}
