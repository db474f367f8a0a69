//! The inviscid model's state, and the stages of its time step. `model.rs` puts them in order.

use std::iter::zip;

use super::advection::VelocityHistory;
use super::blobs::induce;
use super::decay::WallDecay;
use super::downwash::Downwash;
use super::edge::Edge;
use super::free::FreeSheets;
use super::interference::{Interference, samples_needed};
use super::lists::{refill, reset};
use super::merging::{Merging, points_before_merging};
use super::ownership::Ownership;
use super::plate::SheetPlate;
use super::response::Linearisation;
use super::summation::Summation;
use super::{Coupling, InviscidSettings};
use crate::error::{Error, Result};
use crate::geometry::{PlateState, Vector};
use crate::models::{AddedMass, Model, Profile, StepHistory};
use crate::motion::Kinematics;
use crate::parallel::Team;

/// A position or speed past this has diverged. Short of it, no kernel overflows.
const LARGEST: f64 = 1e30;
/// The steps from one merging and sharing out of the points to the next.
const STEPS_PER_ROUND: u64 = 16;

pub struct Inviscid {
    pub(super) settings: InviscidSettings,
    pub(super) team: Team,
    pub(super) names: Vec<String>,
    /// As it was at the start of the latest step, whose plates are held where it expected them.
    pub(super) held: StepHistory,
    pub(super) plates: Vec<SheetPlate>,
    pub(super) free: FreeSheets,
    pub(super) owners: Ownership,
    pub(super) past: VelocityHistory,
    /// For [`Coupling::Extrapolated`].
    pub(super) added_mass: Option<AddedMass>,
    /// The narrowest gap so far between plates, or across a fold; δ if none was narrower.
    pub(super) narrowest_gap: f64,
    /// Whether the flow has been asked for where merging has spoilt it.
    pub(super) has_withheld_flow: bool,
    pub(super) profile: Profile,
    // Work space.
    decay: WallDecay,
    downwash: Downwash,
    gaps: Vec<f64>,
    pub(super) interference: Interference,
    pub(super) linearisation: Linearisation,
    merging: Merging,
    pub(super) summation: Summation,
    pub(super) strengths: Vec<f64>,
    /// The free points, and then each plate's nodes.
    targets: Vec<Vector>,
    pub(super) velocities: Vec<Vector>,
}

impl Inviscid {
    /// The potential flow, without circulation, just after the start of `history`.
    pub fn new(
        settings: &InviscidSettings,
        names: Vec<String>,
        history: &StepHistory,
        team: Team,
    ) -> Result<Self> {
        let (states, edges) = (&history.plates[0], settings.shedding.edges());
        let mut model = Self {
            settings: *settings,
            held: history.clone(),
            plates: Vec::from_iter(states.iter().map(|plate| SheetPlate::new(plate, settings))),
            free: FreeSheets::new(states.len(), edges, settings.delta),
            owners: Ownership::new(states.len() * (settings.plate_nodes + 1), team.size()),
            past: VelocityHistory::default(),
            added_mass: None,
            narrowest_gap: settings.delta,
            has_withheld_flow: false,
            profile: Profile::default(),
            decay: WallDecay::default(),
            downwash: Downwash::default(),
            gaps: Vec::new(),
            interference: Interference::default(),
            linearisation: Linearisation::default(),
            merging: Merging::default(),
            summation: Summation::new(settings.delta, settings.summation_tolerance),
            strengths: Vec::new(),
            targets: Vec::new(),
            velocities: Vec::new(),
            names,
            team,
        };
        model.place_plates();
        model.set_velocities(history);
        model.extend_sheets();
        model.assemble();
        model.solve_plates();
        model.find_velocities_and_loads()?;
        let is_extrapolated = settings.coupling == Coupling::Extrapolated;
        model.added_mass = is_extrapolated.then(|| AddedMass::starting(model.loads(0)));
        Ok(model)
    }

    /// All of a step that depends on where the plates are, and not on how fast they move.
    pub(super) fn start_step(&mut self, history: &StepHistory) -> Result<()> {
        let frame_before = self.frame();
        self.held.copy_from(history);
        self.place_plates();
        self.set_velocities(history);
        self.move_sheets(frame_before)?;
        self.decay_at_walls();
        for plate in &mut self.plates {
            (plate.path).advance(plate.surface.edge_speed(), history.lengths[0]);
            plate.pressure.start_step();
        }
        self.assemble();
        Ok(())
    }

    /// The axes that positions are given in. Those of a lone straight plate put it exactly on y = 0.
    pub(super) fn frame(&self) -> Kinematics {
        self.lone_plate()
            .map_or_else(Kinematics::default, |plate| plate.frame)
    }

    fn lone_plate(&self) -> Option<&PlateState> {
        let plates = &self.held.plates[0];
        Some(&plates[0]).filter(|first| plates.len() == 1 && first.geometry.modes() == 0)
    }

