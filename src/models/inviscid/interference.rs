//! What couples the plates to each other, and a bent plate to itself.
//!
//! Each plate is solved in closed form, as if it were flat and alone. What that leaves out of its
//! normal velocity is smooth on the scale of the gap to the next plate, and of the bend. So a
//! correction is added that is a polynomial through a few samples, and one dense system finds all
//! the samples' values from the true no-penetration condition there. One straight plate has none.

use std::iter::zip;
use std::ops::Range;

use super::InviscidSettings;
use super::blobs::{Blob, induce};
use super::bound::vortices;
use super::downwash::Downwash;
use super::elimination::Elimination;
use super::free::FreeSheets;
use super::lists::{refill, reset};
use super::plate::SheetPlate;
use super::samples::Samples;
use super::shedding::SheddingLaw;
use crate::geometry::{PlateGeometry, Vector, cross};

/// Of all plates together, which bounds the system's memory and time, and of any one.
const MOST_SAMPLES: usize = 2048;
const MOST_SAMPLES_ON_A_PLATE: usize = 512;
/// The system is linear unless an edge starts or stops shedding, and then it is solved again.
const MOST_ITERATIONS: usize = 5;

/// How many samples interpolate to the summation's tolerance on one of so many `plates`, which is
/// `gap` from the next. The error for a vortex that far away falls by exp(asinh(2 gap/c)) with each.
pub fn samples_needed(
    settings: &InviscidSettings,
    plate: PlateGeometry,
    gap: f64,
    plates: usize,
) -> usize {
    let digits = -settings.summation_tolerance.max(f64::EPSILON).ln();
    let for_gap = (digits / (2.0 * gap / plate.chord).asinh()).ceil() as usize;
    let for_bend = if plate.modes() > 0 {
        digits as usize + 2 * plate.modes()
    } else {
        0
    };
    let most = (settings.plate_nodes)
        .min(MOST_SAMPLES / plates)
        .min(MOST_SAMPLES_ON_A_PLATE);
    for_gap
        .max(for_bend)
        .min(most)
        .next_multiple_of(4)
        .min(most)
}

/// A change to one plate's solution.
#[derive(Clone, Default)]
pub struct Change {
    /// σ at the nodes.
    pub density: Vec<f64>,
    /// The circulation of the newest segments.
    pub newest: [f64; 2],
}

impl Change {
    pub fn clear(&mut self, nodes: usize) {
        reset(&mut self.density, nodes, 0.0);
        self.newest = [0.0; 2];
    }

    /// Becomes the response of a plate that is flat and alone to a change in its normal velocity.
    pub fn respond(&mut self, plate: &mut SheetPlate, to: impl Iterator<Item = f64> + Clone) {
        self.density.resize(plate.bound.nodes.len(), 0.0);
        self.newest = (plate.conditions).respond(to, &mut plate.bound, &mut self.density);
    }
}

/// The normal velocity that a plate's bound sheet and newest segments induce at all the samples.
#[derive(Default)]
struct Induction {
    positions: Vec<Vector>,
    tangents: Vec<Vector>,
    /// For each plate and each sample, that of a unit of circulation in each newest segment.
    unit_downwash: Vec<[f64; 2]>,
    vortices: Vec<Blob>,
    velocities: Vec<Vector>,
}

impl Induction {
    fn add(
        &mut self,
        (index, plate): (usize, &SheetPlate),
        (density, newest): (&[f64], [f64; 2]),
        sums: &mut [f64],
    ) {
        refill(
            &mut self.vortices,
            vortices(&plate.surface.outline, density),
        );
        reset(&mut self.velocities, sums.len(), [0.0; 2]);
        induce(&self.vortices, &self.positions, &mut self.velocities);
        let segments = &self.unit_downwash[index * sums.len()..];
        let bound = zip(&self.tangents, &self.velocities).map(|(&t, &v)| cross(t, v));
        for (sum, (bound, [left, right])) in zip(sums, zip(bound, segments)) {
            *sum += bound + left * newest[0] + right * newest[1];
        }
    }
}

#[derive(Default)]
pub struct Interference {
    /// For each plate.
    samples: Vec<Samples>,
    rows: Vec<Range<usize>>,
    /// The shedding laws that `system` holds for; none if it is out of date.
    laws: Vec<SheddingLaw>,
    /// For each sample, its own plate's response to its polynomial.
    responses: Vec<Change>,
    /// What each of those induces at each sample.
    system: Elimination,
    induction: Induction,
    /// At each sample: the error in the normal velocity, and then the correction that removes it.
    values: Vec<f64>,
}

