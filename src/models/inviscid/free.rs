//! The free sheets: chains of points that leave the edges, one a step. Every rank holds them whole.

use std::ops::Range;

use super::edge::Edge;
use super::segment::Segment;
use super::{Vector, reset};

/// The blob size at an edge, as a fraction of δ.
const EDGE_BLOB: f64 = 1e-3;
/// This many δ along a sheet, the taper has ended to round-off.
const TAPER_LENGTH: f64 = 6.0;

/// A point's place in its sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SheetLink {
    pub edge: Edge,
    /// The point at the other end of its segment, or itself if it has none.
    pub older: usize,
    /// Circulation that is at the point itself, where segments have been cut for merging.
    pub lump: f64,
}

/// The points of all sheets in order of birth, so that the newest, at the edges, are the last.
pub struct FreeSheets {
    pub edges: &'static [Edge],
    pub delta: f64,
    pub positions: Vec<Vector>,
    /// The circulation of each point's segment.
    pub circulations: Vec<f64>,
    pub links: Vec<SheetLink>,
    /// All the circulation that each edge has shed.
    pub shed: [f64; 2],
    /// All that the sheets have since lost to the wall.
    pub absorbed: f64,
    /// How many δ each point is along its sheet, as far as the taper reaches.
    arcs: Vec<f64>,
}

impl FreeSheets {
    /// Sheets of no length: a point at each of `edges`.
    pub fn new(edges: &'static [Edge], delta: f64) -> Self {
        let mut sheets = Self {
            edges,
            delta,
            positions: Vec::new(),
            circulations: Vec::new(),
            links: Vec::new(),
            shed: [0.0; 2],
            absorbed: 0.0,
            arcs: Vec::new(),
        };
        sheets.extend_to_edges();
        sheets
    }

    /// The points at the edges.
    pub fn newest(&self) -> Range<usize> {
        self.positions.len() - self.edges.len()..self.positions.len()
    }

    /// How many of the points there were `age` steps ago.
    pub fn count_before(&self, age: usize) -> usize {
        self.positions.len().saturating_sub(age * self.edges.len())
    }

    /// All the circulation that is in the sheets.
    pub fn total(&self) -> f64 {
        self.shed[0] + self.shed[1] - self.absorbed
    }

    /// Adds a point at each edge, and so a segment, as yet without circulation.
    pub fn extend_to_edges(&mut self) {
        for &edge in self.edges {
            let point = self.positions.len();
            self.positions.push(edge.position());
            self.circulations.push(0.0);
            self.links.push(SheetLink {
                edge,
                older: point.checked_sub(self.edges.len()).unwrap_or(point),
                lump: 0.0,
            });
        }
    }

    /// Gives each edge's newest segment its circulation.
    pub fn shed(&mut self, circulations: [f64; 2]) {
        for (point, &edge) in self.newest().zip(self.edges) {
            self.circulations[point] = circulations[edge as usize];
            self.shed[edge as usize] += circulations[edge as usize];
        }
    }

    /// Each point's circulation as a blob: its own, and half that of the segments on either side.
    pub fn find_strengths(&self, strengths: &mut Vec<f64>) {
        strengths.resize(self.links.len(), 0.0);
        for (point, (link, circulation)) in self.links.iter().zip(&self.circulations).enumerate() {
            strengths[point] = link.lump + 0.5 * circulation;
            strengths[link.older] += 0.5 * circulation;
        }
    }

    /// Walks out from the edges, as [`FreeSheets::segment`] needs after the points have moved.
    pub fn measure_arcs(&mut self) {
        reset(&mut self.arcs, self.positions.len(), TAPER_LENGTH);
        for mut point in self.newest() {
            let mut arc = 0.0;
            while let Some(segment) = self.untapered(point).filter(|_| arc < TAPER_LENGTH) {
                self.arcs[point] = arc;
                arc += segment.squared_length().sqrt() / self.delta;
                point = self.links[point].older;
            }
        }
    }

    /// A point's segment, if it has one, with the tapered blob size
    /// δ₀ + (δ − δ₀)(1 − exp(−s²/δ²)) at the arc length s of its middle.
    #[inline]
    pub fn segment(&self, point: usize) -> Option<Segment> {
        let mut segment = self.untapered(point)?;
        if self.arcs[point] < TAPER_LENGTH {
            let middle = self.arcs[point] + 0.5 * (segment.squared_length().sqrt() / self.delta);
            segment.core *= (1.0 - (1.0 - EDGE_BLOB) * (-middle * middle).exp()).powi(2);
        }
        Some(segment)
    }

    #[inline]
    fn untapered(&self, point: usize) -> Option<Segment> {
        let older = self.links[point].older;
        let (start, end) = (self.positions[point], self.positions[older]);
        (older != point).then(|| Segment {
            start,
            span: [end[0] - start[0], end[1] - start[1]],
            circulation: self.circulations[point],
            core: self.delta * self.delta,
        })
    }
}
