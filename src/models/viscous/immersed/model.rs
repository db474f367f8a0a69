//! The viscous flow round immersed plates, as a simulation sees it.

use std::array::from_fn;

use super::markers::Markers;
use super::region::Region;
use super::{bubble, regrid};
use crate::error::{Error, Result};
use crate::geometry::{PlateState, Vector};
use crate::models::viscous::frame::Frame;
use crate::models::viscous::grid::Grid;
use crate::models::viscous::momentum::BodyForce;
use crate::models::viscous::solver::{Flow, Step};
use crate::models::viscous::{ViscousSettings, snapshot};
use crate::models::{Loads, Model, Profile, Response, Sink, Source, StepHistory};
use crate::motion::Kinematics;
use crate::parallel::Team;

/// The cells that a marker keeps from the sides of the even region. Its kernel reaches 3.5.
const CLEARANCE: f64 = 4.0;

/// The chords by which the region may outgrow the case's, along each axis.
const MOST_GROWTH: f64 = 10.0;

/// A gap of fewer cells lies within the kernels of both its plates.
const NARROW_GAP: f64 = 3.0;

const ARRAY: &str = "immersed";

pub struct Immersed {
    pub(super) flow: Flow,
    markers: Markers,
    names: Vec<String>,
    /// The region that the case asks for.
    least_region: Region,
    pub(super) state: State,
}

/// What a checkpoint holds beside the flow and the markers' forces.
#[derive(Clone)]
pub(super) struct State {
    pub region: Region,
    /// The plates' centre as the latest step expected it, in the frame of the still fluid.
    centre: Vector,
    /// The narrowest gap so far, in cells; when that was; and between which plates.
    gap: [f64; 4],
    bubble_length: f64,
    /// Each plate's generalised loads.
    loads: Vec<Vec<f64>>,
}

impl Immersed {
    /// The flow at t = 0, just after the plates have started.
    pub fn new(
        settings: &ViscousSettings,
        region: Region,
        (plates, names): (&[PlateState], Vec<String>),
        team: Team,
    ) -> Self {
        let mut markers = Markers::new(settings, plates, &team);
        let ([centre, _], extent) = markers.follow(plates);
        let least_region = with_room(region, extent, settings);
        let zeros = |plate: &PlateState| vec![0.0; plate.geometry.degrees_of_freedom()];
        let state = State {
            region: least_region,
            centre,
            gap: [NARROW_GAP, 0.0, 0.0, 0.0],
            bubble_length: 0.0,
            loads: plates.iter().map(zeros).collect(),
        };
        let mut flow = flow_at_rest(settings, least_region, team);
        markers.locate(&flow, state.origin());
        markers.start_impulsively(&mut flow);
        Self {
            flow,
            markers,
            names,
            least_region,
            state,
        }
    }

    /// Moves the grid to the plates' `centre`, and widens its even region if their `extent` asks.
    fn follow(&mut self, centre: Vector, extent: Region, time: f64) -> Result<()> {
        let (settings, old) = (self.flow.settings, self.state.region);
        let region = with_room(old.union(self.least_region), extent, &settings);
        if region != old {
            // A step beyond the limit is still taken, so that `check` can end the run cleanly.
            self.limit_growth(region, 2.0 * MOST_GROWTH, time)?;
            let mut flow = flow_at_rest(&settings, region, self.flow.team.clone());
            let shift = from_fn(|axis| region.middle()[axis] - old.middle()[axis]);
            regrid::transfer(&self.flow, &mut flow, shift);
            flow.convergence.record = self.flow.convergence.record;
            flow.profile = self.flow.profile.clone();
            self.flow = flow;
            self.flow.profile.lap("regridding");
        }
        (self.state.region, self.state.centre) = (region, centre);
        self.markers.locate(&self.flow, self.state.origin());
        Ok(())
    }

    fn limit_growth(&self, region: Region, most: f64, time: f64) -> Result<()> {
        let ([width, height], least) = (region.size(), self.least_region.size());
        if width <= least[0] + most && height <= least[1] + most {
            return Ok(());
        }
        Err(Error::Failure(format!(
            "the plates have drifted apart by t = {time:.4}, so that the evenly resolved region \
             needs {width:.1} by {height:.1} chords, over {MOST_GROWTH} more than it started with. \
             To go on, restart with a larger viscous.region"
        )))
    }
}

pub fn grid(settings: &ViscousSettings, region: Region) -> Grid {
    Grid::immersed(settings, whole_cells(region, settings).size())
}

/// The region's sides lie an even number of cells from the centre, so that its middle is on a face.
fn whole_cells(region: Region, settings: &ViscousSettings) -> Region {
    region.rounded(0.5 * settings.plate_cells as f64)
}

fn with_room(region: Region, extent: Region, settings: &ViscousSettings) -> Region {
    let clearance = CLEARANCE / settings.plate_cells as f64;
    let region = whole_cells(region, settings).with_room_for(extent, clearance);
    whole_cells(region, settings)
}

fn flow_at_rest(settings: &ViscousSettings, region: Region, team: Team) -> Flow {
    let mut flow = Flow::new(grid(settings, region), settings, team);
    flow.body_force = Some(BodyForce::new(&flow.grid));
    flow
}

impl State {
    /// The middle of the grid, in the frame of the still fluid.
    fn origin(&self) -> Vector {
        self.region.shifted(self.centre).middle()
    }

    fn saved(&mut self) -> impl Iterator<Item = &mut f64> {
        (self.region.low.iter_mut().chain(&mut self.region.high))
            .chain(&mut self.centre)
            .chain(&mut self.gap)
            .chain([&mut self.bubble_length])
            .chain(self.loads.iter_mut().flatten())
    }
}

