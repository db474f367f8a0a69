//! The markers of all the plates, and the forces with which they make the fluid follow them.
//!
//! With F a marker's force on the fluid, and Δs the markers' spacing, the wall condition is
//!
//! E w + c h Re (F·t) t / 2Δs = the marker's velocity.
//!
//! The kernel rounds off the kink that the velocity has at a wall, and the second term, in which c
//! is the kernel's mean distance, is what that takes from E w along the tangent t.

use std::array::from_fn;
use std::ops::Range;

use super::kernel::{MEAN_DISTANCE, Marker};
use super::region::{self, Region};
use super::system::MarkerSystem;
use crate::geometry::{Coordinates, PlateGeometry, PlateState, Stations, Vector, coordinates};
use crate::models::Response;
use crate::models::viscous::ViscousSettings;
use crate::models::viscous::solver::Flow;
use crate::parallel::Team;

/// In cells: the markers' spacing, and how far short of an edge they stop, since the kernel
/// lengthens the plate.
const SPACING: f64 = 1.2;
const INSET: f64 = 0.75;

/// An impulse is the limit of a short step, in which the slip outweighs the inertia by far.
const SLIP_OF_AN_IMPULSE: f64 = 1e6;

/// The places of a plate's markers, as fractions of its `chord`.
fn fractions(chord: f64, plate_cells: usize) -> impl ExactSizeIterator<Item = f64> {
    let cells = chord * plate_cells as f64;
    let inset = (INSET / cells).min(0.25);
    let intervals = ((1.0 - 2.0 * inset) * cells / SPACING).round().max(1.0);
    (0..intervals as usize + 1).map(move |i| inset + (1.0 - 2.0 * inset) * i as f64 / intervals)
}

/// The bytes that plates of these `chords` take, and roughly their seconds in a step.
pub fn cost(settings: &ViscousSettings, chords: &[f64]) -> (u64, f64) {
    // Each plate's matrix, and the one that joins the plates at about eight nodes each.
    let markers = (chords.iter()).map(|&chord| fractions(chord, settings.plate_cells).len());
    let sizes = markers.chain([8 * chords.len()]).map(|n| 2.0 * n as f64);
    sizes.fold((0, 0.0), |(bytes, seconds), n| {
        (
            bytes + (10.0 * n * n) as u64,
            seconds + n * (4.5e-7 + 1e-11 * n * n),
        )
    })
}

struct PlateMarkers {
    /// At the markers, and then at the plate's middle.
    stations: Stations,
    range: Range<usize>,
    /// Δs.
    spacing: f64,
}

pub struct Markers {
    plates: Vec<PlateMarkers>,
    markers: Vec<Marker>,
    /// F, along each plate and normal to it.
    pub forces: Vec<Vector>,
    /// What the wall condition lacks; and then the impulses τ δF/h² that supply it.
    work: Vec<Vector>,
    /// 1, and then the changes in the plates' velocities.
    amounts: Vec<f64>,
    system: MarkerSystem,
    /// h.
    cell: f64,
    reynolds: f64,
}

impl Markers {
    pub fn new(settings: &ViscousSettings, plates: &[PlateState], team: &Team) -> Self {
        let columns = Vec::from_iter(
            plates
                .iter()
                .map(|plate| plate.geometry.degrees_of_freedom()),
        );
        let mut count = 0;
        let on_plate = |geometry: PlateGeometry| {
            let places = fractions(geometry.chord, settings.plate_cells);
            let range = count..count + places.len();
            let stations = Stations::new(geometry, places.chain([0.5]));
            count = range.end;
            PlateMarkers {
                spacing: geometry.chord * (stations.fractions[1] - stations.fractions[0]),
                stations,
                range,
            }
        };
        let plates = Vec::from_iter(plates.iter().map(|plate| plate.geometry).map(on_plate));
        let ranges = plates.iter().map(|plate| plate.range.clone());
        Self {
            markers: vec![Marker::default(); count],
            forces: vec![[0.0; 2]; count],
            work: vec![[0.0; 2]; count],
            amounts: vec![1.0; 1 + columns.iter().sum::<usize>()],
            system: MarkerSystem::new(ranges.collect(), &columns, team),
            cell: 1.0 / settings.plate_cells as f64,
            reynolds: settings.reynolds,
            plates,
        }
    }