    pub(super) fn place_plates(&mut self) {
        if self.lone_plate().is_none() {
            zip(&mut self.plates, &self.held.plates[0])
                .for_each(|(plate, state)| plate.surface.place(state));
        }
    }

    pub(super) fn set_velocities(&mut self, history: &StepHistory) {
        for (plate, state) in zip(&mut self.plates, &history.plates[0]) {
            plate.surface.set_velocities(&state.velocities());
        }
    }

    /// Each rank moves its own points. All then learn where they are, and join them to the edges.
    fn move_sheets(&mut self, frame_before: Kinematics) -> Result<()> {
        let (frames, newest) = ([self.frame(), frame_before], self.free.newest());
        let FreeSheets {
            positions, links, ..
        } = &mut self.free;
        let own = self.owners.share(self.team.rank(), positions.len());
        let fence = |index: usize, before: Vector, after: Vector| {
            // A point that leaves an edge has no side of that plate yet.
            let point = own.start + index;
            let leaves = |plate| newest.contains(&point) && links[point].sheet.plate == plate;
            let plates = self
                .plates
                .iter()
                .enumerate()
                .filter(|&(plate, _)| !leaves(plate));
            plates.fold(after, |after, (_, plate)| {
                plate.surface.fence(before, after)
            })
        };
        (self.past).advect(
            &mut positions[own.clone()],
            frames,
            self.held.lengths,
            fence,
        );
        self.owners.gather(0, positions, &self.team);
        self.extend_sheets();
        self.profile.lap("advection and fence");
        self.check_finite(self.free.positions.as_flattened())
    }

    fn extend_sheets(&mut self) {
        (self.free).extend(|sheet| self.plates[sheet.plate].surface.edge_position(sheet.edge));
    }

    fn decay_at_walls(&mut self) {
        if self.settings.wall_decay > 0.0 {
            let exposure = self.settings.wall_decay * self.held.lengths[0];
            self.decay.apply(exposure, &mut self.free, &mut self.plates);
            self.profile.lap("decay");
        }
    }

    /// Finds what the free sheets induce at the plates, and sets up the conditions there.
    fn assemble(&mut self) {
        let (settings, free, plates) = (&self.settings, &mut self.free, &mut self.plates);
        free.measure_arcs();
        self.downwash.of_older_segments(free, plates, &self.team);
        for (index, plate) in plates.iter_mut().enumerate() {
            let mut lengths = [0.0; 2];
            for (sheet, segment) in free.newest_segments(index..index + 1) {
                lengths[sheet.edge as usize] = segment.squared_length().sqrt();
                self.downwash.of_newest_segment(segment, sheet.edge, plate);
            }
            plate.start_shedding(settings, self.held.time, lengths);
        }
        self.profile.lap("segments");

        find_gaps(plates, &mut self.gaps);
        self.narrowest_gap = self.gaps.iter().fold(self.narrowest_gap, |a, &b| a.min(b));
        let counts = zip(&self.gaps, &self.held.plates[0])
            .map(|(&gap, state)| samples_needed(settings, state.geometry, gap, plates.len()));
        (self.interference).assemble(counts, plates, free, &mut self.downwash);
    }

    /// Finds the newly shed circulation and the bound sheets.
    pub(super) fn solve_plates(&mut self) {
        self.interference.solve(&mut self.plates);
        (self.free).shed(|sheet| self.plates[sheet.plate].conditions.newest[sheet.edge as usize]);
        for plate in &mut self.plates {
            let shed_left = plate.conditions.totals.shed[Edge::Left as usize];
            plate.pressure.record_circulation(shed_left, &plate.bound);
        }
        self.profile.lap("plate solve");
    }

    /// Now and then merges the far wake, once the run is long enough, and evens out the ranks' shares.
    pub(super) fn merge_and_rebalance(&mut self) {
        let (step, tolerance) = (self.held.step(), self.settings.merge_tolerance);
        if !step.is_multiple_of(STEPS_PER_ROUND) {
            return;
        }
        let (free, plates, team) = (&mut self.free, &mut self.plates, &self.team);
        let counts = [1, 2].map(|age| free.count_before(age));
        self.past.gather(counts, self.owners, team);
        if step as f64 * free.sheets.len() as f64 >= points_before_merging(tolerance) {
            let ranges = zip(&*plates, &self.held.plates[0])
                .map(|(plate, state)| plate.path.range(state.frame.position));
            let corners = plates
                .iter()
                .flat_map(|plate| plate.surface.outline.corners());
            self.merging.protect(corners, ranges.fold(0.0, f64::max));
            (self.merging).merge(tolerance, free, &mut self.past.velocities[..2]);

            free.measure_arcs();
            self.downwash.of_older_segments(free, plates, team);
            (plates.iter_mut()).for_each(|plate| plate.conditions.stop_shedding());
            self.interference.solve(plates);
            for plate in plates {
                let shed_left = plate.conditions.totals.shed[Edge::Left as usize];
                plate.pressure.revise_circulation(shed_left, &plate.bound);
            }
        }
        self.rebalance();
        self.profile.lap("merging");
    }

