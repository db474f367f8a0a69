//! Plates with no fluid, against exact solutions.

use std::f64::consts::TAU;

use super::*;
use crate::models::{Response, StepHistory};

/// Steps the plate of `settings` until `end`, and gives each step's time and right edge.
fn in_vacuum(settings: &str, dt: f64, end: f64) -> (Vec<(f64, [f64; 2])>, Body) {
    let settings = Vec::from_iter(settings.split_whitespace().map(String::from));
    let case =
        crate::case::parse("[motion]\nkind = fixed\nstream = 0\npivot = 0", &settings).unwrap();
    let mut bodies = [Body::new(&case.plates[0], &case.stream, 0.0)];
    let mut response = Response::new([case.plates[0].responding()]);
    let mut history = StepHistory::starting(vec![bodies[0].plate]);
    let (mut newton, mut path) = (Newton::new(&response), Vec::new());
    while history.time < end {
        history.push(history.time + dt, dt);
        bodies[0].extrapolate(history.time, history.bdf2());
        newton.solve(&mut bodies, &mut response);
        bodies[0].accept(history.bdf2());
        bodies[0].record(&history, &[0.0; _]);
        path.push((history.time, bodies[0].points().last().unwrap()));
    }
    let [body] = bodies;
    (path, body)
}

/// The ω within 5% of `near` at which the edge's y has the most power.
fn spectral_peak(path: &[(f64, [f64; 2])], near: f64) -> f64 {
    let end = path[path.len() - 1].0;
    let power = |omega: f64| {
        let sum = |phase: f64| -> f64 {
            let window = |time: f64| (1.0 - (TAU * time / end).cos()).powi(2);
            (path
                .iter()
                .map(|(time, edge)| window(*time) * edge[1] * (omega * time + phase).cos()))
            .sum()
        };
        sum(0.0).hypot(sum(TAU / 4.0))
    };
    let tried = (-100..=100).map(|i| near * (1.0 + 5e-4 * f64::from(i)));
    let powers = tried.map(|omega| (power(omega), omega));
    powers.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
}

#[test]
fn a_cantilever_vibrates_at_euler_and_bernoullis_frequencies() {
    let beam = "body.mass=2 body.bending=2 body.start_bend=0.1 body.spectral_radius=0.9";
    let (path, _) = in_vacuum(beam, 1e-3, 12.0);
    for exact in [3.516_02, 22.034_5, 61.697_2] {
        let found = spectral_peak(&path, exact);
        println!("cantilever: {found:.3} against {exact:.3}");
        assert!((found / exact - 1.0).abs() < 1.1e-3, "{found} {exact}");
    }
    // Each half of a beam that is clamped in the middle is a cantilever of its own.
    let (path, _) = in_vacuum(&format!("{beam} motion.pivot=0.5"), 1e-3, 4.0);
    assert!((spectral_peak(&path, 14.064) / 14.064 - 1.0).abs() < 1.1e-3);
    let (path, _) = in_vacuum(&format!("{beam} body.free=angle"), 1e-3, 8.0);
    assert!((spectral_peak(&path, 15.418) / 15.418 - 1.0).abs() < 1.1e-3);
}

/// The elastica EI θ″ = w (1 − s) cos θ, shot from the free edge by Runge-Kutta.
fn hanging_edge(load: f64) -> [f64; 2] {
    let shoot = |tip: f64| {
        let rate = |r: f64, [angle, turn, ..]: [f64; 4]| {
            [turn, load * r * angle.cos(), angle.cos(), angle.sin()]
        };
        (0..2000).fold([tip, 0.0, 0.0, 0.0], |y, i| {
            let (r, h) = (f64::from(i) / 2000.0, 1.0 / 2000.0);
            let half = [0, 1, 2, 3].map(|k| y[k] + 0.5 * h * rate(r, y)[k]);
            [0, 1, 2, 3].map(|k| y[k] + h * rate(r + 0.5 * h, half)[k])
        })
    };
    let tip = (0..50).fold([-1.57, 0.0], |[low, high], _| {
        match shoot(0.5 * (low + high))[0] > 0.0 {
            true => [low, 0.5 * (low + high)],
            false => [0.5 * (low + high), high],
        }
    });
    [shoot(tip[0])[2], shoot(tip[0])[3]]
}

#[test]
fn a_cantilever_hangs_as_the_elastica() {
    for load in [2.0, 6.0, 30.0] {
        let beam =
            format!("body.mass=1 body.bending=1 body.bending_damping=0.3 body.weight={load}");
        let (path, _) = in_vacuum(&beam, 0.01, 15.0);
        let ([x, y], exact) = (path[path.len() - 1].1, hanging_edge(load));
        println!(
            "weight {load}: ({x:.5}, {y:.5}) against ({:.5}, {:.5})",
            exact[0], exact[1]
        );
        assert!((x - exact[0]).hypot(y - exact[1]) < 1e-5);
    }
}

#[test]
fn a_beam_that_tumbles_in_a_vacuum_keeps_its_momentum_and_its_energy() {
    let beam = "body.mass=1 body.bending=0.05 body.start_bend=120 body.free=x,y,angle \
                body.start_velocity_angle=100 motion.pivot=0.3 body.spectral_radius=0.9";
    let momentum = |end: f64| {
        let (_, body) = in_vacuum(beam, 1e-3, end);
        assert_eq!(body.warnings("").find(|text| text.contains("energy")), None);
        // The kinetic energy in a stream is linear in it, with the momentum as its slope.
        let kinetic = |stream| body.inertia.energy(stream, 0.0)[0];
        let [x, y] =
            [[1.0, 0.0], [0.0, 1.0]].map(|stream| kinetic(stream) - kinetic([0.0; 2]) - 0.5);
        [x, y, kinetic([0.0; 2]) + body.bending_energy()]
    };
    let (first, last) = (momentum(0.0), momentum(3.0));
    assert!(
        (first[0] - last[0]).hypot(first[1] - last[1]) < 1e-3,
        "{first:?} {last:?}"
    );
    assert!(
        (last[2] / first[2] - 1.0).abs() < 0.02,
        "{first:?} {last:?}"
    );
}

#[test]
fn the_scheme_damps_a_spring_as_its_spectral_radius_says_and_warns_of_it() {
    for radius in [0.0, 0.3, 0.6] {
        let spring = "body.free=y body.mass=1 body.stiffness_y=1 body.start_y=1";
        let (path, body) = in_vacuum(
            &format!("{spring} body.spectral_radius={radius}"),
            0.1,
            400.0,
        );
        // Of a sampled sine wave, from three values in a row.
        let squared = |i: usize| path[i].1[1].powi(2) - path[i - 1].1[1] * path[i + 1].1[1];
        let decay = (squared(100) / squared(3900)).ln() / 2.0 / 380.0;
        let expected = 1e-3 / 4.0 * ((1.0 - radius) / (1.0_f64 + radius)).powi(3);
        assert!((decay / expected - 1.0).abs() < 0.03, "{decay} {expected}");
        assert_eq!(body.warnings("").count(), usize::from(radius < 0.5));
    }
}