    /// Follows the `plates`. Gives their centre's position and velocity, and their extent about it.
    pub fn follow(&mut self, plates: &[PlateState]) -> ([Vector; 2], Region) {
        for (plate, state) in self.plates.iter_mut().zip(plates) {
            plate.stations.place(state).differentiate();
        }
        let centre = region::centre(self.plates.iter().map(|plate| {
            let (stations, middle) = (&plate.stations, plate.range.len());
            [stations.positions[middle], stations.velocities[middle]]
        }));
        let points = self
            .plates
            .iter()
            .flat_map(|plate| &plate.stations.positions);
        let extent = Region::round(points.copied());
        (centre, extent.shifted(centre[0].map(|part| -part)))
    }

    /// Finds their places on the grid of `flow`, whose middle is at `origin`.
    pub fn locate(&mut self, flow: &Flow, origin: Vector) {
        let middle = [&flow.grid.x, &flow.grid.y].map(|axis| axis.middle() as f64);
        for PlateMarkers {
            stations, range, ..
        } in &self.plates
        {
            for (k, marker) in self.markers[range.clone()].iter_mut().enumerate() {
                let at = stations.positions[k];
                let in_cells = from_fn(|axis| middle[axis] + (at[axis] - origin[axis]) / self.cell);
                *marker = Marker::new(in_cells, stations.tangents[k]);
            }
        }
    }

    pub fn top_speed(&self) -> f64 {
        let speeds = self.plates.iter().map(|plate| plate.stations.top_speed());
        speeds.fold(0.0, f64::max)
    }

    /// The least distance between two plates' markers, in cells, and those plates.
    pub fn least_gap(&self) -> (f64, [usize; 2]) {
        let gaps = (self.system.nodes.iter().enumerate())
            .map(|(plate, nodes)| (nodes.gap.0, [plate, nodes.gap.1]));
        gaps.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or_default()
    }

    /// Makes the last step's forces the body force of the next.
    pub fn spread_forces(&self, flow: &mut Flow) {
        let Some(body_force) = &mut flow.body_force else {
            return;
        };
        body_force.clear();
        for (marker, force) in self.markers.iter().zip(&self.forces) {
            let per_mass = force.map(|part| part / self.cell.powi(2));
            marker.spread(per_mass, |component, j, first, values| {
                body_force.add(component, j, first, values);
            });
        }
    }

    /// Finds the change in the forces that the wall condition asks of `flow`, after a step of `tau`,
    /// as a linear function of the plates' velocities.
    pub fn predict(&mut self, flow: &Flow, tau: f64, response: &mut Response) {
        let (length, to_force) = (MEAN_DISTANCE * self.cell, self.cell.powi(2) / tau);
        let reynolds = self.reynolds;
        let slip = |spacing: f64| length * reynolds / (2.0 * spacing);
        let own_columns = |plate: usize| response.blocks[plate].len();
        self.factor(flow, own_columns, slip, to_force);
        for (plate, block) in response.blocks.iter().enumerate() {
            for (i, load) in block.clone().zip(self.loads(plate)) {
                let entry = |column| to_force * self.system.quadratic_form(1 + i, column);
                response.loads[i] = load - entry(0);
                for j in 0..response.loads.len() {
                    response.matrix[[i, j]] = entry(1 + j);
                }
            }
        }
    }

