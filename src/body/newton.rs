//! Newton's law for all the plates that the flow moves, solved together by Newton's method.

use std::ops::Range;

use ndarray::{Array2, s};

use super::{Body, linear};
use crate::models::Response;

/// Each iteration gains a factor of about Ω dt.
const MOST_ITERATIONS: usize = 12;

/// Work space, with the rows of a [`Response`].
pub struct Newton {
    slope: Array2<f64>,
    expected: Vec<f64>,
    change: Vec<f64>,
}

impl Newton {
    pub fn new(response: &Response) -> Self {
        Self {
            slope: response.matrix.clone(),
            expected: response.loads.clone(),
            change: response.loads.clone(),
        }
    }

    /// Moves the `bodies` from where they were expected to where the flow's `response` takes them.
    pub fn solve(&mut self, bodies: &mut [Body], response: &mut Response) {
        if response.is_empty() {
            return;
        }
        self.find_slope(bodies, response);
        for (body, block) in responding(bodies, &response.blocks) {
            (block.zip(body.plate.velocities())).for_each(|(i, rate)| self.expected[i] = rate);
        }
        response.departure.fill(0.0);
        for _ in 0..MOST_ITERATIONS {
            for (body, block) in responding(bodies, &response.blocks) {
                let loads = response.loads_on(block.clone());
                (block.zip(body.imbalance(&loads))).for_each(|(i, load)| self.change[i] = load);
            }
            linear::solve(&self.slope, &mut self.change);
            let mut has_converged = true;
            for (body, block) in responding(bodies, &response.blocks) {
                has_converged &= body.adjust(&self.change[block.clone()]);
                for (i, rate) in block.zip(body.plate.velocities()) {
                    response.departure[i] = rate - self.expected[i];
                }
            }
            if has_converged {
                break;
            }
        }
    }

    /// Factors Bᵀ (R + M/τ) B + C + τK, where B gives ν from the rates of the coordinates.
    fn find_slope(&mut self, bodies: &mut [Body], response: &Response) {
        self.slope.assign(&response.matrix);
        for (body, block) in responding(bodies, &response.blocks) {
            let own = s![block.clone(), block.clone()];
            body.add_mass(1.0 / body.tau(), self.slope.slice_mut(own));
            body.to_pivot_axes(&mut self.slope, block.start);
            body.add_mounting(self.slope.slice_mut(own));
            for i in (0..3).filter(|&i| !body.is_free(i)) {
                linear::hold(&mut self.slope, block.start + i);
            }
        }
        linear::factor(&mut self.slope);
    }
}

fn responding<'a>(
    bodies: &'a mut [Body],
    blocks: &'a [Range<usize>],
) -> impl Iterator<Item = (&'a mut Body, Range<usize>)> {
    (bodies.iter_mut().zip(blocks.iter().cloned())).filter(|(_, block)| !block.is_empty())
}
