//! The size and cost of a run.

use super::InviscidSettings;
use super::interference::samples_needed;
use super::merging::points_before_merging;
use super::path_length::PathLength;
use crate::geometry::{PlateGeometry, Vector, squared_distance};
use crate::models::Estimate;
use crate::motion::Motion;

/// Blob pairs that one core with AVX2 sums in a second.
const PAIRS_PER_SECOND: f64 = 2.4e9;
/// What the fast summation costs for each point, in pairs.
const FAST_PAIRS_PER_POINT: f64 = 1800.0;
/// The state and the work space, with room for the arrays to have just doubled.
const BYTES_PER_POINT: f64 = 900.0;
/// With fewer targets than this, a rank would mostly wait for messages.
const FEWEST_TARGETS_PER_RANK: usize = 32;
/// The gap between plates, in their chords, for which the interference is costed.
const USUAL_GAP: f64 = 0.5;

/// For `plates` that keep to their motions.
pub fn estimate(
    settings: &InviscidSettings,
    plates: &[(PlateGeometry, Motion)],
    end_time: f64,
) -> Estimate {
    let (steps, n) = (settings.clock().steps_until(end_time), settings.plate_nodes);
    let paths = (plates.iter()).map(|(_, motion)| {
        (
            PathLength::along(motion, end_time),
            motion.at(end_time).position,
        )
    });
    let [most, last] = points(settings, steps, paths.clone(), end_time);

    let gap = if plates.len() > 1 {
        USUAL_GAP
    } else {
        f64::INFINITY
    };
    let samples = |&(geometry, _): &(PlateGeometry, _)| {
        samples_needed(settings, geometry, gap * geometry.chord, plates.len())
    };
    let samples = plates.iter().map(samples).sum::<usize>() as f64;
    let modes = plates
        .iter()
        .map(|(geometry, _)| geometry.modes())
        .sum::<usize>() as f64;
    // A column for each sample and each mode: a flat solve, its velocity, and the elimination.
    let (n, nodes) = (n as f64, n * plates.len());
    let interference = (samples + modes) * (n * n + n * samples + samples * samples / 2.0);
    let floats = samples * (samples + 2.0 * n) + 14.0 * modes * n;
    let pairs = work(settings, steps, paths, end_time) + interference * steps as f64;
    Estimate {
        elements: last as u64,
        steps,
        bytes: ((most + nodes as f64) * BYTES_PER_POINT + 8.0 * floats) as u64,
        seconds: pairs / PAIRS_PER_SECOND,
        most_ranks: (last as usize + nodes).div_ceil(FEWEST_TARGETS_PER_RANK),
    }
}

/// The most points that there are in `steps` steps, and how many are left by merging, judging by
/// each plate's path and position at `time`. A wake is not merged until it has left all the plates.
fn points(
    settings: &InviscidSettings,
    steps: u64,
    plates: impl Iterator<Item = (PathLength, Vector)> + Clone,
    time: f64,
) -> [f64; 2] {
    let (edges, mut shed, mut steady) = (settings.shedding.edges().len() as f64, 0.0, 0.0);
    for (path, position) in plates.clone() {
        let distances = plates
            .clone()
            .map(|(_, other)| squared_distance(position, other));
        let furthest = distances.fold(0.0, f64::max).sqrt();
        shed += edges * (steps as f64 + 1.0);
        steady += edges * path.lifetime_of_points(position, time, 0.5 * furthest) / settings.dt;
    }
    let most = points_before_merging(settings.merge_tolerance)
        .max(steady)
        .min(shed);
    [most, if most < shed { steady } else { shed }]
}

/// The cost of the sheets in the first `steps` steps, in blob pairs.
pub fn work(
    settings: &InviscidSettings,
    steps: u64,
    plates: impl Iterator<Item = (PathLength, Vector)> + Clone,
    time: f64,
) -> f64 {
    let count = plates.clone().count();
    let edges = (count * settings.shedding.edges().len()) as f64;
    let [most, last] = points(settings, steps, plates, time);
    let nodes = (count * settings.plate_nodes) as f64;
    // A step with N points costs N², or N times a constant once the fast summation takes over.
    let direct = |points: f64| match settings.summation_tolerance > 0.0 {
        true => points.min(FAST_PAIRS_PER_POINT),
        false => points,
    };
    let among_points =
        direct(most).powi(3) / 3.0 + direct(most) * (most.powi(2) - direct(most).powi(2)) / 2.0;
    let while_growing = (among_points + 2.5 * nodes * most * most) / edges;
    let while_merging = (steps as f64 + 1.0 - most / edges) * last * (direct(last) + 5.0 * nodes);
    while_growing
        + while_merging
        + (nodes + 7.0 * settings.plate_nodes as f64) * nodes * steps as f64
}
