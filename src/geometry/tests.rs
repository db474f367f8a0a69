use std::f64::consts::TAU;

use super::*;
use crate::motion::Kinematics;

fn distance(a: Vector, b: Vector) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The plate whose modes are the projection of `curvature`.
fn bent(geometry: PlateGeometry, curvature: impl Fn(f64) -> f64) -> PlateState {
    let mut plate = PlateState::straight(geometry, Kinematics::default());
    for (s, weight) in geometry.quadrature(8) {
        for (amplitude, mode) in plate.amplitudes.iter_mut().zip(geometry.curvatures(s)) {
            *amplitude += weight * mode * curvature(s);
        }
    }
    plate
}

#[test]
fn an_even_curvature_gives_a_circle_that_is_tangent_at_the_pivot() {
    for pivot in [0.0, 0.3, 1.0] {
        let geometry = PlateGeometry::new(2.0, pivot, 4);
        let mut outline = Stations::outline(geometry);
        outline.place(&bent(geometry, |_| TAU));
        let radius = 2.0 / TAU;
        for (j, s) in outline.fractions.iter().enumerate() {
            let (sin, cos) = (TAU * (s - pivot)).sin_cos();
            let exact = [2.0 * (pivot - 0.5) + radius * sin, radius * (1.0 - cos)];
            assert!(distance(outline.positions[j], exact) < 1e-6, "{pivot} {s}");
            assert!(distance(outline.tangents[j], [cos, sin]) < 1e-12);
        }
    }
}

#[test]
fn velocities_and_accelerations_are_derivatives_of_positions() {
    for pivot in [-0.5, 0.4, 1.0] {
        let geometry = PlateGeometry::new(0.7, pivot, 6);
        let rates = bent(geometry, |s| (3.0 * s).cos()).amplitudes;
        // The pivot and the shape move steadily.
        let at = |time: f64| {
            let (angle, arm) = (0.4 + 1.3 * time, 0.7 * (0.5 - pivot));
            let (sin, cos) = angle.sin_cos();
            let plate = PlateState {
                frame: Kinematics {
                    position: [0.2 * time + arm * cos, arm * sin],
                    velocity: [0.2 - 1.3 * arm * sin, 1.3 * arm * cos],
                    angle,
                    angular_velocity: 1.3,
                },
                rates,
                ..bent(geometry, |s| 2.0 - s * s + time * (3.0 * s).cos())
            };
            let mut stations = Stations::new(geometry, [0.0, 0.25, 0.8, 1.0]);
            stations.place(&plate).differentiate();
            (stations, plate.velocities())
        };
        let h = 1e-5;
        let [(before, _), (now, velocities), (after, _)] = [-h, 0.0, h].map(at);
        for j in 0..4 {
            let slope = |a: Vector, b: Vector| [0, 1].map(|i| (b[i] - a[i]) / (2.0 * h));
            let velocity = slope(before.positions[j], after.positions[j]);
            assert!(distance(now.velocities[j], velocity) < 1e-8);
            let acceleration = slope(before.velocities[j], after.velocities[j]);
            assert!(distance(now.centripetal[j], acceleration) < 1e-8);
            let terms = || now.jacobian(j).iter().zip(velocities);
            let summed = [0, 1].map(|i| terms().map(|(part, rate)| part[i] * rate).sum());
            assert!(distance(now.velocities[j], summed) < 1e-13);
        }
    }
}
