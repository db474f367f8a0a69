//! The fast sum against the direct one.

use std::f64::consts::TAU;

use super::interactions::InteractionList;
use super::*;
use crate::models::inviscid::tests::{defaults, run};
use crate::models::inviscid::tree::Tree;
use crate::motion::Motion;

/// The largest error as a fraction of the stated bound's scale, and of the largest speed.
fn errors(blobs: &[Blob], delta: f64, tolerance: f64) -> [f64; 2] {
    let blobs: Vec<_> = blobs
        .iter()
        .map(|&blob| Blob {
            core: delta * delta,
            ..blob
        })
        .collect();
    let targets: Vec<_> = blobs.iter().map(|blob| blob.position).collect();
    let mut direct = vec![[0.0; 2]; targets.len()];
    induce(&blobs, &targets, &mut direct);

    let (mut fast, team) = (FastSum::new(delta, tolerance).unwrap(), Team::solo());
    let mut velocities = vec![[0.0; 2]; targets.len()];
    assert!(fast.is_cheaper_than(usize::MAX, &targets));
    let strengths: Vec<_> = blobs.iter().map(|blob| blob.circulation).collect();
    fast.sum(&strengths, &mut velocities, &team);

    let sources: Vec<_> = blobs
        .iter()
        .filter(|blob| blob.circulation != 0.0)
        .collect();
    let (mut of_bound, mut largest_error, mut largest_speed) = (0.0f64, 0.0f64, 0.0f64);
    for (([x, y], [u, v]), exact) in targets.iter().zip(velocities).zip(direct) {
        let speed = |blob: &&Blob| {
            let (dx, dy) = (x - blob.position[0], y - blob.position[1]);
            blob.circulation.abs() / (dx * dx + dy * dy + blob.core).sqrt()
        };
        let error = (u - exact[0]).hypot(v - exact[1]);
        assert!(error.is_finite());
        of_bound = of_bound.max(error * TAU / sources.iter().map(speed).sum::<f64>());
        largest_error = largest_error.max(error);
        largest_speed = largest_speed.max(exact[0].hypot(exact[1]));
    }
    [of_bound, largest_error / largest_speed]
}

/// Sets of points that are hard on a tree or on interpolation.
fn clouds(count: usize) -> Vec<(&'static str, Vec<Blob>)> {
    type Place = fn(f64, f64) -> Vector;
    let shapes: [(_, Place); 8] = [
        ("square", |a, b| [4.0 * a, 4.0 * b]),
        ("line", |a, _| [30.0 * a, 0.0]),
        ("ring", |a, _| [(TAU * a).cos(), (TAU * a).sin()]),
        ("one spot", |_, _| [0.3, -0.7]),
        ("lattice of spots", |a, b| {
            [(5.0 * a).floor(), (5.0 * b).floor()]
        }),
        ("nested scales", |a, b| {
            [(-40.0 * a).exp(), b * (-40.0 * a).exp()]
        }),
        ("outliers", |a, b| [1.0 / (a * a + 1e-8), b / (a + 1e-4)]),
        ("ulps wide", |a, b| [1.0 + 1e-15 * a, 3.0 * b]),
    ];
    let mut random = fastrand::Rng::with_seed(7);
    let mut blob = |place: Place| Blob {
        position: place(random.f64(), random.f64()),
        circulation: random.f64() - 0.5,
        core: 0.0,
    };
    shapes
        .map(|(name, place)| (name, (0..count).map(|_| blob(place)).collect()))
        .into()
}

#[test]
fn rolled_up_sheets_meet_the_tolerance_relative_to_the_largest_speed() {
    for motion in [Motion::heave(0.4, 1.0), Motion::oscillation(1.6)] {
        let (_, model) = run(&defaults(), motion, 5.2);
        let blob = |(&position, &circulation)| Blob {
            position,
            circulation,
            core: 0.0,
        };
        let blobs: Vec<_> = model
            .free
            .positions
            .iter()
            .zip(&model.strengths)
            .map(blob)
            .collect();
        for delta in [0.01, 0.1, 0.5] {
            for tolerance in [1e-2, 1e-4, 1e-6, 1e-10] {
                let errors = errors(&blobs, delta, tolerance);
                assert!(
                    errors[0].max(errors[1]) < tolerance,
                    "{delta} {tolerance} {errors:?}"
                );
            }
        }
    }
}