impl Model for Immersed {
    fn work_until(&self, step: u64) -> f64 {
        step as f64
    }

    fn check(&self, history: &StepHistory) -> Result<()> {
        self.limit_growth(self.state.region, MOST_GROWTH, history.time)
    }

    /// Takes the step with the last step's forces, and finds how they have to change.
    fn predict(&mut self, history: &StepHistory, response: &mut Response) -> Result<()> {
        self.flow.profile.start();
        let ([centre, velocity], extent) = self.markers.follow(&history.plates[0]);
        self.follow(centre, extent, history.time)?;
        self.markers.spread_forces(&mut self.flow);
        self.flow.profile.lap("plates");

        let (frames, speed) = ([Frame::translating(velocity); 2], self.markers.top_speed());
        let step = Step::new(history, &self.flow.settings, frames, speed);
        self.flow.take_step(step)?;

        (self.markers).predict(&self.flow, history.bdf2().tau, response);
        self.flow.profile.lap("plates");
        match response.loads.iter().all(|load| load.is_finite()) {
            true => Ok(()),
            false => Err(self.flow.convergence.diverged(history.time)),
        }
    }

    /// Changes the forces, and the velocity with them. The next step's projection takes out the
    /// divergence that this leaves.
    fn correct(&mut self, history: &StepHistory, response: &Response) -> Result<()> {
        self.flow.profile.start();
        (self.markers).correct(&mut self.flow, history.bdf2().tau, &response.departure);
        let state = &mut self.state;
        for (plate, loads) in state.loads.iter_mut().enumerate() {
            let count = loads.len();
            loads.copy_from_slice(&self.markers.loads(plate)[..count]);
        }
        let (gap, [first, second]) = self.markers.least_gap();
        if gap < state.gap[0] {
            state.gap = [gap, history.time, first as f64, second as f64];
        }
        let middle = state.region.middle().map(|part| -part);
        state.bubble_length = bubble::length(&self.flow, &history.plates[0], middle);
        self.flow.profile.lap("plates");
        match state.loads.iter().flatten().all(|load| load.is_finite()) {
            true => Ok(()),
            false => Err(self.flow.convergence.diverged(history.time)),
        }
    }

    fn loads(&self, plate: usize) -> Loads {
        let loads = &self.state.loads[plate];
        Loads {
            tangential: loads[0],
            normal: loads[1],
            moment: loads[2],
        }
    }

    fn modal_loads(&self, plate: usize) -> &[f64] {
        &self.state.loads[plate][3..]
    }

    fn extra_columns(&self) -> &'static [&'static str] {
        &["bubble_length"]
    }

    fn extra_values(&self, _: usize) -> &[f64] {
        std::slice::from_ref(&self.state.bubble_length)
    }

    fn pressure_jump(&self, plate: usize) -> Vec<[f64; 2]> {
        self.markers.pressure_jump(plate)
    }

    fn probe(&mut self, _: &StepHistory, points: &mut [[f64; 2]], flow: &mut [[f64; 3]]) {
        let origin = self.state.origin();
        for point in &mut *points {
            *point = from_fn(|axis| point[axis] - origin[axis]);
        }
        self.flow.probe(points, flow);
    }

    fn save(&self, sink: &mut dyn Sink) -> Result<()> {
        self.flow.save(sink)?;
        let about = "the even region's left, bottom, right and top, from the plates' centre; that \
                     centre; the narrowest gap, its time and its plates; the bubble's length; each \
                     plate's generalised loads; each marker's force along the plate and normal to it";
        let (mut state, mut forces) = (self.state.clone(), self.markers.forces.clone());
        let values = state.saved().chain(forces.as_flattened_mut());
        sink.put_values(ARRAY, about, values, &self.flow.team)
    }

    fn restore(&mut self, _: &StepHistory, source: &dyn Source) -> Result<()> {
        let (before, forces) = (self.state.region, self.markers.forces.as_flattened_mut());
        source.get_values(ARRAY, self.state.saved().chain(forces))?;
        if self.state.region != before {
            let (settings, team) = (self.flow.settings, self.flow.team.clone());
            self.flow = flow_at_rest(&settings, self.state.region, team);
        }
        self.flow.restore(source)
    }

    fn snapshot(&mut self, _: &StepHistory, sink: &mut dyn Sink) -> Result<()> {
        let mut grid = Kinematics {
            position: self.state.origin(),
            ..Kinematics::default()
        };
        snapshot::write(&self.flow, grid, sink)?;
        let about = "x, y and angle of the grid's axes in the lab frame";
        let values = grid.position.iter_mut().chain([&mut grid.angle]);
        sink.put_values("grid_frame", about, values, &self.flow.team)
    }

    fn warnings(&self) -> Vec<String> {
        let [gap, time, first, second] = self.state.gap;
        let cells = self.flow.settings.plate_cells as f64;
        let narrow = (gap < NARROW_GAP).then(|| {
            format!(
                "the gap between plates {} and {} narrowed to {gap:.1} cells at t = {time:.4}, and \
                 the grid does not resolve one of under {NARROW_GAP}, so the viscous forces may be \
                 wrong; set viscous.plate_cells to {} or more, and check with `platesim converge`",
                self.names[first as usize],
                self.names[second as usize],
                2.0 * (0.5 * cells * NARROW_GAP / gap.max(0.1)).ceil(),
            )
        });
        (self.flow.convergence.warning().into_iter().chain(narrow)).collect()
    }

    fn profile(&self) -> &Profile {
        &self.flow.profile
    }
}