    /// Shares out the points, whose history every rank has, to be even halfway through the round.
    pub(super) fn rebalance(&mut self) {
        let to_come = self.free.sheets.len() * STEPS_PER_ROUND as usize / 2;
        let nodes = self.plates.len() * (self.settings.plate_nodes + 1);
        let targets = self.free.positions.len() + to_come + nodes;
        self.owners = Ownership::new(targets, self.team.size());
        self.past.keep_own(self.owners, &self.team);
    }

    /// Finds the velocity of the free points, for the next step, and along the plates, for the loads.
    pub(super) fn find_velocities_and_loads(&mut self) -> Result<()> {
        self.list_blobs_and_targets();
        let (frame, points, team) = (self.frame(), &self.free.positions, &self.team);
        (self.summation).sum(
            &self.strengths,
            &self.targets,
            &mut self.velocities,
            self.owners,
            team,
        );
        self.profile.lap("blob sum");

        let own = self.owners.share(team.rank(), points.len());
        let (delta, of_points) = (self.settings.delta, &mut self.velocities[own.clone()]);
        for SheetPlate { bound, surface, .. } in &mut self.plates {
            bound.add_velocity(&surface.outline, delta, &points[own.clone()], of_points);
        }
        self.past.record(of_points, frame);
        self.profile.lap("bound sheet velocity");
        self.find_loads_from_velocities()
    }

    /// The same at the plates alone, which costs far less.
    pub(super) fn find_loads(&mut self) -> Result<()> {
        self.list_blobs_and_targets();
        reset(&mut self.velocities, self.targets.len(), [0.0; 2]);
        let (points, nodes) = self.targets.split_at(self.strengths.len());
        let (own, at_nodes) = (
            self.team.share(nodes.len()),
            &mut self.velocities[points.len()..],
        );
        (self.summation).sum_directly(
            &self.strengths,
            points,
            &nodes[own.clone()],
            &mut at_nodes[own],
        );
        self.team.all_gather_shares(at_nodes);
        self.find_loads_from_velocities()
    }

    fn list_blobs_and_targets(&mut self) {
        self.free.find_strengths(&mut self.strengths);
        self.targets.clone_from(&self.free.positions);
        for plate in &self.plates {
            self.targets.extend(&plate.surface.outline.nodes);
        }
    }

    /// Given the free sheets' velocity at the nodes, adds the bound sheets', and finds the loads.
    fn find_loads_from_velocities(&mut self) -> Result<()> {
        let (first, count) = (self.strengths.len(), self.settings.plate_nodes + 1);
        let (nodes, velocities) = (&self.targets[first..], &mut self.velocities[first..]);
        for (source, SheetPlate { bound, surface, .. }) in self.plates.iter_mut().enumerate() {
            let vortices = bound.vortices(&surface.outline);
            for (target, (nodes, velocities)) in
                zip(nodes.chunks(count), velocities.chunks_mut(count)).enumerate()
            {
                // A straight sheet induces nothing along itself.
                if target != source || !surface.outline.is_straight {
                    induce(vortices, nodes, velocities);
                }
            }
        }
        for (plate, velocities) in zip(&mut self.plates, velocities.chunks(count)) {
            plate.find_loads(&self.settings, self.held.bdf2(), velocities);
        }
        self.profile.lap("loads");
        (self.plates.iter()).try_for_each(|plate| self.check_finite(&plate.loads))
    }

    /// Every rank holds the same values, so all fail together.
    pub(super) fn check_finite(&self, values: &[f64]) -> Result<()> {
        let within = |all: bool, value: &f64| all & (value.abs() < LARGEST);
        if values.iter().fold(true, within) {
            return Ok(());
        }
        Err(Error::Failure(format!(
            "the inviscid model diverged at t = {:.6} (step {}): check that the motion is finite \
             and smooth there, then lower inviscid.dt (now {}) or raise inviscid.delta (now {})",
            self.held.time,
            self.held.step(),
            self.settings.dt,
            self.settings.delta,
        )))
    }
}

/// Each plate's distance from the nearest other one, or across a fold in itself.
fn find_gaps(plates: &[SheetPlate], gaps: &mut Vec<f64>) {
    let outline = |plate: usize| &plates[plate].surface.outline;
    let gap = |plate: usize| {
        let others = (0..plates.len())
            .filter(|&other| other != plate)
            .map(outline);
        others.fold(outline(plate).gap_across_folds(), |gap, other| {
            other.gap_to(outline(plate), outline(plate).gap_to(other, gap))
        })
    };
    refill(gaps, (0..plates.len()).map(gap));
}
