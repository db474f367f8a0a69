//! The stretched, staggered (MAC) grid.
//!
//! Cell (i, j) holds the pressure at its centre, u on its left face and v on its lower face. An
//! attached plate is a run of v faces, so it has no thickness. Each rank works on a band of whole rows.

mod axis;
mod clearance;
mod field;
mod stretching;
mod vectors;

use std::ops::Range;

pub use axis::{Axis, GHOSTS, Nodes};
pub use clearance::Clearance;
pub use field::{Field, LINE, Line, Row};
pub use vectors::{EightRows, Vectors};

use crate::models::viscous::ViscousSettings;
use crate::parallel::share;

/// Rows that a band keeps of each neighbour's: the reach of a seven-point stencil.
pub const HALO: usize = 3;

/// The fewest rows in a band, so that its halo comes from the next band alone.
pub const FEWEST_ROWS: usize = HALO + 1;

/// Indices into a [`Velocity`].
pub const U: usize = 0;
pub const V: usize = 1;

/// w: the fluid's velocity in the lab frame, resolved along the grid's axes.
pub type Velocity = [Field; 2];

#[derive(Clone, Debug)]
pub struct Grid {
    pub x: Axis,
    pub y: Axis,
    /// The columns of cells that the attached plate spans: none in an immersed grid.
    pub plate: Range<usize>,
    /// The row whose lower faces hold the plate.
    pub plate_row: usize,
    /// The band of rows to work on.
    pub rows: Range<usize>,
}

impl Grid {
    /// The whole of a grid that is fixed to one plate, as a single band.
    pub fn attached(settings: &ViscousSettings) -> Self {
        Self::new(stretching::attached(settings), settings.plate_cells / 2)
    }

    /// Likewise of one with no wall, which has even cells over a middle part of this `size`.
    pub fn immersed(settings: &ViscousSettings, size: [f64; 2]) -> Self {
        Self::new(stretching::immersed(settings, size), 0)
    }

    fn new(half_axes: [Vec<f64>; 2], half_plate: usize) -> Self {
        let [x, y] = half_axes.map(|half| Axis::mirrored(&half));
        Self {
            plate: x.middle() - half_plate..x.middle() + half_plate,
            plate_row: y.middle(),
            rows: y.cells.clone(),
            x,
            y,
        }
    }

    /// The rows of band `index` of `count`.
    pub fn band(&self, count: usize, index: usize) -> Range<usize> {
        let rows = share(self.y.cells.len(), count, index);
        GHOSTS + rows.start..GHOSTS + rows.end
    }

    /// The number of cells in a row.
    #[inline(always)]
    pub fn columns(&self) -> usize {
        self.x.cells.len()
    }

    /// The cache lines that those cells fill, the last of which may take in some ghosts.
    #[inline(always)]
    pub fn lines(&self) -> usize {
        self.columns().div_ceil(LINE)
    }

    /// Whether the band reaches the domain's lower boundary, and its upper one.
    pub fn touches_boundary(&self) -> [bool; 2] {
        [
            self.rows.start == self.y.cells.start,
            self.rows.end == self.y.cells.end,
        ]
    }

    /// The band's rows and `depth` more on each side.
    pub fn rows_with_halo(&self, depth: usize) -> Range<usize> {
        self.rows.start - depth..self.rows.end + depth
    }

    /// A field of zeros over the band and its halo.
    pub fn field(&self) -> Field {
        Field::zeros(self.rows_with_halo(HALO), self.columns())
    }

    pub fn velocity(&self) -> Velocity {
        [self.field(), self.field()]
    }

    /// Where a component of the velocity lives, along x and along y.
    #[inline(always)]
    pub fn nodes(&self, component: usize) -> (&Nodes, &Nodes) {
        if component == U {
            (&self.x.faces, &self.y.centres)
        } else {
            (&self.x.centres, &self.y.faces)
        }
    }

    /// The columns of u next to the plate, each with the part of its control volume's side that
    /// the plate covers: all of it, or half at a tip.
    pub fn wetted_faces(&self) -> impl Iterator<Item = (usize, f64)> {
        let half = |cell| if self.plate.contains(&cell) { 0.5 } else { 0.0 };
        (self.plate.start..=self.plate.end).map(move |i| (i, half(i - 1) + half(i)))
    }
}
