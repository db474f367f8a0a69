//! The sums and integrals, each against a simpler way to the same number.

use super::assert_near;
use crate::geometry::{PlateGeometry, PlateState};
use crate::models::inviscid::Vector;
use crate::models::inviscid::blobs::{Blob, induce, induce_plainly};
use crate::models::inviscid::bound::BoundSheet;
use crate::models::inviscid::downwash::Downwash;
use crate::models::inviscid::elimination::Elimination;
use crate::models::inviscid::fence::fence;
use crate::models::inviscid::hull::Hull;
use crate::models::inviscid::segment::Segment;
use crate::models::inviscid::surface::Surface;
use crate::simd::with_each;

fn sum_with(
    sources: &[Blob],
    targets: &[Vector],
    sum: impl Fn(&[Blob], &[Vector], &mut [Vector]),
) -> Vec<Vector> {
    let mut velocities = vec![[0.0; 2]; targets.len()];
    sum(sources, targets, &mut velocities);
    velocities
}

/// More sources than a block holds, and an odd number of both them and the targets.
fn scattered() -> (Vec<Blob>, Vec<Vector>) {
    let mut random = fastrand::Rng::with_seed(1);
    let blob = |_| Blob {
        position: [random.f64(), random.f64()],
        circulation: random.f64() - 0.5,
        core: 0.01 * random.f64(),
    };
    let blobs: Vec<_> = (0..601).map(blob).collect();
    let targets = blobs[..37].iter().map(|blob| blob.position).collect();
    (blobs, targets)
}

#[test]
fn the_tuned_sum_matches_the_plain_loop() {
    let (blobs, targets) = scattered();
    let expected = sum_with(&blobs, &targets, induce_plainly);
    let (unfused, others) = with_each(|| sum_with(&blobs, &targets, induce));
    for found in [&unfused, &others[0].1] {
        for (found, expected) in found.as_flattened().iter().zip(expected.as_flattened()) {
            assert_near(*found, *expected, 1e-13);
        }
    }
}

#[test]
fn a_target_gets_the_same_bits_in_any_company_and_at_any_vector_width() {
    let (blobs, targets) = scattered();
    let all = sum_with(&blobs, &targets, induce);
    for run in [0..0, 1..2, 3..14, 30..37] {
        assert_eq!(sum_with(&blobs, &targets[run.clone()], induce), all[run]);
    }
    let (_, sums) = with_each(|| sum_with(&blobs, &targets, induce));
    for (name, sum) in &sums {
        assert_eq!(*sum, sums[0].1, "{name}");
    }
}

/// Segments of all directions, and of lengths and distances from the plate over four decades.
fn segments() -> impl Iterator<Item = Segment> {
    let mut random = fastrand::Rng::with_seed(2);
    (0..300).map(move |_| {
        let mut vector = || {
            let size = 10f64.powf(1.0 - 4.0 * random.f64());
            [(); 2].map(|()| size * (random.f64() - 0.5))
        };
        let (offset, span) = (vector(), vector());
        let start = [0.5 + offset[0], offset[1]];
        let core = (0.003 + 0.1 * random.f64()).powi(2);
        Segment {
            start,
            span,
            circulation: 1.0,
            core,
        }
    })
}

#[test]
fn the_segment_integral_matches_quadrature() {
    const PIECES: usize = 20_000;
    let targets = BoundSheet::new(1.0, 7).collocation;
    let targets = Vec::from_iter(targets.iter().map(|&[x, _]| [x, 0.1 * (x - 0.5)]));
    for segment in segments() {
        let piece = |i: usize| segment.blob((i as f64 + 0.5) / PIECES as f64, 1.0 / PIECES as f64);
        let expected = sum_with(
            &(0..PIECES).map(piece).collect::<Vec<_>>(),
            &targets,
            induce,
        );
        let found = sum_with(&[], &targets, |_, targets, velocities| {
            segment.add_velocity(targets, velocities)
        });
        for (found, expected) in found.as_flattened().iter().zip(expected.as_flattened()) {
            assert_near(*found, *expected, 1e-7);
        }
    }
}

#[test]
fn distant_segments_lose_little_by_being_blobs() {
    let plate = Surface::new(PlateGeometry::STRAIGHT, 40);
    let targets = plate.collocation;
    let mut downwash = Downwash::default();
    for segment in segments() {
        let exact = sum_with(&[], &targets, |_, targets, velocities| {
            segment.add_velocity(targets, velocities)
        });
        let middle = segment.blob(0.5, 1.0).position;
        let found = downwash.of(segment, &plate.outline, &targets);
        for ((&[_, found], [_, exact]), [x, _]) in found.iter().zip(exact).zip(&targets) {
            let distance = ((x - middle[0]).powi(2) + middle[1].powi(2) + segment.core).sqrt();
            assert_near(found, exact, 1e-3 / (std::f64::consts::TAU * distance));
        }
    }
}

