//! Merging the far wake.

use super::*;
use crate::models::inviscid::estimate;
use crate::models::inviscid::free::FreeSheets;
use crate::models::inviscid::merging::Merging;

/// Merging begins after 5,200 points at the default, and here at t = 5.2 after 520.
fn early(merge_tolerance: f64) -> InviscidSettings {
    InviscidSettings {
        dt: 0.02,
        merge_tolerance,
        ..InviscidSettings::FITTED
    }
}

#[test]
fn merging_keeps_circulation_impulse_and_its_rate() {
    let (_, model) = run(&early(0.0), Motion::heave(0.3, 2.0), 8.0);
    let Inviscid {
        mut free,
        past: mut history,
        ..
    } = model.model;
    let moments = |free: &FreeSheets, velocities: &[Vec<[f64; 2]>]| {
        let mut strengths = Vec::new();
        free.find_strengths(&mut strengths);
        let sum = |values: &[[f64; 2]], axis: usize| {
            values
                .iter()
                .zip(&strengths)
                .map(|(v, c)| v[axis] * c)
                .sum()
        };
        let total: f64 = strengths.iter().sum();
        [
            total,
            sum(&free.positions, 0),
            sum(&free.positions, 1),
            sum(&velocities[1], 0),
            sum(&velocities[2], 1),
        ]
    };
    let (before, count) = (moments(&free, &history.velocities), free.positions.len());
    let mut merging = Merging::default();
    merging.protect([[-0.5, 0.0], [0.5, 0.0]].into_iter(), 0.0);
    for _ in 0..6 {
        merging.merge(1e-4, &mut free, &mut history.velocities[1..]);
    }
    assert!(free.positions.len() < count / 2);
    for (after, before) in moments(&free, &history.velocities).into_iter().zip(before) {
        assert_near(after, before, 1e-12);
    }
}

#[test]
fn a_travelling_plate_keeps_its_forces_with_a_wake_that_stops_growing() {
    let motion = Motion::pitch(0.2, 2.0);
    let (whole, _) = run(&early(0.0), motion.clone(), 14.0);
    let (merged, mut model) = run(&early(1e-4), motion.clone(), 14.0);
    assert_eq!(merged[..259], whole[..259]);
    assert!(difference(&merged[500..], &whole[500..]) < 0.01);
    assert!(roughness(&merged[250..]) < 1.2 * roughness(&whole[250..]));

    let count = model.free.positions.len();
    advance(&mut model, 1400);
    let expected =
        estimate(&early(1e-4), &[(PlateGeometry::STRAIGHT, motion)], 42.0).elements as usize;
    let found = model.free.positions.len();
    assert!(
        found < 2 * count && found < expected && expected < 3 * found,
        "{count} {found} {expected}"
    );
}

#[test]
fn a_plate_that_stays_among_its_vortices_keeps_them() {
    let [whole, merged] =
        [0.0, 1e-4].map(|tolerance| run(&early(tolerance), Motion::oscillation(3.0), 8.0).0);
    assert!(difference(&merged, &whole) < 1e-9);
}
