//! Merges pairs of points in the far wake into one, at their centre of circulation.
//!
//! That keeps circulation and impulse. What is lost is the pair's quadrupole, which for
//! circulations Γ₁ and Γ₂ a distance d apart induces |Γ₁Γ₂/(Γ₁ + Γ₂)| d²/2πr³ at a distance r.

use std::f64::consts::TAU;

use super::free::FreeSheets;
use super::hull::Hull;
use super::lists::{refill, reset};
use super::tree::Tree;
use crate::geometry::{Vector, squared_distance};

/// Nothing within this many chords of where a plate may be is touched.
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
    /// The plates may meet what is within `range` of this.
    hull: Hull,
    range: f64,
    /// Whether each point is in the near field or at an end of a segment.
    linked: Vec<bool>,
    isolated: Vec<usize>,
    isolated_positions: Vec<Vector>,
    /// Those points' distances from where the plates may go.
    distances: Vec<f64>,
    tree: Tree,
    group: Vec<usize>,
    /// Each point's number afterwards.
    numbers: Vec<usize>,
}

impl Merging {
    /// Says where the plates may go: within `range` of the hull of their `corners`.
    pub fn protect(&mut self, corners: impl Iterator<Item = Vector>, range: f64) {
        self.hull.enclose(corners);
        self.range = range;
    }

    /// From there to the nearest of `points`.
    fn distance<const N: usize>(&self, points: [Vector; N]) -> f64 {
        let squares = points.map(|point| self.hull.squared_distance(point));
        squares.into_iter().fold(f64::INFINITY, f64::min).sqrt() - self.range
    }

    /// Merges each point at most once, where that changes the velocity there by no more than
    /// `tolerance`. `history` has the past velocities of all points but the newest.
    pub fn merge(&mut self, tolerance: f64, free: &mut FreeSheets, history: &mut [Vec<Vector>]) {
        self.cut_far_segments(tolerance, free);
        let with_history = history.iter().map(Vec::len).min().unwrap_or(0);
        refill(
            &mut self.isolated,
            (0..with_history).filter(|&i| !self.linked[i]),
        );
        if self.isolated.is_empty() {
            return;
        }
        reset(&mut self.distances, free.positions.len(), 0.0);
        for &point in &self.isolated {
            self.distances[point] = self.distance([free.positions[point]]);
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
                let errors = self
                    .group
                    .iter()
                    .map(|&i| error(free, &self.distances, [i, point]));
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
    fn cut_far_segments(&mut self, tolerance: f64, free: &mut FreeSheets) {
        reset(&mut self.linked, free.positions.len(), false);
        for point in 0..free.positions.len() {
            let older = free.links[point].older;
            let ([x, y], [x0, y0]) = (free.positions[point], free.positions[older]);
            let r = self.distance([[x, y], [0.5 * (x + x0), 0.5 * (y + y0)], [x0, y0]]);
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
        keep(&mut free.lost_quadrupoles, &self.numbers);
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

/// What merging two points would change the velocity at the plates by; infinite if they may not merge.
fn error(free: &FreeSheets, distances: &[f64], pair: [usize; 2]) -> f64 {
    let [a, b] = pair.map(|i| free.links[i].lump);
    let d2 = squared_distance(free.positions[pair[0]], free.positions[pair[1]]);
    let r = distances[pair[0]].min(distances[pair[1]]);
    // The centre of two that nearly cancel is far from both.
    let cancel = 2.0 * (a + b).abs() < a.abs().max(b.abs());
    if cancel || d2 > (WIDEST_ANGLE * r).powi(2) {
        return f64::INFINITY;
    }
    (a * b).abs() * d2 / (TAU * (a + b).abs() * r.powi(3)).max(f64::MIN_POSITIVE)
}

/// Roughly what all the merging so far has changed the velocity at any `point` by.
pub fn velocity_error(free: &FreeSheets, point: Vector) -> f64 {
    let merged = free.lost_quadrupoles.iter().zip(&free.positions);
    let error = |(quadrupole, &position): (&f64, &Vector)| {
        let r2 = squared_distance(position, point) + free.delta * free.delta;
        quadrupole / (TAU * r2 * r2.sqrt())
    };
    merged
        .filter(|(quadrupole, _)| **quadrupole > 0.0)
        .map(error)
        .sum()
}

/// Makes the first point stand for both. Its past velocities become their centre's.
fn join(free: &mut FreeSheets, history: &mut [Vec<Vector>], [first, second]: [usize; 2]) {
    let [a, b] = [first, second].map(|point| free.links[point].lump);
    let weight = if a + b == 0.0 { 0.5 } else { b / (a + b) };
    let lost = (a * weight).abs() * squared_distance(free.positions[first], free.positions[second]);
    free.lost_quadrupoles[first] += free.lost_quadrupoles[second] + lost;
    for values in history.iter_mut().chain([&mut free.positions]) {
        let (p, q) = (values[first], values[second]);
        values[first] = [0, 1].map(|axis| p[axis] + weight * (q[axis] - p[axis]));
    }
    if weight > 0.5 {
        free.links[first].sheet = free.links[second].sheet;
    }
    free.links[first].lump = a + b;
}