impl Interference {
    /// Starts a step, with as many samples on each plate as `counts` gives.
    pub fn assemble(
        &mut self,
        counts: impl Iterator<Item = usize>,
        plates: &[SheetPlate],
        free: &FreeSheets,
        downwash: &mut Downwash,
    ) {
        self.samples.resize_with(plates.len(), Samples::default);
        let Induction {
            positions,
            tangents,
            unit_downwash,
            ..
        } = &mut self.induction;
        positions.clear();
        tangents.clear();
        self.rows.clear();
        self.laws.clear();
        for ((samples, count), SheetPlate { bound, surface, .. }) in
            zip(zip(&mut self.samples, counts), plates)
        {
            samples.choose(count, &bound.collocation);
            self.rows.push(positions.len()..positions.len() + count);
            positions.extend(samples.points.iter().map(|&i| surface.collocation[i]));
            tangents.extend(samples.points.iter().map(|&i| surface.tangents[2 * i + 1]));
        }
        let size = positions.len();
        reset(unit_downwash, plates.len() * size, [0.0; 2]);
        for (sheet, segment) in free.newest_segments(0..plates.len()).filter(|_| size > 0) {
            for (plate, rows) in zip(plates, &self.rows) {
                let velocities =
                    downwash.of(segment, &plate.surface.outline, &positions[rows.clone()]);
                for (row, &velocity) in zip(rows.clone(), velocities) {
                    unit_downwash[sheet.plate * size + row][sheet.edge as usize] =
                        cross(tangents[row], velocity);
                }
            }
        }
    }

    /// Solves the conditions on all the plates, by Newton's method.
    pub fn solve(&mut self, plates: &mut [SheetPlate]) {
        plates.iter_mut().for_each(SheetPlate::solve);
        if self.induction.positions.is_empty() {
            return;
        }
        for _ in 0..MOST_ITERATIONS {
            if !self.is_current(plates) {
                self.factor(plates);
            }
            self.find_errors(plates);
            self.system.solve(&mut self.values);
            for (plate, (samples, rows)) in zip(&mut *plates, zip(&self.samples, &self.rows)) {
                let correction = &mut plate.conditions.correction;
                let polynomials = samples.polynomials.chunks(correction.len());
                for (polynomial, value) in zip(polynomials, &self.values[rows.clone()]) {
                    zip(&mut *correction, polynomial).for_each(|(sum, term)| *sum -= value * term);
                }
                plate.solve();
            }
            if self.is_current(plates) {
                break;
            }
        }
    }

    fn is_current(&self, plates: &[SheetPlate]) -> bool {
        (plates.iter().map(|plate| &plate.conditions.law)).eq(&self.laws)
    }

    fn factor(&mut self, plates: &mut [SheetPlate]) {
        let size = self.induction.positions.len();
        if self.responses.len() < size {
            self.responses.resize(size, Change::default());
        }
        self.system.reset(size);
        for (index, plate) in plates.iter_mut().enumerate() {
            let polynomials = self.samples[index]
                .polynomials
                .chunks(plate.bound.intervals());
            for (row, polynomial) in zip(self.rows[index].clone(), polynomials) {
                let response = &mut self.responses[row];
                response.respond(plate, polynomial.iter().copied());
                let solution = (&response.density[..], response.newest);
                self.induction
                    .add((index, plate), solution, self.system.column(row));
            }
        }
        self.system.factor();
        refill(
            &mut self.laws,
            plates.iter().map(|plate| plate.conditions.law),
        );
    }

    /// The fluid's normal velocity less the plates'.
    fn find_errors(&mut self, plates: &[SheetPlate]) {
        let errors = zip(plates, &self.samples).flat_map(|(plate, samples)| {
            let (downwash, own) = (&plate.conditions.downwash, &plate.surface.velocities);
            (samples.points.iter()).map(move |&i| downwash[i] - own[2 * i + 1][1])
        });
        refill(&mut self.values, errors);
        for (index, plate) in plates.iter().enumerate() {
            let solution = (&plate.bound.density[..], plate.conditions.newest);
            self.induction
                .add((index, plate), solution, &mut self.values);
        }
    }

    /// The `changes` to every plate's solution, if the normal velocity of the one at `index`
    /// changes by `normal` at its collocation points.
    pub fn respond(
        &mut self,
        plates: &mut [SheetPlate],
        index: usize,
        normal: &[f64],
        changes: &mut [Change],
    ) {
        (changes.iter_mut()).for_each(|change| change.clear(normal.len() + 1));
        changes[index].respond(&mut plates[index], normal.iter().copied());
        if self.induction.positions.is_empty() {
            return;
        }
        self.values.fill(0.0);
        for (row, &point) in zip(self.rows[index].clone(), &self.samples[index].points) {
            self.values[row] = -normal[point];
        }
        let solution = (&changes[index].density[..], changes[index].newest);
        self.induction
            .add((index, &plates[index]), solution, &mut self.values);
        self.system.solve(&mut self.values);
        for (change, rows) in zip(changes, &self.rows) {
            for (response, value) in zip(&self.responses[rows.clone()], &self.values[rows.clone()])
            {
                let terms = zip(&mut change.density, &response.density);
                terms.for_each(|(sum, term)| *sum -= value * term);
                change.newest = [0, 1].map(|i| change.newest[i] - value * response.newest[i]);
            }
        }
    }
}
