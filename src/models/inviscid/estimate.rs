//! The size and cost of a run.

use super::InviscidSettings;
use super::merging::points_before_merging;
use super::path_length::PathLength;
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

pub fn estimate(settings: &InviscidSettings, motion: &Motion, end_time: f64) -> Estimate {
    let steps = settings.clock().steps_until(end_time);
    let lifetime =
        PathLength::along(motion, end_time).lifetime_of_points(motion.at(end_time), end_time);
    let [most, last] = points(settings, steps, lifetime);
    Estimate {
        elements: last as u64,
        steps,
        bytes: ((most + settings.plate_nodes as f64) * BYTES_PER_POINT) as u64,
        seconds: work(settings, steps, lifetime) / PAIRS_PER_SECOND,
        most_ranks: (last as usize + settings.plate_nodes).div_ceil(FEWEST_TARGETS_PER_RANK),
    }
}

/// The most points that there are in `steps` steps, and how many are left, if merging leaves as
/// many as are shed in a time of `lifetime`.
fn points(settings: &InviscidSettings, steps: u64, lifetime: f64) -> [f64; 2] {
    let edges = settings.shedding.edges().len() as f64;
    let (shed, steady) = (edges * (steps as f64 + 1.0), edges * lifetime / settings.dt);
    let most = shed.min(points_before_merging(settings.merge_tolerance).max(steady));
    [most, if most < shed { steady } else { shed }]
}

/// The cost of the first `steps` steps, in blob pairs.
pub fn work(settings: &InviscidSettings, steps: u64, lifetime: f64) -> f64 {
    let edges = settings.shedding.edges().len() as f64;
    let [most, last] = points(settings, steps, lifetime);
    let nodes = settings.plate_nodes as f64;
    // A step with N points costs N², or N times a constant once the fast summation takes over.
    let direct = |points: f64| match settings.summation_tolerance > 0.0 {
        true => points.min(FAST_PAIRS_PER_POINT),
        false => points,
    };
    let among_points =
        direct(most).powi(3) / 3.0 + direct(most) * (most.powi(2) - direct(most).powi(2)) / 2.0;
    let while_growing = (among_points + 2.5 * nodes * most * most) / edges;
    let while_merging = (steps as f64 + 1.0 - most / edges) * last * (direct(last) + 5.0 * nodes);
    while_growing + while_merging + 8.0 * nodes * nodes * steps as f64
}
