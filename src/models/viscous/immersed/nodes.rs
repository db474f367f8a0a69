//! The few markers of a plate through which it feels the other plates.
//!
//! A neighbour's flow varies along the plate on the scale of the gap. So it is found at nodes that
//! are a fraction of the gap apart, and interpolated by cubics. In a narrow gap every marker is a node.

use std::ops::Range;

use super::kernel::Marker;

/// The nodes' spacing over the gap.
const SPACING: f64 = 0.3;

/// Even a distant plate has this many intervals between nodes.
const FEWEST_INTERVALS: f64 = 5.0;

pub struct Nodes {
    /// Which of the plate's markers they are, rising. A lone plate has none.
    markers: Vec<f64>,
    /// The least distance to another plate's marker, in cells, and that plate.
    pub gap: (f64, usize),
    /// Each marker's squared distance from the other plates; then the intervals wanted up to it.
    work: Vec<f64>,
}

impl Nodes {
    pub fn new(markers: usize) -> Self {
        Self {
            markers: Vec::with_capacity(markers),
            gap: (f64::INFINITY, 0),
            work: vec![0.0; markers],
        }
    }

    /// For plate `index` of `plates`, which are ranges of `markers`.
    pub fn choose(&mut self, index: usize, plates: &[Range<usize>], markers: &[Marker]) {
        self.markers.clear();
        if plates.len() == 1 {
            return;
        }
        let ours = &markers[plates[index].clone()];
        let (spacing, last) = (distance(&ours[0], &ours[1]), ours.len() - 1);
        let far = spacing * last as f64 / (FEWEST_INTERVALS * SPACING);
        self.measure_gaps(index, plates, markers, far);

        let density = |square: f64| (spacing / (SPACING * square.sqrt().min(far))).min(1.0);
        let (mut before, mut total) = (density(self.work[0]), 0.0);
        self.work[0] = 0.0;
        for entry in &mut self.work[1..] {
            let here = density(*entry);
            total += 0.5 * (before + here);
            (*entry, before) = (total, here);
        }
        // The odd offsets keep round-off from deciding a tie.
        let intervals = (total - 0.013).ceil();
        for k in 0..=intervals as usize {
            let goal = total * k as f64 / intervals;
            let is_past = |i: &usize| 0.513 * self.work[*i] + 0.487 * self.work[i + 1] > goal;
            let from = self.markers.last().map_or(0, |&index| index as usize);
            self.markers
                .push((from..last).find(is_past).unwrap_or(last) as f64);
            self.markers.dedup();
        }
    }

    /// Gaps beyond `far` are not measured.
    fn measure_gaps(&mut self, index: usize, plates: &[Range<usize>], all: &[Marker], far: f64) {
        let ours = &all[plates[index].clone()];
        self.gap = (f64::INFINITY, 0);
        self.work.fill(f64::INFINITY);
        for (other, range) in plates.iter().enumerate().filter(|(k, _)| *k != index) {
            let theirs = &all[range.clone()];
            let middle = &theirs[theirs.len() / 2];
            let reach = far + 0.6 * distance(&theirs[0], &theirs[1]) * theirs.len() as f64;
            for (marker, least) in ours.iter().zip(&mut self.work) {
                if squared_distance(marker, middle) < reach * reach {
                    let squares = theirs.iter().map(|to| squared_distance(marker, to));
                    let square = squares.fold(f64::INFINITY, |a, b| if b < a { b } else { a });
                    *least = least.min(square);
                    if square.sqrt() < self.gap.0 {
                        self.gap = (square.sqrt(), other);
                    }
                }
            }
        }
    }

    pub fn count(&self) -> usize {
        self.markers.len()
    }

    /// The nodes, among their plate's `markers`.
    pub fn of<'a>(&self, markers: &'a [Marker]) -> impl Iterator<Item = &'a Marker> {
        self.markers.iter().map(|&index| &markers[index as usize])
    }

    /// The nodes that a `marker` interpolates from, each with its weight.
    pub fn weights(&self, marker: usize) -> impl Iterator<Item = (usize, f64)> {
        cubic_weights(&self.markers, marker as f64)
    }
}

/// Lagrange's weights at a point, for the four nearest of some rising `nodes`, or all if fewer.
pub fn cubic_weights(nodes: &[f64], at: f64) -> impl Iterator<Item = (usize, f64)> {
    let (count, next) = (
        nodes.len().min(4),
        nodes.partition_point(|&node| node <= at),
    );
    let first = next.saturating_sub(2).min(nodes.len() - count);
    (first..first + count).map(move |k| {
        let others = (first..first + count).filter(|&other| other != k);
        let factors = others.map(|other| (at - nodes[other]) / (nodes[k] - nodes[other]));
        (k, factors.product())
    })
}

fn squared_distance(a: &Marker, b: &Marker) -> f64 {
    (a.position[0] - b.position[0]).powi(2) + (a.position[1] - b.position[1]).powi(2)
}

fn distance(a: &Marker, b: &Marker) -> f64 {
    squared_distance(a, b).sqrt()
}
