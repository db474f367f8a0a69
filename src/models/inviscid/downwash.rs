//! The velocity normal to the plates that the free sheets induce, for the no-penetration condition.

use std::iter::zip;

use super::blobs::{Blob, induce};
use super::edge::Edge;
use super::free::FreeSheets;
use super::outline::Outline;
use super::plate::SheetPlate;
use super::segment::Segment;
use super::{Vector, reset};
use crate::parallel::Team;

/// Gauss rules on 0 to 1, as points and weights. Each errs by under 0.1% for a segment whose
/// middle is at least the given number of its lengths from the plate.
const GAUSS_RULES: [(f64, &[[f64; 2]]); 3] = [
    (12.0, &[[0.5, 1.0]]),
    (
        2.0,
        &[[0.211_324_865_405_187, 0.5], [0.788_675_134_594_813, 0.5]],
    ),
    (
        0.9,
        &[
            [0.069_431_844_202_974, 0.173_927_422_568_727],
            [0.330_009_478_207_572, 0.326_072_577_431_273],
            [0.669_990_521_792_428, 0.326_072_577_431_273],
            [0.930_568_155_797_026, 0.173_927_422_568_727],
        ],
    ),
];
/// The points are divided among blocks cyclically, a few at a time, so that each has as many of the
/// near ones, which cost more. The blocks depend on the number of points alone, and not on the ranks.
const POINTS_PER_BLOCK: usize = 256;
const MOST_BLOCKS: usize = 64;
const CYCLE_STRIDE: usize = 4;

/// Work space for the sum.
#[derive(Default)]
pub struct Downwash {
    blobs: Vec<Blob>,
    velocities: Vec<Vector>,
    /// For each plate and each block, what it induces at each target.
    sums: Vec<[f64; 1]>,
}

impl Downwash {
    /// Gives each plate the downwash of all the sheets but their newest segments. The ranks share
    /// the blocks' sums, and each then adds them in order.
    pub fn of_older_segments(&mut self, free: &FreeSheets, plates: &mut [SheetPlate], team: &Team) {
        let (points, n) = (free.newest().start, plates[0].bound.intervals());
        let blocks = (points / POINTS_PER_BLOCK + 1).next_power_of_two();
        let blocks = blocks.min(MOST_BLOCKS.div_ceil(plates.len()));
        self.sums.resize(plates.len() * blocks * n, [0.0]);
        let own = team.share(self.sums.len());
        for part in own.start / n..own.end.div_ceil(n) {
            let (surface, block) = (&plates[part / blocks].surface, part % blocks);
            let rows = own.start.max(part * n)..own.end.min((part + 1) * n);
            let first_target = rows.start - part * n;
            let targets = &surface.collocation[first_target..][..rows.len()];
            self.start(targets);
            for first in (block * CYCLE_STRIDE..points).step_by(blocks * CYCLE_STRIDE) {
                for point in first..points.min(first + CYCLE_STRIDE) {
                    self.add_point(free, point, &surface.outline, targets);
                }
            }
            induce(&self.blobs, targets, &mut self.velocities);
            for (target, (sum, &velocity)) in
                (first_target..).zip(zip(&mut self.sums[rows], &self.velocities))
            {
                *sum = [surface.normal_part(target, velocity)];
            }
        }
        team.all_gather_shares(&mut self.sums);
        for (plate, sums) in zip(plates, self.sums.as_flattened().chunks(blocks * n)) {
            let total = &mut plate.conditions.downwash;
            total.fill(0.0);
            for block in sums.chunks(n) {
                zip(&mut *total, block).for_each(|(total, v)| *total += v);
            }
        }
    }

    /// Gives a plate the downwash of the `segment` at one of its own edges.
    pub fn of_newest_segment(&mut self, segment: Segment, edge: Edge, plate: &mut SheetPlate) {
        let (surface, units) = (&plate.surface, &mut plate.conditions.unit_downwash);
        let velocities = self.of(segment, &surface.outline, &surface.collocation);
        for (target, (unit, &velocity)) in zip(units, velocities).enumerate() {
            unit[edge as usize] = surface.normal_part(target, velocity);
        }
    }

    /// The velocity that one segment induces at `targets` on a `plate`.
    pub fn of(&mut self, segment: Segment, plate: &Outline, targets: &[Vector]) -> &[Vector] {
        self.start(targets);
        self.add_segment(segment, plate, targets);
        induce(&self.blobs, targets, &mut self.velocities);
        &self.velocities
    }

    fn start(&mut self, targets: &[Vector]) {
        reset(&mut self.velocities, targets.len(), [0.0; 2]);
        self.blobs.clear();
    }

    fn add_point(&mut self, free: &FreeSheets, point: usize, plate: &Outline, targets: &[Vector]) {
        if let Some(segment) = free.segment(point) {
            self.add_segment(segment, plate, targets);
        }
        if free.links[point].lump != 0.0 {
            self.blobs.push(Blob {
                position: free.positions[point],
                circulation: free.links[point].lump,
                core: free.delta * free.delta,
            });
        }
    }

    /// A near segment is integrated exactly, and any other becomes blobs.
    #[inline(always)]
    fn add_segment(&mut self, segment: Segment, plate: &Outline, targets: &[Vector]) {
        // The blob size smooths the integrand just as distance does.
        let clearance = plate.squared_clearance(segment.blob(0.5, 1.0).position) + segment.core;
        let suits = |lengths: f64| clearance >= lengths * lengths * segment.squared_length();
        match GAUSS_RULES.iter().find(|(lengths, _)| suits(*lengths)) {
            Some((_, rule)) => {
                let blobs = rule
                    .iter()
                    .map(|&[point, weight]| segment.blob(point, weight));
                self.blobs.extend(blobs);
            }
            None => segment.add_velocity(targets, &mut self.velocities),
        }
    }
}
