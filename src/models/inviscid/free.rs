//! The free sheets: chains of points that leave the edges, one a step. Every rank holds them whole.

use std::iter::zip;
use std::ops::Range;

use super::edge::{Edge, SheetId};
use super::lists::reset;
use super::segment::Segment;
use crate::geometry::{Vector, minus};

/// The blob size at an edge, as a fraction of δ.
const EDGE_BLOB: f64 = 1e-3;
/// This many δ along a sheet, the taper has ended to round-off.
const TAPER_LENGTH: f64 = 6.0;

/// A point's place in its sheet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SheetLink {
    pub sheet: SheetId,
    /// The point at the other end of its segment, or itself if it has none.
    pub older: usize,
    /// Circulation that is at the point itself, where segments have been cut for merging.
    pub lump: f64,
}

/// The points of all sheets in order of birth, so that the newest, at the edges, are the last.
pub struct FreeSheets {
    /// In the order in which each step adds their points.
    pub sheets: Vec<SheetId>,
    sheets_per_plate: usize,
    pub delta: f64,
    pub positions: Vec<Vector>,
    /// The circulation of each point's segment.
    pub circulations: Vec<f64>,
    pub links: Vec<SheetLink>,
    /// The sum of the quadrupoles that were lost in merging other points into each.
    pub lost_quadrupoles: Vec<f64>,
    /// How many δ each point is along its sheet, as far as the taper reaches.
    arcs: Vec<f64>,
}

impl FreeSheets {
    /// As yet without points, from the same `edges` of each of the `plates`.
    pub fn new(plates: usize, edges: &[Edge], delta: f64) -> Self {
        let of_plate = |plate| edges.iter().map(move |&edge| SheetId { plate, edge });
        Self {
            sheets: (0..plates).flat_map(of_plate).collect(),
            sheets_per_plate: edges.len(),
            delta,
            positions: Vec::new(),
            circulations: Vec::new(),
            links: Vec::new(),
            lost_quadrupoles: Vec::new(),
            arcs: Vec::new(),
        }
    }

    /// The points at the edges.
    pub fn newest(&self) -> Range<usize> {
        self.positions.len() - self.sheets.len()..self.positions.len()
    }

    /// The segments at the edges of some of the `plates`, each with a unit of circulation.
    pub fn newest_segments(
        &self,
        plates: Range<usize>,
    ) -> impl Iterator<Item = (SheetId, Segment)> {
        let first = |plate: usize| self.newest().start + plate * self.sheets_per_plate;
        (first(plates.start)..first(plates.end)).filter_map(|point| {
            let mut segment = self.segment(point)?;
            segment.circulation = 1.0;
            Some((self.links[point].sheet, segment))
        })
    }

    /// How many of the points there were `age` steps ago.
    pub fn count_before(&self, age: usize) -> usize {
        self.positions.len().saturating_sub(age * self.sheets.len())
    }

    /// Adds a point at each sheet's `edge`, and so a segment, as yet without circulation.
    pub fn extend(&mut self, edge: impl Fn(SheetId) -> Vector) {
        for &sheet in &self.sheets {
            let point = self.positions.len();
            self.positions.push(edge(sheet));
            self.circulations.push(0.0);
            self.lost_quadrupoles.push(0.0);
            self.links.push(SheetLink {
                sheet,
                older: point.checked_sub(self.sheets.len()).unwrap_or(point),
                lump: 0.0,
            });
        }
    }

    /// Gives each sheet's newest segment its `circulation`.
    pub fn shed(&mut self, circulation: impl Fn(SheetId) -> f64) {
        for (point, &sheet) in zip(self.newest(), &self.sheets) {
            self.circulations[point] = circulation(sheet);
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
            span: minus(end, start),
            circulation: self.circulations[point],
            core: self.delta * self.delta,
        })
    }
}
