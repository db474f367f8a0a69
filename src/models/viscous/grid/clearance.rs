//! Where a seven-point stencil fits without crossing the plate or the boundary.

use std::ops::Range;

use super::{Grid, HALO, Line, U, V};

/// Rows of ones where the stencil fits and zeros where it does not, for one component.
pub struct Clearance {
    /// Along x, and along y: in most rows, in those by the plate, and in those by the boundary.
    masks: [[Line; 2]; 2],
    zeros: Line,
    by_plate: [Range<usize>; 2],
    inside: [Range<usize>; 2],
}

impl Clearance {
    pub fn new(grid: &Grid, component: usize) -> Self {
        // Along its own axis, a component has a node on each end of the plate or the domain.
        let [x_face, y_face] = [U, V].map(|axis| usize::from(axis == component));
        let (columns, rows, plate) = (&grid.x.cells, &grid.y.cells, &grid.plate);
        let masks = |inside: Range<usize>, crossing: Range<usize>| {
            [0..0, crossing].map(|crossing| {
                let mut mask = Line::zeros(grid.columns());
                mask[inside.clone()].fill(1.0);
                mask[crossing].fill(0.0);
                mask
            })
        };
        let reach = if plate.is_empty() { 0 } else { HALO };
        Self {
            masks: [
                masks(
                    columns.start + HALO..columns.end - HALO + x_face,
                    plate.start + 1 - HALO..plate.end + HALO - 1,
                ),
                masks(
                    columns.start + x_face..columns.end,
                    plate.start..plate.end + x_face,
                ),
            ],
            zeros: Line::zeros(grid.columns()),
            by_plate: [
                grid.plate_row..grid.plate_row + y_face.min(reach),
                grid.plate_row - reach + y_face..grid.plate_row + reach,
            ],
            inside: [
                rows.start + y_face..rows.end,
                rows.start + HALO..rows.end - HALO + y_face,
            ],
        }
    }

    /// Row j, for a stencil along the axis of `U` or of `V`.
    #[inline(always)]
    pub fn along(&self, axis: usize, j: usize) -> &[f64] {
        if self.inside[axis].contains(&j) {
            &self.masks[axis][usize::from(self.by_plate[axis].contains(&j))]
        } else {
            &self.zeros
        }
    }
}
