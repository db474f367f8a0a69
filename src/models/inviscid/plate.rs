//! All that the sheet model holds for one plate.

use super::InviscidSettings;
use super::bound::BoundSheet;
use super::edge::Edge;
use super::friction::friction;
use super::kutta::Kutta;
use super::lists::refill;
use super::loads::{PressureJump, suction};
use super::path_length::PathLength;
use super::shedding::PlateConditions;
use super::surface::Surface;
use crate::geometry::{PlateState, Vector};
use crate::models::Bdf2;

pub struct SheetPlate {
    pub surface: Surface,
    pub bound: BoundSheet,
    pub conditions: PlateConditions,
    pub pressure: PressureJump,
    pub path: PathLength,
    /// The generalised loads, in the order of the plate's velocities.
    pub loads: Vec<f64>,
    /// At each node, along the plate and normal to it.
    pub forces: Vec<Vector>,
}

impl SheetPlate {
    pub fn new(plate: &PlateState, settings: &InviscidSettings) -> Self {
        let intervals = settings.plate_nodes;
        Self {
            surface: Surface::new(plate.geometry, intervals),
            bound: BoundSheet::new(plate.geometry.chord, intervals),
            conditions: PlateConditions::new(intervals, settings.shedding.edges()),
            pressure: PressureJump::new(intervals),
            path: PathLength::starting(plate.frame.position),
            loads: vec![0.0; plate.geometry.degrees_of_freedom()],
            forces: vec![[0.0; 2]; intervals + 1],
        }
    }

    /// Sets the Kutta conditions of the step that ends at `time`, with new segments of `lengths`.
    pub fn start_shedding(&mut self, settings: &InviscidSettings, time: f64, lengths: [f64; 2]) {
        let mean_speed = self.path.mean_speed(time);
        let kutta = Edge::BOTH.map(|edge| Kutta::new(settings, &self.surface, mean_speed, edge));
        self.conditions.start_shedding(kutta, lengths, &self.bound);
    }

    pub fn solve(&mut self) {
        self.conditions.solve(&self.surface, &mut self.bound);
    }

    /// From the fluid's mean `velocities` at the nodes.
    pub fn find_loads(&mut self, settings: &InviscidSettings, step: Bdf2, velocities: &[Vector]) {
        let (surface, bound, forces) = (&self.surface, &self.bound, &mut self.forces);
        self.pressure.update(step, velocities, surface, bound);
        forces.fill([0.0; 2]);
        self.pressure.add_forces(bound, forces);
        for (edge, kept) in Edge::BOTH.into_iter().zip(self.conditions.kept) {
            forces[bound.node_at(edge)][0] += suction(edge, bound.chord) * kept * kept;
        }
        for (left, [drag, _]) in friction(settings, bound, &self.pressure.slip).enumerate() {
            (forces[left..left + 2].iter_mut()).for_each(|force| force[0] += 0.5 * drag);
        }
        refill(&mut self.loads, surface.generalised(forces));
    }
}
