//! How the loads at the end of a step change with the plates' velocities, at a fixed geometry.
//!
//! The bound sheets and the newest segments are linear in the velocities, and so is ∂C/∂t. That is
//! the part that grows as 1/dt, and it is exact: it is the added mass of all the plates and shapes.
//! In γw and the friction, the velocity that the sheets induce along the plates is held.

use std::iter::zip;

use super::InviscidSettings;
use super::edge::Edge;
use super::friction::friction;
use super::interference::{Change, Interference};
use super::lists::refill;
use super::loads::suction;
use super::plate::SheetPlate;
use super::surface::normal_parts;
use crate::models::{Bdf2, Response};

/// Work space.
#[derive(Default)]
pub struct Linearisation {
    normal: Vec<f64>,
    changes: Vec<Change>,
}

impl Linearisation {
    /// Fills in the `response` about the present solution and its loads, a column at a time.
    pub fn fill(
        &mut self,
        response: &mut Response,
        (settings, step): (&InviscidSettings, Bdf2),
        plates: &mut [SheetPlate],
        interference: &mut Interference,
    ) {
        self.changes.resize(plates.len(), Change::default());
        for (moved, block) in response.blocks.iter().enumerate() {
            for (velocity, column) in block.clone().enumerate() {
                response.loads[column] = plates[moved].loads[velocity];
                let shape = plates[moved].surface.shape(velocity);
                refill(&mut self.normal, normal_parts(shape));
                interference.respond(plates, moved, &self.normal, &mut self.changes);
                for (index, rows) in response
                    .blocks
                    .iter()
                    .enumerate()
                    .filter(|(_, rows)| !rows.is_empty())
                {
                    let plate = &mut plates[index];
                    find_force_changes(plate, &self.changes[index], step);
                    if index == moved {
                        add_sliding(plate, velocity, settings);
                    }
                    for (row, load) in zip(rows.clone(), plate.surface.generalised(&plate.forces)) {
                        response.matrix[[row, column]] = -load;
                    }
                }
            }
        }
    }
}

/// What a `change` in its sheets does to a plate's pressure jump and suction.
fn find_force_changes(plate: &mut SheetPlate, change: &Change, step: Bdf2) {
    let (bound, forces) = (&plate.bound, &mut plate.forces);
    forces.fill([0.0; 2]);
    (plate.pressure).add_changes(step, (change.newest[0], &change.density), bound, forces);
    for (edge, kept) in zip(Edge::BOTH, plate.conditions.kept) {
        if plate.conditions.is_attached(edge) {
            let node = bound.node_at(edge);
            forces[node][0] += 2.0 * suction(edge, bound.chord) * kept * change.density[node];
        }
    }
}

/// Adds what a unit of one of the plate's own velocities does through the slip w, which it lessens
/// by the plate's velocity along itself.
fn add_sliding(plate: &mut SheetPlate, velocity: usize, settings: &InviscidSettings) {
    let (shape, forces) = (plate.surface.shape(velocity), &mut plate.forces);
    for (node, force) in forces.iter_mut().enumerate() {
        force[1] += plate.bound.circulation(node) * shape[2 * node][0];
    }
    for (left, [_, slope]) in friction(settings, &plate.bound, &plate.pressure.slip).enumerate() {
        let half = 0.5 * slope * shape[2 * left + 1][0];
        (forces[left..left + 2].iter_mut()).for_each(|force| force[0] -= half);
    }
}
