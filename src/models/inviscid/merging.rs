//! Merges pairs of points in the far wake into one, at their centre of circulation.
//!
//! That keeps circulation and impulse. What is lost is the pair's quadrupole, which for
//! circulations Γ₁ and Γ₂ a distance d apart induces |Γ₁Γ₂/(Γ₁ + Γ₂)| d²/2πr³ at a distance r.

use std::f64::consts::TAU;

use super::edge::squared_distance_to_plate;
use super::free::FreeSheets;
use super::tree::Tree;
use super::{Vector, refill, reset};

/// Nothing within this many chords of where the plate may be is touched.
const NEAR_FIELD: f64 = 1.0;
/// A segment may be cut at this many times the tolerance. That leaves the points' motion as it
/// is, and one that comes near the limit is too stretched to say where the sheet lies.
const CUT_ALLOWANCE: f64 = 100.0;
/// A point looks for its partner among at most this many neighbours.
const NEIGHBOURS: usize = 24;
/// The largest d/r, up to which the quadrupole is the error.
const WIDEST_ANGLE: f64 = 0.25;
/// Marks a point that has been merged into another.
const GONE: usize = usize::MAX;

/// How many points are shed before merging begins. A shorter run is cheap as it is.
pub fn points_before_merging(tolerance: f64) -> f64 {
    5.2 / tolerance.sqrt()
}

/// Work space for merging.
#[derive(Default)]
pub struct Merging {
    /// Whether each point is in the near field or at an end of a segment.
    linked: Vec<bool>,
    isolated: Vec<usize>,
    isolated_positions: Vec<Vector>,
    tree: Tree,
    group: Vec<usize>,
    /// Each point's number afterwards.
    numbers: Vec<usize>,
}

impl Merging {
    /// Merges each point at most once, where that changes the velocity within `range` of the plate
    /// by no more than `tolerance`. `history` has the past velocities of all points but the newest.
    pub fn merge(
        &mut self,
        tolerance: f64,
        range: f64,
        free: &mut FreeSheets,
        history: &mut [Vec<Vector>],
    ) {
        self.cut_far_segments(tolerance, range, free);
        let with_history = history.iter().map(Vec::len).min().unwrap_or(0);
        refill(
            &mut self.isolated,
            (0..with_history).filter(|&i| !self.linked[i]),
        );
        if self.isolated.is_empty() {
            return;
        }
        let positions = self.isolated.iter().map(|&point| free.positions[point]);
        refill(&mut self.isolated_positions, positions);
        self.tree.rebuild(&self.isolated_positions, NEIGHBOURS);

        reset(&mut self.numbers, free.positions.len(), 0);
        let nodes = self.tree.nodes.iter();
        for leaf in nodes.filter(|node| node.children.is_none()) {
            let members = self.tree.order[leaf.members.clone()].iter();
            refill(&mut self.group, members.map(|&i| self.isolated[i as usize]));
            self.group.sort_unstable();
            while let Some(point) = self.group.pop() {
                let errors = self.group.iter().map(|&i| error(free, range, [i, point]));
                let best = errors.enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
                if let Some((place, _)) = best.filter(|&(_, error)| error <= tolerance) {
                    join(free, history, [self.group.remove(place), point]);
                    self.numbers[point] = GONE;
                }
            }
        }
        self.compact(free, history);
    }

    /// Leaves the circulation Γ of a far segment at its ends, as the blobs have it, where the
    /// change in the quadrupole, ΓL²/6, is small enough.
    fn cut_far_segments(&mut self, tolerance: f64, range: f64, free: &mut FreeSheets) {
        reset(&mut self.linked, free.positions.len(), false);
        for point in 0..free.positions.len() {
            let older = free.links[point].older;
            let ([x, y], [x0, y0]) = (free.positions[point], free.positions[older]);
            let along = [[x, y], [0.5 * (x + x0), 0.5 * (y + y0)], [x0, y0]];
            let [a, b, c] = along.map(squared_distance_to_plate);
            let r = a.min(b).min(c).sqrt() - range;
            let quadrupole =
                free.circulations[point].abs() * ((x - x0).powi(2) + (y - y0).powi(2)) / 6.0;
            if r < NEAR_FIELD || quadrupole > CUT_ALLOWANCE * tolerance * TAU * r.powi(3) {
                (self.linked[point], self.linked[older]) = (true, true);
            } else {
                let half = 0.5 * std::mem::take(&mut free.circulations[point]);
                free.links[older].lump += half;
                free.links[point].lump += half;
                free.links[point].older = point;
            }
        }
    }

    /// Removes the points that are gone, and keeps the others in order.
    fn compact(&mut self, free: &mut FreeSheets, history: &mut [Vec<Vector>]) {
        let kept = self.numbers.iter_mut().filter(|number| **number != GONE);
        kept.enumerate().for_each(|(new, number)| *number = new);
        keep(&mut free.positions, &self.numbers);
        keep(&mut free.circulations, &self.numbers);
        keep(&mut free.links, &self.numbers);
        for velocities in history {
            keep(velocities, &self.numbers);
        }
        for link in &mut free.links {
            link.older = self.numbers[link.older];
        }
    }
}

fn keep<T>(values: &mut Vec<T>, numbers: &[usize]) {
    let mut numbers = numbers.iter();
    values.retain(|_| numbers.next() != Some(&GONE));
}

/// What merging two points would change the velocity at the plate by; infinite if they may not merge.
fn error(free: &FreeSheets, range: f64, pair: [usize; 2]) -> f64 {
    let [p, q] = pair.map(|i| free.positions[i]);
    let [a, b] = pair.map(|i| free.links[i].lump);
    let d2 = (p[0] - q[0]).powi(2) + (p[1] - q[1]).powi(2);
    let [to_p, to_q] = [p, q].map(squared_distance_to_plate);
    let r = to_p.min(to_q).sqrt() - range;
    // The centre of two that nearly cancel is far from both.
    let cancel = 2.0 * (a + b).abs() < a.abs().max(b.abs());
    if cancel || d2 > (WIDEST_ANGLE * r).powi(2) {
        return f64::INFINITY;
    }
    (a * b).abs() * d2 / (TAU * (a + b).abs() * r.powi(3)).max(f64::MIN_POSITIVE)
}

/// Makes the first point stand for both. Its past velocities become their centre's.
fn join(free: &mut FreeSheets, history: &mut [Vec<Vector>], [first, second]: [usize; 2]) {
    let [a, b] = [first, second].map(|point| free.links[point].lump);
    let weight = if a + b == 0.0 { 0.5 } else { b / (a + b) };
    for values in history.iter_mut().chain([&mut free.positions]) {
        let (p, q) = (values[first], values[second]);
        values[first] = [0, 1].map(|axis| p[axis] + weight * (q[axis] - p[axis]));
    }
    if weight > 0.5 {
        free.links[first].edge = free.links[second].edge;
    }
    free.links[first].lump = a + b;
}