#[test]
fn the_bound_sheet_induces_any_normal_velocity_asked_of_it() {
    let mut random = fastrand::Rng::with_seed(3);
    for intervals in [2, 5, 100] {
        let mut bound = BoundSheet::new(1.0, intervals);
        let wanted: Vec<_> = (0..intervals).map(|_| random.f64()).collect();
        bound.solve(wanted.iter().copied(), 0.7);
        let vortex = |node: usize| Blob {
            position: bound.nodes[node],
            circulation: bound.circulation(node),
            core: 0.0,
        };
        let vortices: Vec<_> = (0..=intervals).map(vortex).collect();
        assert_near(
            vortices.iter().map(|blob| blob.circulation).sum(),
            0.7,
            1e-13,
        );
        for ([_, found], wanted) in sum_with(&vortices, &bound.collocation, induce_plainly)
            .iter()
            .zip(wanted)
        {
            assert_near(*found, wanted, 1e-10);
        }
    }
}

#[test]
fn the_fence_stops_only_paths_through_the_plate() {
    // The last ends beyond the edge, but crosses before it.
    for (before, after) in [
        ([0.1, 0.01], [0.2, -0.01]),
        ([0.0, -0.01], [0.0, 0.0]),
        ([0.4, 0.01], [0.6, -0.09]),
    ] {
        let [x, y] = fence(before, after, 1.0).unwrap();
        assert!(x == after[0] && y * before[1] > 0.0 && y.abs() < 1e-6);
    }
    for (before, after) in [
        ([0.6, 0.01], [0.4, -0.09]),
        ([0.5, 0.0], [0.4, -0.1]),
        ([0.0, 0.2], [0.0, 0.1]),
    ] {
        assert_eq!(fence(before, after, 1.0), None);
    }
}

#[test]
fn elimination_solves_systems_of_every_size() {
    let mut random = fastrand::Rng::with_seed(4);
    for size in [1, 3, 4, 5, 8, 23] {
        let entry = |i: usize| 0.2 * random.f64() + f64::from(i.is_multiple_of(size + 1));
        let matrix = Vec::from_iter((0..size * size).map(entry));
        let (mut system, mut vector) = (Elimination::default(), vec![0.0; size]);
        system.reset(size);
        for (index, column) in matrix.chunks(size).enumerate() {
            system.column(index).copy_from_slice(column);
            (0..size).for_each(|row| vector[row] += column[row] * index as f64);
        }
        system.factor();
        system.solve(&mut vector);
        (0..size).for_each(|index| assert_near(vector[index], index as f64, 1e-12));
    }
}

#[test]
fn the_hull_gives_the_distance_to_a_segment_or_a_polygon() {
    let mut hull = Hull::default();
    hull.enclose([[1.0, 0.0], [-1.0, 0.0], [1.0, 0.0], [0.0, 0.0]].into_iter());
    assert_eq!(hull.squared_distance([0.5, -2.0]), 4.0);
    assert_eq!(hull.squared_distance([4.0, 0.0]), 9.0);
    hull.enclose([[2.0, 0.0], [0.5, 0.5], [0.0, 2.0], [0.0, 0.0]].into_iter());
    assert_eq!(hull.squared_distance([0.9, 0.9]), 0.0);
    assert_eq!(hull.squared_distance([2.0, 2.0]), 2.0);
}

#[test]
fn coordinates_follow_a_circular_arc() {
    // Of radius ½, about (−½, ½).
    let geometry = PlateGeometry::new(1.0, 0.0, 4);
    let mut plate = PlateState::straight(geometry, Default::default());
    plate.amplitudes[0] = 2.0;
    let mut surface = Surface::new(geometry, 100);
    surface.place(&plate);
    for (s, d) in [(-0.4f64, 0.1), (0.0, -0.2), (0.31, 1e-3), (0.49, -1e-3)] {
        let (sin, cos) = (2.0 * (s + 0.5)).sin_cos();
        let point = [-0.5 + (0.5 - d) * sin, 0.5 - (0.5 - d) * cos];
        let found = surface.outline.coordinates_within(0.3, point).unwrap();
        assert_near(found[0], s, 5e-3);
        assert_near(found[1], d, 1e-4);
        let back = surface.outline.point([found[0], 1e-9]);
        assert_near(
            surface.outline.coordinates_within(0.3, back).unwrap()[1],
            1e-9,
            1e-12,
        );
    }
    assert_near(surface.curvature(30), 2.0, 1e-3);
}
