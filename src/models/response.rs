//! How a model's loads at the end of a step depend on the plates' velocities then.

use std::ops::Range;

use ndarray::{Array2, aview1};

use crate::geometry::{Coordinates, coordinates};

/// With the plates held where they are expected, the generalised loads are L = `loads` − `matrix`
/// (ν − the expected ν). Both L and ν are in the order of `PlateState::velocities`.
pub struct Response {
    /// Each plate's rows and columns: none if the flow cannot move it, three if it moves it as a
    /// whole, and one more for each mode if it bends it.
    pub blocks: Vec<Range<usize>>,
    pub loads: Vec<f64>,
    pub matrix: Array2<f64>,
    /// ν less the expected ν, once the plates have obeyed Newton's law.
    pub departure: Vec<f64>,
}

impl Response {
    pub fn new(block_sizes: impl IntoIterator<Item = usize>) -> Self {
        let mut size = 0;
        let blocks = Vec::from_iter(block_sizes.into_iter().map(|count| {
            size += count;
            size - count..size
        }));
        Self {
            blocks,
            loads: vec![0.0; size],
            departure: vec![0.0; size],
            matrix: Array2::zeros((size, size)),
        }
    }

    /// The loads on the plate of one `block`, at the present `departure`.
    pub fn loads_on(&self, block: Range<usize>) -> Coordinates {
        coordinates(block.len(), |i| {
            let row = block.start + i;
            self.loads[row] - self.matrix.row(row).dot(&aview1(&self.departure))
        })
    }

    /// Whether every plate's motion is known without the loads.
    pub fn is_empty(&self) -> bool {
        self.loads.is_empty()
    }
}