#[test]
fn awkward_clouds_stay_within_the_bound() {
    for (name, blobs) in clouds(3000) {
        for (delta, tolerance) in [
            (1e-3, 1e-6),
            (0.1, 1e-1),
            (0.1, 1e-6),
            (0.1, 1e-12),
            (2.0, 1e-9),
        ] {
            let [error, _] = errors(&blobs, delta, tolerance);
            assert!(error < tolerance, "{name}, {delta}, {tolerance}: {error}");
        }
    }
}

/// The worst case for the bound, since no errors average out.
#[test]
fn a_single_vortex_in_a_cloud_stays_within_the_bound() {
    let mut worst = 0.0f64;
    for (name, mut blobs) in clouds(1500) {
        for vortex in 0..12 {
            for (index, blob) in blobs.iter_mut().enumerate() {
                blob.circulation = f64::from(index == vortex);
            }
            for (delta, tolerance) in [(1e-3, 1e-3), (0.1, 1e-6)] {
                let [error, _] = errors(&blobs, delta, tolerance);
                assert!(error < tolerance, "{name}, {delta}, {tolerance}: {error}");
                worst = worst.max(error / tolerance);
            }
        }
    }
    assert!(worst > 0.01, "the bound is needlessly slack: {worst}");
}

#[test]
fn the_fast_sum_takes_over_only_where_it_may_and_wins() {
    let is_fast = |count: usize, tolerance: f64| {
        let line: Vec<_> = clouds(count)[1]
            .1
            .iter()
            .map(|blob| blob.position)
            .collect();
        FastSum::new(0.1, tolerance)
            .is_some_and(|mut fast| fast.is_cheaper_than(count * count, &line))
    };
    assert!(is_fast(4000, 1e-6));
    assert!(!is_fast(300, 1e-6));
    assert!(!is_fast(4000, 0.0));
    assert!(!is_fast(4000, 1e-14));
}

fn planned(count: usize) -> (Tree, InteractionList, usize) {
    let points: Vec<_> = clouds(count)[0]
        .1
        .iter()
        .map(|blob| blob.position)
        .collect();
    let (mut tree, mut plan) = (Tree::default(), InteractionList::new(0.1, 1e-6, 10));
    tree.rebuild(&points, 100);
    let work = plan.rebuild(&tree);
    (tree, plan, work)
}

#[test]
fn work_grows_about_as_the_number_of_points() {
    let [(.., few), (.., many)] = [10_000, 100_000].map(planned);
    assert!(many < 15 * few, "{few} {many}");
}

#[test]
fn runs_tile_the_sites_on_any_number_of_ranks() {
    let (tree, mut plan, _) = planned(10_000);
    for ranks in [1, 2, 7, 15_000] {
        plan.balance(&tree, ranks);
        let runs = |kind: usize| (0..ranks).map(move |rank| (rank, kind));
        let sites = runs(0)
            .chain(runs(1))
            .flat_map(|(rank, kind)| plan.shares(rank)[kind].clone());
        assert!(sites.eq(0..tree.sites));
        assert!(plan.shares(0)[0].len().abs_diff(10_000 / ranks) <= 1 + 3000 / ranks);
    }
}

#[test]
fn a_tree_does_not_depend_on_the_one_before_it() {
    let mut used = Tree::default();
    for (name, blobs) in clouds(2000) {
        let points: Vec<_> = blobs.iter().map(|blob| blob.position).collect();
        let mut new = Tree::default();
        new.rebuild(&points, 81);
        used.rebuild(&points, 81);
        assert!(
            new.order == used.order && new.positions == used.positions,
            "{name}"
        );
    }
}
