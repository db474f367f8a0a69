//! The size and cost of a run.

use super::edge::Edge;
use crate::case::InviscidSettings;
use crate::model::Estimate;

/// Blob pairs that one core with AVX2 sums in a second.
const PAIRS_PER_SECOND: f64 = 2.4e9;
/// What the fast summation costs for each point, in pairs.
const FAST_PAIRS_PER_POINT: f64 = 1800.0;
/// The state and the work space, with room for the arrays to have just doubled.
const BYTES_PER_POINT: u64 = 800;
/// With fewer targets than this, a rank would mostly wait for messages.
const FEWEST_TARGETS_PER_RANK: u64 = 32;

pub fn estimate(settings: &InviscidSettings, end_time: f64) -> Estimate {
    let steps = settings.clock().steps_until(end_time);
    let edges = Edge::shedding(settings.shedding).len() as u64;
    let points = steps.saturating_add(1).saturating_mul(edges);
    let targets = points.saturating_add(settings.plate_nodes as u64);
    Estimate {
        elements: points,
        steps,
        bytes: targets.saturating_mul(BYTES_PER_POINT),
        seconds: work(settings, steps) / PAIRS_PER_SECOND,
        most_ranks: targets.div_ceil(FEWEST_TARGETS_PER_RANK) as usize,
    }
}

/// The cost of the first `steps` steps, in blob pairs.
pub fn work(settings: &InviscidSettings, steps: u64) -> f64 {
    let edges = Edge::shedding(settings.shedding).len() as f64;
    let (points, nodes) = (edges * steps as f64, settings.plate_nodes as f64);
    // A step with N points costs N², or N times a constant once the fast summation takes over.
    let direct = if settings.summation_tolerance > 0.0 {
        points.min(FAST_PAIRS_PER_POINT)
    } else {
        points
    };
    let among_points = direct.powi(3) / 3.0 + direct * (points * points - direct * direct) / 2.0;
    let with_plate = 2.5 * nodes * points * points + 8.0 * nodes * nodes * points;
    (among_points + with_plate) / edges
}
