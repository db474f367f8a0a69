//! One direction of the staggered grid.

use std::ops::Range;

use super::Line;

/// Ghost cells before the first real one, and after the last. Eight make a cache line, so that a
/// row's real cells start on one.
pub const GHOSTS: usize = 8;

/// A line of unknowns, each with a control volume round it.
#[derive(Clone, Debug)]
pub struct Nodes {
    pub position: Line,
    /// The length of each node's control volume.
    pub extent: Line,
    /// 1/extent, or zero for a node on or beyond the boundary, which has no equation.
    pub inverse_extent: Line,
    /// 1/(distance from the node before).
    pub inverse_spacing: Line,
}

#[derive(Clone, Debug)]
pub struct Axis {
    /// The indices of the real cells.
    pub cells: Range<usize>,
    pub centres: Nodes,
    /// Face i is the lower face of cell i.
    pub faces: Nodes,
    /// Cell i − 1's part of the width of the two cells that meet at face i.
    pub lower_share: Line,
    /// The middle of those two cells.
    pub pair_middle: Line,
}

impl Axis {
    /// The symmetric axis that has `half`, rising from zero, as its upper faces.
    pub fn mirrored(half: &[f64]) -> Self {
        let [.., inner, last] = *half else {
            unreachable!("an axis has cells")
        };
        let ghosts = (1..=GHOSTS).map(|k| last + k as f64 * (last - inner));
        let upper: Vec<f64> = half.iter().copied().chain(ghosts).collect();
        let face: Vec<f64> = upper[1..]
            .iter()
            .rev()
            .map(|x| -x)
            .chain(upper.iter().copied())
            .collect();

        let count = face.len() - 1;
        let cells = GHOSTS..count - GHOSTS;
        let each = |value: &dyn Fn(usize) -> f64| Line::from_fn(count, value);
        let before = |i: usize| i.saturating_sub(1);
        let width = each(&|i| face[i + 1] - face[i]);
        let gap = each(&|i| 0.5 * (width[before(i)] + width[i]));
        let is_inner_face = |i| cells.start < i && i < cells.end;
        Self {
            centres: Nodes {
                position: each(&|i| 0.5 * (face[i] + face[i + 1])),
                extent: width.clone(),
                inverse_extent: each(&|i| f64::from(cells.contains(&i)) / width[i]),
                inverse_spacing: each(&|i| 1.0 / gap[i]),
            },
            faces: Nodes {
                position: each(&|i| face[i]),
                extent: gap.clone(),
                inverse_extent: each(&|i| if is_inner_face(i) { 1.0 / gap[i] } else { 0.0 }),
                inverse_spacing: each(&|i| 1.0 / width[before(i)]),
            },
            lower_share: each(&|i| 0.5 * width[before(i)] / gap[i]),
            pair_middle: each(&|i| 0.5 * (face[before(i)] + face[i + 1])),
            cells,
        }
    }

    /// The index of the face at zero.
    pub fn middle(&self) -> usize {
        (self.cells.start + self.cells.end) / 2
    }

    /// The weights of cell i's two neighbours in the Laplacian with no flux through the boundary.
    pub fn couplings(&self, i: usize) -> [f64; 2] {
        [i, i + 1].map(|face| self.faces.inverse_extent[face] * self.centres.inverse_extent[i])
    }
}
