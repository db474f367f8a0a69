use std::f64::consts::PI;

use super::blobs::vorticity;
use super::field::Blob;
use super::scale::{colour, position};
use super::*;

#[test]
fn a_blob_has_its_peak_and_its_circulation() {
    let (position, circulation, delta) = ([100.3, -0.2], -1.5, 0.1);
    let view = Area::new([97.0, -3.0], [7.0, 6.0]);
    let field = vorticity(
        &[vec![Blob {
            position,
            circulation,
        }]],
        delta,
        view,
        0.0,
    );
    let peak = circulation / (PI * delta * delta);
    assert!((field.at(position).unwrap() / peak - 1.0).abs() < 1e-3);
    let total: f64 = field
        .inner_points()
        .map(|(_, value, area)| value * area)
        .sum();
    assert!((total / circulation - 1.0).abs() < 0.01, "{total}");
}

#[test]
fn the_scale_runs_from_a_sixteenth_to_1024_with_anticlockwise_red() {
    let positions = [-5000.0, -8.0, -0.0625, 0.01, 8.0, 1024.0].map(position);
    assert_eq!(positions, [-1.0, -0.5, 0.0, 0.0, 0.5, 1.0]);
    let [red, _, blue] = colour(Some(8.0));
    assert!(red > blue && colour(Some(f64::INFINITY)) == diverging(1.0));
}

#[test]
fn the_view_holds_a_short_wake_and_follows_the_plate_along_a_long_one() {
    let plate = |x: f64| Area::new([x, 0.0], [1.0, 0.0]);
    let wake = |length: f64| {
        let extents = |length: f64| [plate(-length), Area::new([-length, -1.0], [length, 2.0])];
        Camera::covering(&[1.0, length].map(extents))
    };
    let short = wake(5.0).view(plate(-5.0));
    assert!(short.x.contains(-5.0) && short.x.contains(0.0));
    assert_eq!(short, wake(5.0).view(plate(-1.0)));
    assert!(wake(100.0).view(plate(-5.5)).x.contains(0.0));
    let long = wake(100.0).view(plate(-100.0));
    assert!(long.x.contains(-100.0) && long.x.contains(-90.0) && !long.x.contains(-80.0));
}

#[test]
fn the_view_holds_plates_that_are_further_apart_than_the_longest_wake() {
    let school = |x: f64| Area::new([x, 0.0], [30.0, 1.0]);
    let camera = Camera::covering(&[0.0, -100.0].map(|x| [school(x); 2]));
    let view = camera.view(school(-100.0));
    assert_eq!(view.union(school(-100.0)), view);
}