    /// Makes that change, now that the velocities are known to differ by `departure` from those expected.
    pub fn correct(&mut self, flow: &mut Flow, tau: f64, departure: &[f64]) {
        self.amounts[1..][..departure.len()].copy_from_slice(departure);
        self.add_impulses(flow);
        let impulses = self.work.as_flattened();
        for (force, impulse) in self.forces.as_flattened_mut().iter_mut().zip(impulses) {
            *force += impulse * self.cell.powi(2) / tau;
        }
    }

    /// Pushes the fluid normal to the plates until it moves with them, which leaves the potential flow.
    pub fn start_impulsively(&mut self, flow: &mut Flow) {
        // The table of the projection is for an endless even grid, so this has to be repeated.
        for _ in 0..6 {
            self.factor(flow, |_| 0, |_| SLIP_OF_AN_IMPULSE, 1.0);
            self.add_impulses(flow);
            flow.remove_divergence();
        }
    }

    /// `slip(Δs)` is the slip for a unit of force, and `to_force` the force of a unit impulse.
    fn factor(
        &mut self,
        flow: &Flow,
        own_columns: impl Fn(usize) -> usize,
        slip: impl Fn(f64) -> f64,
        to_force: f64,
    ) {
        for (marker, fluid) in self.markers.iter().zip(&mut self.work) {
            *fluid = marker.interpolate(&flow.current, &flow.grid.rows);
        }
        flow.team.sum_in_place(self.work.as_flattened_mut());
        let border = |plate: usize, i: usize, column: usize| {
            let (plate, marker) = (&self.plates[plate], &self.markers[i]);
            let station = i - plate.range.start;
            if column > 0 {
                return marker.to_plate(plate.stations.jacobian(station)[column - 1]);
            }
            let [along, across] = marker.to_plate(plate.stations.velocities[station]);
            let slipping = slip(plate.spacing) * self.forces[i][0];
            [along - self.work[i][0] - slipping, across - self.work[i][1]]
        };
        let slip = |plate: usize| to_force * slip(self.plates[plate].spacing);
        self.system.factor(&self.markers, own_columns, slip, border);
    }

    /// Solves for the impulses, and adds them to the velocity on the band and its halo.
    fn add_impulses(&mut self, flow: &mut Flow) {
        self.system.solve(&self.amounts, &mut self.work);
        let rows = flow.grid.rows_with_halo(flow.halo_depth());
        for (marker, &impulse) in self.markers.iter().zip(&self.work) {
            marker.spread(impulse, |component, j, first, values| {
                if rows.contains(&j) {
                    let row = &mut flow.current[component].row_mut(j)[first..][..values.len()];
                    row.iter_mut().zip(values).for_each(|(w, more)| *w += more);
                }
            });
        }
    }

    /// The generalised loads of the fluid on a plate.
    pub fn loads(&self, plate: usize) -> Coordinates {
        let (plate, mut loads) = (&self.plates[plate], coordinates(0, |_| 0.0));
        for (station, i) in plate.range.clone().enumerate() {
            let force = self.markers[i].to_grid(self.forces[i]);
            for (load, [x, y]) in loads.iter_mut().zip(plate.stations.jacobian(station)) {
                *load -= x * force[0] + y * force[1];
            }
        }
        loads
    }

    /// Pairs of place along a plate, in its chords from its middle, and normal load per unit length.
    /// Near an edge the forces alternate from marker to marker, which the fluid hardly feels. The
    /// weights ¼, ½, ¼ take that out, and keep the sum.
    pub fn pressure_jump(&self, plate: usize) -> Vec<[f64; 2]> {
        let plate = &self.plates[plate];
        let forces = &self.forces[plate.range.clone()];
        let force = |i: usize| forces[i.min(forces.len() - 1)][1];
        let smooth = |i: usize| 0.5 * force(i) + 0.25 * (force(i.saturating_sub(1)) + force(i + 1));
        let jump = |i: usize| {
            [
                plate.stations.fractions[i] - 0.5,
                -smooth(i) / plate.spacing,
            ]
        };
        (0..forces.len()).map(jump).collect()
    }
}
